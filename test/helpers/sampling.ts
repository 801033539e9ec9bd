import { nodePlatform } from "../../src/cluster/platform.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { startingSnapshot } from "../../src/methods/sampler.js";
import { tune } from "../../src/run/engine.js";
import { withPool } from "../../src/run/pool.js";
import { observablesOf } from "../../src/run/result/from-blocks.js";
import { runIn } from "../../src/run/run.js";
import { createRun } from "../../src/run/state.js";
import { columnsNamed } from "../../src/statistics/columns.js";
import { chainsOf } from "../../src/statistics/ratio.js";
import { estimate } from "../../src/statistics/reblocking.js";
import { addSamples, createSeries } from "../../src/statistics/series.js";
import { applyTuning } from "../../src/tuning/tuning.js";
import { layersOf } from "../oracle/bridge.js";
import { createModel } from "../oracle/model.js";

/** Seeded runs, on threads that they share. */
export function runAll(all: object[]) {
  return withPool(nodePlatform, nodePlatform.cores, (pool) =>
    Promise.all(all.map((settings) => runIn(pool, { seed: 1, walkers: 4, ...settings }))),
  );
}

/** A tuned kernel in equilibrium, for a test to drive itself. It always tracks the atoms' determinant. */
export function tunedKernel(settings) {
  const { config, plan } = createRun({ seed: 1, ...settings }, 1);
  const kernel = new Kernel(config, { ...plan, tracksDeterminant: true });
  const tuning = tune(config, plan);
  applyTuning(kernel, tuning);
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  kernel.operations.sweep(500);
  return { kernel, tuning };
}

/** The weighted means of the energy and of ln |SD(R)| over so many calls of `sample`, which adds to the block. */
export function estimateFrom(kernel: Kernel, count: number, sample: () => void) {
  const { block, operations } = kernel;
  const series = createSeries(columnsNamed(1, "w", "E", "SD"));
  for (let index = 0; index < count; index++) {
    if (index % 100 === 0) operations.recompute();
    block.fill(0);
    sample();
    const weight = kernel.sum("Weight");
    addSamples(series, [weight, kernel.sum("Energy"), weight * kernel.logDeterminant(0)], 1);
  }
  return { energy: estimate(chainsOf([series], "E", "w")), logDeterminant: estimate(chainsOf([series], "SD", "w")) };
}

/** The estimators' results for one configuration, after some sweeps; and that configuration, for an oracle. */
export function measureOnce(settings, sweeps) {
  const { config, plan } = createRun({ seed: 1, technique: "naive", ...settings }, 1);
  const kernel = new Kernel(config, plan);
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  kernel.setSteps(2, 2);
  kernel.operations.sweep(sweeps);
  kernel.block.fill(0);
  kernel.operations.measure(0, 1);
  const series = createSeries(kernel.columns);
  addSamples(series, kernel.block, 1);
  const model = createModel(config);
  return { ...observablesOf({ config, plan, walkers: [{ series }] }), series, model, layers: layersOf(kernel, model) };
}
