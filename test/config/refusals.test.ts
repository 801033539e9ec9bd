// Checks that the command refuses factors, observables and lattices that do not fit the system, and names the remedy.
import { test } from "uvu";
import { assertCommandRefused } from "../helpers/cli.js";

test("backflow is refused where it does not fit", async () => {
  await assertCommandRefused("run --backflow", /--backflow is for jsd, not fswf/);
  await assertCommandRefused("optimize --wavefunction jsd --free backflow", /needs --backflow/);
  await assertCommandRefused(
    "optimize --wavefunction jsd --backflow --twist average --free backflow",
    /at a twist it moves the phase/,
  );
});

test("what cannot give n(k) is refused with the remedy", async () => {
  await assertCommandRefused("run --observables nk --method dmc", /Use --method pigs/);
  await assertCommandRefused("run --observables nk --twist average", /Give one --twist/);
  await assertCommandRefused("run --observables nk --technique gaussian-determinant", /Use --technique auto/);
});

test("a count that fits no lattice is refused with the nearest that do", async () => {
  await assertCommandRefused("run --wavefunction swf --start fcc --atoms 64", /--atoms 32 or 108/);
  await assertCommandRefused("run --wavefunction swf --start bcc --atoms 64", /--atoms 54 or 128/);
});

test.run();
