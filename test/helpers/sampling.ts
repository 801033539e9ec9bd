// Samples systems for the tests, either in whole runs or with a kernel that the test drives itself.
import { nodePlatform } from "../../src/cluster/platform.js";
import type { Sampler } from "../../src/methods/method.js";
import { setSteps } from "../../src/methods/sampler.js";
import { logDeterminantOf } from "../../src/methods/vmc/jsd-guide.js";
import { tune } from "../../src/run/engine.js";
import { withPool } from "../../src/run/pool.js";
import { observablesOf } from "../../src/run/result/from-blocks.js";
import { runIn } from "../../src/run/run.js";
import { createRun } from "../../src/run/state.js";
import { scalarColumns } from "../../src/statistics/columns.js";
import { ratioSeriesOf } from "../../src/statistics/ratio.js";
import { estimateRatio } from "../../src/statistics/reblocking.js";
import { addSamples, createSeries } from "../../src/statistics/series.js";
import { createModel } from "../oracle/model.js";
import { layersOf, measureAsItIs, startedKernel } from "./kernels.js";

/** Makes a run for each set of settings, on shared threads. By default a run has the seed 1 and four walkers. */
export function runAll(allSettings: object[]) {
  return withPool(nodePlatform, nodePlatform.cores, (pool) =>
    Promise.all(allSettings.map((settings) => runIn(pool, { seed: 1, walkers: 4, ...settings }))),
  );
}

/** Returns a tuned kernel in equilibrium, with its tuning. The kernel always tracks the atoms' determinant. */
export function tunedKernel(settings: object) {
  const { config, plan } = createRun({ seed: 1, ...settings }, 1);
  const tuning = tune(config, plan);
  const kernel = startedKernel(settings, { plan: { tracksDeterminant: true } });
  kernel.calculation.method.sampling.applyTuning(kernel, tuning);
  kernel.operations.recompute();
  kernel.operations.sweep(500);
  return { kernel, tuning };
}

/** Calls `sample`, which adds to the kernel's block, `count` times. Returns the weighted means of the energy and of ln |SD(R)|. */
export function estimateFrom(kernel: Sampler, count: number, sample: () => void) {
  const { block, operations } = kernel;
  const series = createSeries(scalarColumns(1, "Weight", "Energy", "LogDeterminant"));
  for (let index = 0; index < count; index++) {
    if (index % 100 === 0) operations.recompute();
    block.fill(0);
    sample();
    const weight = kernel.sum("Weight");
    addSamples(series, [weight, kernel.sum("Energy"), weight * logDeterminantOf(kernel, 0)], 1);
  }
  const meanOf = (column: string) => estimateRatio(ratioSeriesOf([series], column, "Weight"));
  return { energy: meanOf("Energy"), logDeterminant: meanOf("LogDeterminant") };
}

/** Returns the observables that a run would report if the kernel's block were its only one, and that block as a series. */
export function observablesOfBlock(kernel: Sampler) {
  const series = createSeries(kernel.columns);
  addSamples(series, kernel.block, 1);
  return {
    ...observablesOf({ config: kernel.calculation.settings, plan: kernel.plan, walkers: [{ series }] }, undefined),
    series,
  };
}

/** Makes some sweeps and measures once. Returns the observables, and the model and the positions for an oracle. */
export function measureOnce(settings: object, sweeps: number) {
  const kernel = startedKernel({ technique: "naive", ...settings });
  setSteps(kernel, 2, 2);
  kernel.operations.sweep(sweeps);
  measureAsItIs(kernel);
  const model = createModel(kernel.calculation.settings);
  return { ...observablesOfBlock(kernel), model, layers: layersOf(kernel, model) };
}
