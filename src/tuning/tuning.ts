import type { Config } from "../config/schema.js";
import type { Kernel } from "../kernel/kernel.js";
import type { ModelOptions } from "../model/chain.js";
import type { Parameters } from "../model/factors/list.js";
import { square } from "../support/portable-math.js";
import type { Allocation } from "./allocation.js";
import type { DiffusionTuning } from "./diffusion.js";
import { setGuide, type Guide } from "./guide.js";
import { setSignForecast, type SignForecast } from "./sign-forecast.js";

/** What warm-up finds once for all walkers, and production never changes. Plain JSON. */
export interface Tuning {
  /** The tuned settings, as a result's config reports them. */
  settings: {
    acceptance?: number;
    atomStep?: number;
    shadowStep?: number;
    groupSize?: number;
    groupSpacing?: number;
    guideForm?: number;
    guidePower?: number;
    guideFloor?: number;
    shadowCopies?: number;
    population?: number;
  };
  /** What it has chosen of the calculation itself: the parameters that it has refined, and the shape of a path of bosons. */
  chosen?: Parameters & Pick<Config, "timeStep" | "projectionTime">;
  guide?: Guide;
  adaptive?: { signForecast: SignForecast; allocation: Allocation };
  diffusion?: DiffusionTuning;
  /** The slices that one move of a path redraws. */
  bridge?: number;
}

/** The calculation that is sampled: the config, with what its tuning has chosen of it. */
export function tunedConfig({ config, tuning }: { config: Config; tuning?: Pick<Tuning, "chosen"> }): Config {
  return tuning?.chosen ? { ...config, ...tuning.chosen, refine: undefined } : config;
}

export function applyTuning(kernel: Kernel, { settings, guide, adaptive, bridge }: Tuning): void {
  kernel.setSteps(settings.atomStep ?? 0, settings.shadowStep ?? 0);
  if (bridge) kernel.setBridge(bridge);
  if (guide) setGuide(kernel, guide);
  if (adaptive) setSignForecast(kernel, adaptive.signForecast);
}

/** The sweeps that a sample takes: exactly, or under an adaptive tuning on average. A shadow sweep counts by its moves. */
export function sweepsPerSample({ settings, adaptive }: Tuning, layers: number): number {
  const { groupSpacing = 1, groupSize = 1 } = settings;
  const perGroup = groupSpacing + ((groupSize - 1) * (layers - 1)) / layers;
  return adaptive ? (perGroup * adaptive.allocation.candidateSpacing) / groupSpacing : perGroup;
}

/** What a kernel needs to know of a tuning before it is built. Forward walking measures few configurations, and so all. */
export function modelOptions(tuning: Tuning, layers: number): ModelOptions {
  const { diffusion, settings } = tuning;
  if (!diffusion) return { sweepsPerSample: sweepsPerSample(tuning, layers) };
  return { sweepsPerSample: Infinity, records: diffusion.timeSteps.length * (settings.population ?? 1) };
}

/** The variance of one sample's weight over its squared mean, as an adaptive tuning expects it; otherwise 0. */
export function relativeVariance({ settings, adaptive }: Tuning): number {
  if (!adaptive) return 0;
  const { signTime, effort, candidateSpacing } = adaptive.allocation;
  return (square(1 + (2 * signTime) / effort) * (settings.groupSpacing ?? 1)) / candidateSpacing;
}
