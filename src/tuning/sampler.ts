import type { Kernel } from "../kernel/kernel.js";
import { addSamples, createSeries, type Series } from "../statistics/series.js";
import { allocate } from "./allocation.js";
import { candidateAfter } from "./sign-forecast.js";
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
