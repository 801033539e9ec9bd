// How much CPU time a calculation takes to its first result, from a count of its work.
import type { Config } from "../config/schema.js";
import { layerCount, type Plan } from "../model/plan.js";
import { hasSignProblem } from "../physics/helium.js";
import { sum } from "../support/arrays.js";
import { FEWEST_MEMORIES, typicalDiffusion } from "./diffusion.js";
import { tunedConfig, type Tuning } from "./tuning.js";
import { forecastSeconds, langevinCost, sweepCost } from "./work.js";

/** The sweeps of a walker's warm-up, with the pilot's share, and those of a production that gives an error bar. */
const SWEEPS = { warmup: 1000, production: 3000 };
/** Diffusion equilibrates for so many correlation times. */
const EQUILIBRATION = 2;

function diffusionSteps(config: Config, tuning: Tuning | undefined): number {
  const { diffusion, population } = tuning?.diffusion
    ? { diffusion: tuning.diffusion, population: tuning.settings.population ?? 1 }
    : typicalDiffusion(config);
  const steps = diffusion.timeSteps.map((step) => (population * diffusion.memory * diffusion.interval) / step);
  return config.walkers * EQUILIBRATION * steps[0] + FEWEST_MEMORIES * sum(steps);
}

/** It is good to a factor of about three. With a sign problem, that is the time in which the sign is resolved. */
export function secondsToFirstResult(run: { config: Config; plan: Plan; tuning?: Tuning }): number {
  const config = tunedConfig(run);
  const warmup = config.walkers * SWEEPS.warmup;
  const sweep = sweepCost(config, layerCount(config, run.plan));
  if (config.method === "dmc")
    return 1e-9 * (warmup * sweep + diffusionSteps(config, run.tuning) * langevinCost(config));
  const ofSign = hasSignProblem(config) ? forecastSeconds(config, run.plan.grouped) : 0;
  return Math.max(1e-9 * (warmup + SWEEPS.production) * sweep, ofSign);
}
