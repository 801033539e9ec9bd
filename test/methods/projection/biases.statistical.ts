// Checks that the error bars of the exact methods include their biases.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { offsetOf, rowWidth } from "../../../src/statistics/columns.js";
import { finishedResult, sampledResult, sampledRun } from "../../helpers/runs.js";
import { assertClose } from "../../helpers/statistics.js";

const SMALL = { isotope: "he4", atoms: 8, walkers: 1 };

/** Returns the run's result as it would be if the mean of `entry` over `weight` were higher by `shift` in every block. */
function resultWithShift(run, entry, weight, shift) {
  const shifted = structuredClone(run);
  for (const walker of shifted.walkers) {
    const { columns, sums } = walker.series;
    const entryOffset = offsetOf(columns, entry);
    const weightOffset = offsetOf(columns, weight);
    for (let row = 0; row < sums.length; row += rowWidth(columns))
      sums[row + entryOffset] += shift * sums[row + weightOffset];
  }
  return resultOf(shifted);
}

test("diffusion's error holds a bend in the time step, and what forward walking has left", () => {
  const run = sampledRun({ ...SMALL, method: "dmc", observables: "sk", sweeps: 1e6 });
  const plain = resultOf(run);
  assert.ok(plain.biases.energy.timeStep > 0 && plain.biases.energy.timeStep < plain.energy.error / 2);
  // A middle step that is 10 K high gives a curvature of 30 K.
  const bent = resultWithShift(run, ["dmc.energy", 1], ["dmc.weight", 1], 10);
  assertClose(bent.energy.error, 30, 1);
  const falling = resultWithShift(run, ["pure.potential", 0], ["pure.weight", 0], 10);
  assert.ok(
    falling.biases.potential.projection > 0.5 && falling.potential.error >= falling.biases.potential.projection,
  );
  assert.ok(falling.kinetic.error >= falling.biases.potential.projection);
  assert.equal([falling.energy, falling.potential.mean], [plain.energy, plain.potential.mean]);
  const spreading = resultWithShift(run, ["pure.longest", 0], ["pure.weight", 0], 24);
  assert.ok(spreading.sk.error[0] > 5 * plain.sk.error[0]);
  assert.equal(spreading.sk.error.slice(1), plain.sk.error.slice(1));
});

test("a path's errors hold a third of what twice the step adds, and what its slowest excitation has left", () => {
  const run = sampledRun({ ...SMALL, method: "pigs", sweeps: 2e4 });
  const coarse = resultWithShift(run, ["checks.energy", 1], ["checks.weight", 1], 30);
  assertClose(coarse.energy.error, 10, 0.3);
  assert.match(coarse.warnings.join(" "), /time step is too long/);
  assertClose(resultWithShift(run, ["pure.potential", 1], ["pure.weight", 1], 90).potential.error, 30, 1);
  const falling = resultWithShift(run, ["checks.energy", 0], ["checks.weight", 0], 3);
  assert.ok(
    falling.upperBound &&
      falling.biases.energy.projection > 0.1 &&
      falling.energy.error >= falling.biases.energy.projection,
  );
  // Twenty times the structure at the three longest waves makes them twenty times as slow.
  const { sk } = sampledResult({ ...SMALL, method: "pigs", observables: "sk", sweeps: 2000 });
  const slow = resultWithShift(run, ["longest", 0], "longest.weight", 24 * 20 * sk.mean[0]);
  assert.equal([slow.reliable, slow.upperBound], [false, true]);
  assert.match(slow.warnings.join(" "), /path is too short/);
});

test("a target error that a bias rules out ends the run, which says why", async () => {
  const { warnings, energy } = await finishedResult({ ...SMALL, method: "pigs", timeStep: 0.04, targetError: 0.02 });
  assert.ok(energy.error > 0.02);
  assert.match(warnings.join(" "), /holds a bias of .* more sweeps will not lower/);
});

test.run();
