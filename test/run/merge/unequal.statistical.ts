// Checks merges of runs that differ much in length or in precision.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { averageEnergies } from "../../../src/run/merge/energies.js";
import { mergeRuns } from "../../../src/run/merge/merge.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { estimateRatio } from "../../../src/statistics/reblocking.js";
import { mean, range, variance } from "../../../src/support/arrays.js";
import { createRandom, type Random } from "../../helpers/random.js";
import { sampledRun } from "../../helpers/runs.js";
import { chainOf } from "../../helpers/series.js";
import { assertAgrees, assertClose } from "../../helpers/statistics.js";

test("a short twist average lowers every error of a long one, and runs of one length pool their twists", () => {
  const twisted = (seed: number, sweeps: number) =>
    sampledRun({ wavefunction: "jsd", atoms: 10, twist: "average", walkers: undefined, seed, sweeps });
  const long = twisted(4, 200_000);
  const short = twisted(3, 8000);
  const other = twisted(5, 8000);
  const alone = resultOf(long);
  const merged = mergeRuns([long, short, other]);
  for (const name of ["energy", "kinetic", "potential", "variance"]) {
    assert.ok(merged[name].error < alone[name].error, name);
    assertAgrees(merged[name], alone[name].mean, alone[name].error, name);
  }
  assert.equal([merged.config.seed, merged.sweeps], [4, 216_000]);
  assert.is(mergeRuns([short, other]).diagnostics.twists.length, 64);
});

test("a short run never raises the error of a long one, and a pool has the config of its longest run", () => {
  const plain = (seed: number, walkers: number, sweeps: number) =>
    sampledRun({ wavefunction: "jastrow", seed, walkers, sweeps });
  const long = plain(4, 4, 100_000);
  for (const sweeps of [200, 3000]) {
    const { energy, reliable } = mergeRuns([long, plain(54, 32, sweeps)]);
    assert.ok(reliable && energy.error <= resultOf(long).energy.error * (1 + 1e-12), `${sweeps} sweeps`);
  }
  const { config, diagnostics } = mergeRuns([plain(1, 1, 1000), plain(2, 1, 2000)]);
  assert.equal([config.seed, diagnostics.walkers.length], [2, 2]);
});

test("paths of different tuned lengths are not pooled, and the result is described by one of them", () => {
  const path = (seed: number, projectionTime: number) => {
    const settings = { method: "pigs", wavefunction: "jastrow", correlations: "simple", atoms: 8, walkers: 1, seed };
    const run = sampledRun({ ...settings, timeStep: 0.005, projectionTime, sweeps: 300 });
    const config = { ...run.config, timeStep: undefined, projectionTime: undefined };
    return { ...run, config, tuning: { ...run.tuning, chosen: { timeStep: 0.005, projectionTime } } };
  };
  const runs = [path(1, 0.04), path(2, 0.08)];
  const { config, projections, timeSteps } = mergeRuns(runs);
  const own = resultOf(runs[config.seed - 1]);
  assert.equal([config, projections, timeSteps], [own.config, own.projections, own.timeSteps]);
});

test("a bias that the parts share does not average out, and a part with a far larger one gets no weight", () => {
  const part = (mean: number, noise: number, timeStep: number) => {
    const energy = { mean, error: Math.hypot(noise, timeStep) };
    const bias = { timeStep, projection: 0 };
    return { energy, kinetic: energy, potential: energy, biases: { energy: bias, potential: bias } };
  };
  const { energy } = averageEnergies([part(1, 0.3, 1), part(2, 0.4, 1)]).energies;
  assertClose(energy.mean, 1.36, 1e-12);
  assertClose(energy.error, Math.hypot(0.24, 1), 1e-12);
  assert.equal(averageEnergies([part(1, 0.1, 1), part(2, 0.1, 3)]).shares, [1, 0]);
});

/**
 * Makes up the energies of 32 twists, whose exact means are 3, 8 and −5. The twists scatter in the total energy alone, so
 * its weights in a merge are not those of the potential energy.
 */
function twistAverage(random: Random, noise: number) {
  const twists = range(32, () => {
    const control = random.normal();
    const offset = 0.05 * random.normal();
    const energy = Float64Array.from(range(16, () => 3 + 2 * control + offset + noise * random.normal()));
    const potential = energy.map((value) => -5 - (value - 3 - 2 * control - offset) + noise * random.normal());
    const kinetic = energy.map((value, block) => value - potential[block]);
    return { energy, kinetic, potential, stratum: { label: [], control, controlError: 0 } };
  });
  const of = (name: string) =>
    estimateRatio(twists.map((twist) => ({ ...chainOf(twist[name]), stratum: twist.stratum })));
  return { energy: of("energy"), kinetic: of("kinetic"), potential: of("potential") };
}

for (const noises of [
  [0.1, 1],
  [0.1, 0.15, 0.25],
]) {
  test(`the mean of twist averages with the noises ${noises.join(", ")} has no bias, and honest errors`, () => {
    const random = createRandom(1);
    const repeats = 400;
    const merges = range(repeats, () => averageEnergies(noises.map((noise) => twistAverage(random, noise))).energies);
    for (const [name, exact] of Object.entries({ energy: 3, kinetic: 8, potential: -5 })) {
      const means = merges.map((merge) => merge[name].mean);
      const scatter = Math.sqrt(variance(means));
      assertAgrees({ mean: mean(means), error: scatter / Math.sqrt(repeats) }, exact, 0.001, name);
      const quoted = Math.sqrt(mean(merges.map((merge) => merge[name].error ** 2)));
      assertClose(scatter / quoted, 1, 4 / Math.sqrt(2 * repeats), name);
    }
  });
}

test.run();
