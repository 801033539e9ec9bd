// Checks that a run which is too short for a result says how long it needs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../src/index.js";
import { commandJson, runCommand } from "../helpers/cli.js";

test("a run too short for its sign gives no number, and says how long it needs", async () => {
  const { energy, reliable, warnings, diagnostics } = await commandJson(
    "run --atoms 66 --seed 1 --walkers 2 --sweeps 4000",
  );
  assert.not(reliable);
  assert.ok(energy.error >= Math.max(1, Math.abs(energy.mean)));
  assert.match(warnings[0], /not resolved.*takes about .* of CPU time/);
  assert.ok(diagnostics.cpuSecondsNeeded > 0);
});

test("a run that ends in its warm-up gives no number either", async () => {
  const { status, stdout, stderr } = await runCommand("run --atoms 682 --wavefunction aswf --seconds 0.01");
  assert.is(status, 0);
  assert.match(stdout, /energy +unresolved/);
  assert.match(stderr, /warm-up.*about .* of CPU time/);
  const { reliable, sweeps } = await run({ atoms: 66 }, { signal: AbortSignal.abort() });
  assert.equal({ reliable, sweeps }, { reliable: false, sweeps: 0 });
});

test.run();
