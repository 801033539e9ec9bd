// Chooses the time steps, the population and the memory of a diffusion run.
import { MOST_DIFFUSING } from "../config/check-method.js";
import type { Config } from "../config/schema.js";
import type { Kernel } from "../kernel/kernel.js";
import { Records } from "../kernel/records.js";
import { Slot, Tally } from "../model/constants.js";
import { STEP_RATIOS } from "../model/estimators/diffusion.js";
import { meanSpacing, sidesOf } from "../physics/box.js";
import { timeUnit } from "../physics/helium.js";
import { clamp, mean, median, variance } from "../support/arrays.js";
import { pow, square } from "../support/portable-math.js";
import { preferred } from "../support/preferred.js";

/** The share of the longest steps that is refused, which grows as τ^(3/2). Beyond it a longer step gains little. */
const REFUSED = 1 / 3;
/** These times are in units of a²/D, for the mean spacing a. Beyond this step the energy is not linear in τ. */
const LONGEST_STEP = 0.0015;
/** The largest product of the longest step and the guide's variance, in units of D/a². Beyond it a poor guide's energy bends. */
const LARGEST_SLOPE = 0.3;
/** ∫ ⟨δE_loc(0) δE_loc(τ)⟩ dτ over the variance, as the gap from the variational to the exact energy has it. */
export const CORRELATION_TIME = 0.0045;
/** The longest phonon's decay, for each spacing of the longest side. */
const MEMORY = 0.036;
/** Configurations for each unit of variance that the logarithm of their weights gains within the memory. */
const CROWDING = 7;
/** A guide's variance beyond this, in units of (D/a²)², gives the weights a heavy tail, and the population grows by their ratio too. */
const GOOD_VARIANCE = 200;
const OUTLYING = 8;
const POPULATION = { fewest: 32, most: 1000 };
/** A guide is too poor from this variance on, in units of (D/a²)². Optimised ones have 120, and (b/r)⁵ at its best 600. */
const LARGEST_VARIANCE = 3000;

/** Times are in K⁻¹. */
export interface DiffusionTuning {
  /** From the longest down. */
  timeSteps: number[];
  /** From one branching to the next. */
  interval: number;
  /** The intervals for which dropped weights are carried, and for which forward walking goes on. */
  memory: number;
  /** The guide's energy, in K per atom, and the variance of its total over the number of atoms, in K². */
  reference: number;
  variance: number;
  /** The step that it would have chosen, and the population. */
  safeStep: number;
  safePopulation: number;
}

/** A guide's variance over a good one's, and at least 1. */
export function poorness(config: Config, variance: number): number {
  return Math.max((variance * square(timeUnit(config))) / GOOD_VARIANCE, 1);
}

export function isTooPoor(config: Config, variance: number): boolean {
  return variance * square(timeUnit(config)) > LARGEST_VARIANCE;
}

/** A short chain's variance is ruled by its one largest value. So each is held within a few median deviations. */
function steadyVariance(values: readonly number[]): number {
  const centre = median(values);
  const reach = OUTLYING * median(values.map((value) => Math.abs(value - centre)));
  return variance(values.map((value) => clamp(value, centre - reach, centre + reach)));
}

/** Goes on with the pilot's atoms, which must be in equilibrium, in Langevin steps without weights. */
export function tuneDiffusion(kernel: Kernel): { diffusion: DiffusionTuning; population: number } {
  const { config } = kernel;
  const unit = timeUnit(config);
  const records = new Records(kernel);
  records.load(0, kernel.snapshot().positions);
  const energies: number[] = [];
  let step = (LONGEST_STEP * unit) / pow(Math.max(config.atoms / 8, 1), 1 / 3);
  for (const steps of [100, 100, 300, 1000]) {
    records.tallies.fill(0);
    for (let made = 0; made < steps; made += 2) {
      kernel.operations.diffuse(0, 2, step, 0, 0);
      energies.push(records.number(0, Slot.Energy));
    }
    const refused = Math.max(1 - records.tallies[Tally.Accepted] / steps, REFUSED / 8);
    step = Math.min(step * pow(REFUSED / refused, 2 / 3), LONGEST_STEP * unit);
  }
  const spread = config.atoms * steadyVariance(energies);
  const safeStep = preferred(isTooPoor(config, spread) ? step : Math.min(step, LARGEST_SLOPE / (spread * unit)));
  const memory = (MEMORY * unit * Math.max(...sidesOf(config))) / meanSpacing(config);
  const growth = 2 * config.atoms * spread * CORRELATION_TIME * unit * memory;
  const crowding = CROWDING * poorness(config, spread);
  const safePopulation = Math.round(preferred(Math.max(crowding * growth, POPULATION.fewest)));
  // No population mends such a guide, and a small one says so sooner.
  const most = isTooPoor(config, spread) ? POPULATION.fewest : POPULATION.most;
  const interval =
    config.timeStep === undefined ? 2 * safeStep : config.timeStep * Math.ceil((2 * safeStep) / config.timeStep);
  return {
    diffusion: {
      timeSteps: config.timeStep === undefined ? STEP_RATIOS.map((ratio) => ratio * safeStep) : [config.timeStep],
      interval,
      memory: clamp(Math.round(memory / interval), 4, 2000),
      reference: mean(energies),
      variance: spread,
      safeStep,
      safePopulation,
    },
    population: config.population ?? Math.min(safePopulation, most, Math.floor(MOST_DIFFUSING / config.atoms)),
  };
}
