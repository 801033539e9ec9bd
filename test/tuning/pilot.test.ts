// Checks the tuning that the pilot chains find.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allocate } from "../../src/methods/vmc/allocation.js";
import { tune } from "../../src/run/engine.js";
import { createRun } from "../../src/run/state.js";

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

test("every configuration of the atoms has some chance of a group of shadows, so none is dropped", () => {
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

test.run();
