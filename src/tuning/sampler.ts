import type { Kernel, Snapshot } from "../kernel/kernel.js";
import { startingSnapshot } from "../kernel/start.js";
import { addSamples, createSeries, type Series } from "../statistics/series.js";
import { allocate } from "./allocation.js";
import { candidateAfter } from "./sign-forecast.js";
import { stepsForAcceptance, type Steps } from "./steps.js";
import type { Tuning } from "./tuning.js";

/** Adds so many samples to the kernel's block. Under an adaptive tuning, a sample is a candidate for a group. */
export function takeSamples(kernel: Kernel, { settings, guide, adaptive }: Tuning, count: number): void {
  const { operations } = kernel;
  if (!adaptive || !guide) {
    operations.sample(count, settings.groupSpacing ?? 1, settings.groupSize ?? 1);
    return;
  }
  const { signForecast, allocation } = adaptive;
  for (let taken = 0; taken < count; taken++) {
    const candidate = candidateAfter(kernel, allocation.candidateSpacing, signForecast);
    const { size, probability } = allocate(allocation, guide, candidate);
    if (operations.uniform() < probability) operations.measure(size, 1 / probability);
    else operations.skip();
  }
}

/** Makes a pilot's series of so many blocks, each of so many samples. */
export function takeBlocks(kernel: Kernel, tuning: Tuning, blocks: number, samplesEach: number): Series {
  const series = createSeries(kernel.columns);
  for (let block = 0; block < blocks; block++) {
    kernel.operations.recompute();
    kernel.block.fill(0);
    takeSamples(kernel, tuning, samplesEach);
    addSamples(series, kernel.block, 1);
  }
  return series;
}

/** The pilots that choose a part of the calculation have one seed in every run. So all runs of a system get the same, and can be merged. */
export const COMMON_SEED = 0;
const PILOT_ACCEPTANCE = 0.4;

/** Starts such a pilot's chain afresh or from a snapshot. Returns its steps, which it tunes unless they are given. */
export function startChain(kernel: Kernel, snapshot?: Snapshot, givenSteps?: Steps): Steps {
  kernel.restore(snapshot ?? startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  const steps = givenSteps ?? stepsForAcceptance(kernel, PILOT_ACCEPTANCE);
  kernel.setSteps(steps.atomStep, steps.shadowStep);
  return steps;
}
