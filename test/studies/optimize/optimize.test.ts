// Checks what the optimiser refuses, and that a seeded search is repeatable and stays within the parameters' limits.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertCommandRefused, commandJson, scratch } from "../../helpers/cli.js";

const SEEDED = "--seed 1 --walkers 4";

test("a parameter that is pushed against its limit stays valid, and the same seed gives the same search", async () => {
  // Without a potential the best core is none, which a smaller exponent comes nearer to.
  const command = `optimize --wavefunction jastrow --atoms 4 --potential none --b 2 --exponent 2.05 --free exponent --sweeps 2e4 ${SEEDED}`;
  const oneThread = await commandJson(`${command} --threads 1`);
  const twoThreads = await commandJson(`${command} --threads 2`);
  assert.ok(oneThread.iterations.every(({ parameters }) => parameters.exponent >= 2));
  assert.ok(oneThread.parameters.exponent < 2.01);
  assert.equal(oneThread.iterations, twoThreads.iterations);
});

test("what cannot be optimised is refused, with the reason", async () => {
  await assertCommandRefused("optimize --wavefunction jsd --free b,C", /jsd has no shadows/);
  await assertCommandRefused("optimize --free c3", /Did you mean c/);
  await assertCommandRefused("optimize --technique duet", /no derivatives.*auto/);
  await assertCommandRefused("optimize --c1 0 --free c2", /--c1 above 0/);
  await assertCommandRefused("optimize --wavefunction aswf --sign-cost 0.1", /aswf has no sign problem/);
  const out = scratch();
  writeFileSync(join(out, "best.toml"), "b = 3\n");
  await assertCommandRefused(`optimize --out ${out}`, /not empty/);
  assert.is(readFileSync(join(out, "best.toml"), "utf8"), "b = 3\n");
});

test.run();
