import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../src/index.js";
import { allocate } from "../../src/methods/vmc/allocation.js";
import { tune } from "../../src/run/engine.js";
import { createRun } from "../../src/run/state.js";
import { cli, cliJson } from "../helpers/cli.js";

function tuningOf(settings) {
  const { config, plan } = createRun({ seed: 3, ...settings }, 1);
  return tune(config, plan);
}

test("the tuning is the same whatever stops the run, and when its own settings are given back", () => {
  const tuning = tuningOf({ sweeps: 100 });
  assert.equal(tuningOf({ seconds: 5, threads: 3, walkers: 7, observables: "gr" }), tuning);
  assert.equal(tuningOf(tuning.settings), tuning);
  for (const name of [
    "acceptance",
    "atomStep",
    "shadowStep",
    "groupSize",
    "groupSpacing",
    "guidePower",
    "guideFloor",
  ]) {
    assert.ok(tuning.settings[name] > 0, name);
  }
});

test("groups grow as the sign falls, and a given setting is kept", () => {
  const sizes = [1.5, 0.55, 0.4].map((C) => tuningOf({ C }).settings.groupSize);
  assert.ok(sizes[0] < sizes[1] && sizes[1] < sizes[2], `${sizes}`);
  const given = { groupSize: 77, guideFloor: 0.3, guidePower: 0.6, acceptance: 0.4 };
  const { settings } = tuningOf(given);
  assert.equal({ ...settings, ...given }, settings);
});

test("every R has some chance of a group, so none is dropped", () => {
  const { guide, adaptive } = tuningOf({});
  const property = fc.property(
    fc.double({ min: -1, max: 1, noNaN: true }),
    fc.double({ min: -80, max: 10, noNaN: true }),
    (forecast, shift) => {
      const { size, probability } = allocate(adaptive.allocation, guide, {
        forecast,
        logDeterminant: guide.logMean + shift,
      });
      return probability > 0 && probability <= 1 && Number.isInteger(size) && size >= 1;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("a run too short for its sign gives no number, and says how long it needs", () => {
  const { energy, reliable, warnings, diagnostics } = cliJson("run --atoms 66 --seed 1 --walkers 2 --sweeps 4000");
  assert.not(reliable);
  assert.ok(energy.error >= Math.max(1, Math.abs(energy.mean)));
  assert.match(warnings[0], /not resolved.*takes about .* of CPU time/);
  assert.ok(diagnostics.cpuSecondsNeeded > 0);
});

test("so does one that ends in its warm-up", async () => {
  const { status, stdout, stderr } = cli("run --atoms 682 --wavefunction aswf --seconds 0.01");
  assert.is(status, 0);
  assert.match(stdout, /energy +unresolved/);
  assert.match(stderr, /warm-up.*about .* of CPU time/);
  const { reliable, sweeps } = await run({ atoms: 66 }, { signal: AbortSignal.abort() });
  assert.equal({ reliable, sweeps }, { reliable: false, sweeps: 0 });
});

test.run();
