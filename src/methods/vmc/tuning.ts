// What the pilot of a variational chain finds, and how a kernel then takes its samples.
import type { Sampler } from "../method.js";
import { setSteps } from "../sampler.js";
import type { Tuning } from "../state.js";
import { allocate, type Allocation } from "./allocation.js";
import { setJsdGuide, type JsdGuide } from "./jsd-guide.js";
import { candidateAfter, setSignForecast, type SignForecast } from "./sign-forecast.js";

export interface VariationalTuning extends Tuning {
  jsdGuide?: JsdGuide;
  /** How groups are shared out among the configurations, under a plan that is adaptive. */
  adaptive?: { signForecast: SignForecast; allocation: Allocation };
}

export function applyVariationalTuning(sampler: Sampler, { settings, jsdGuide, adaptive }: VariationalTuning): void {
  setSteps(sampler, settings.atomStep ?? 0, settings.shadowStep ?? 0);
  if (jsdGuide) setJsdGuide(sampler, jsdGuide);
  if (adaptive) setSignForecast(sampler, adaptive.signForecast);
}

/** Adds a number of samples to the kernel's block. Under an adaptive tuning, a sample is a candidate that may get no group. */
export function takeSamples(
  sampler: Sampler,
  { settings, jsdGuide, adaptive }: VariationalTuning,
  count: number,
): void {
  const { operations } = sampler;
  if (!adaptive || !jsdGuide) {
    operations.sample(count, settings.groupSpacing ?? 1, settings.groupSize ?? 1);
    return;
  }
  const { signForecast, allocation } = adaptive;
  for (let taken = 0; taken < count; taken++) {
    const candidate = candidateAfter(sampler, allocation.candidateSpacing, signForecast);
    const { size, probability } = allocate(allocation, jsdGuide, candidate);
    if (operations.uniform() < probability) operations.measure(size, 1 / probability);
    else operations.skip();
  }
}

/** Returns the sweeps that a sample takes, on average if the tuning is adaptive. A sweep of only the shadows counts by its moves. */
export function sweepsPerSample({ settings, adaptive }: VariationalTuning, layerCount: number): number {
  const { groupSpacing = 1, groupSize = 1 } = settings;
  const perGroup = groupSpacing + ((groupSize - 1) * (layerCount - 1)) / layerCount;
  return adaptive ? (perGroup * adaptive.allocation.candidateSpacing) / groupSpacing : perGroup;
}
