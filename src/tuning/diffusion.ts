// Chooses the time steps, the population and the memory of a diffusion run.
import { MOST_DIFFUSING } from "../config/check-method.js";
import type { Config } from "../config/schema.js";
import type { Kernel } from "../kernel/kernel.js";
import { Records } from "../kernel/records.js";
import { RecordField, Tally } from "../model/constants.js";
import { STEP_RATIOS } from "../model/estimators/diffusion.js";
import { meanSpacing, sidesOf } from "../physics/box.js";
import { timeUnit } from "../physics/helium.js";
import { timeForDecays } from "../physics/relaxation.js";
import { clamp, mean, median, variance } from "../support/arrays.js";
import { preferred } from "../support/nearest.js";
import { pow, square } from "../support/portable-math.js";
import type { Survey } from "./survey.js";

/** The share of the longest steps that is refused, which grows as τ^(3/2). Beyond it a longer step gains little. */
const REFUSED = 1 / 3;
/** These times are in units of the system's time scale. What the straight line leaves at this step is 0.002 K in liquid helium-4. */
export const LONGEST_STEP = 0.001;
/** The largest product of the longest step, the guide's variance and the time scale. Beyond it a poor guide's energy bends. */
const LARGEST_SLOPE = 0.3;
/** ∫ ⟨δE_loc(0) δE_loc(τ)⟩ dτ over the variance, as the gap from the variational to the exact energy has it. */
export const CORRELATION_TIME = 0.0045;
/** The decay of the dense liquid's longest phonon, for each spacing of the longest side. */
const MEMORY = 0.036;
/** The memory also lasts for so many decays, each by a factor e, of the slowest disturbance that the pilot has found. */
const DECAYS = 3.5;
/** Configurations for each unit of variance that the logarithm of their weights gains within the memory. */
const CROWDING = 7;
/** A guide's variance times the squared time scale, beyond this, gives the weights a heavy tail, and the population grows by their ratio too. */
const GOOD_VARIANCE = 200;
/** A run needs so many memories of imaginary time, over all walkers. */
export const FEWEST_MEMORIES = 12;
const OUTLYING = 8;
const POPULATION = { fewest: 32, most: 1000 };
/** A guide is too poor from this variance on, in the same units. Optimised ones have 120, and (b/r)⁵ at its best 600. */
const LARGEST_VARIANCE = 3000;

/** Times are in K⁻¹. */
export interface DiffusionTuning {
  /** The time in which an atom's surroundings change. */
  timeScale: number;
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

type GuideQuality = Pick<DiffusionTuning, "variance" | "timeScale">;

/** A guide's variance over a good one's, and at least 1. */
export function poorness({ variance, timeScale }: GuideQuality): number {
  return Math.max((variance * square(timeScale)) / GOOD_VARIANCE, 1);
}

export function isTooPoor({ variance, timeScale }: GuideQuality): boolean {
  return variance * square(timeScale) > LARGEST_VARIANCE;
}

/** A short chain's variance is ruled by its one largest value. So each is held within a few median deviations. */
function steadyVariance(values: readonly number[]): number {
  const centre = median(values);
  const reach = OUTLYING * median(values.map((value) => Math.abs(value - centre)));
  return variance(values.map((value) => clamp(value, centre - reach, centre + reach)));
}

/** What the pilot finds of the guide: its energy and variance, and the longest step of which few enough are refused. */
type Findings = Pick<DiffusionTuning, "reference" | "variance"> & { step: number };
type Choices = { diffusion: DiffusionTuning; population: number };

function choicesFrom(config: Config, { reference, variance, step }: Findings, { timeScale, gaps }: Survey): Choices {
  const quality = { variance, timeScale };
  const safeStep = preferred(isTooPoor(quality) ? step : Math.min(step, LARGEST_SLOPE / (variance * timeScale)));
  const ofSound = (MEMORY * timeScale * Math.max(...sidesOf(config))) / meanSpacing(config);
  const memory = Math.max(ofSound, timeForDecays(DECAYS, config, gaps));
  const growth = 2 * config.atoms * variance * CORRELATION_TIME * timeScale * memory;
  const safePopulation = Math.round(preferred(Math.max(CROWDING * poorness(quality) * growth, POPULATION.fewest)));
  // No population mends such a guide, and a small one says so sooner.
  const most = isTooPoor(quality) ? POPULATION.fewest : POPULATION.most;
  const interval =
    config.timeStep === undefined ? 2 * safeStep : config.timeStep * Math.ceil((2 * safeStep) / config.timeStep);
  return {
    diffusion: {
      timeSteps: config.timeStep === undefined ? STEP_RATIOS.map((ratio) => ratio * safeStep) : [config.timeStep],
      interval,
      memory: clamp(Math.round(memory / interval), 4, 2000),
      reference,
      ...quality,
      safeStep,
      safePopulation,
    },
    population: config.population ?? Math.min(safePopulation, most, Math.floor(MOST_DIFFUSING / config.atoms)),
  };
}

/** More atoms in one step are more likely to have it refused. In liquid helium-4 that shortens it from so many atoms on. */
const ATOMS_AT_LONGEST_STEP = 150;

function typicalStep({ atoms }: Config, timeScale: number): number {
  return (LONGEST_STEP * timeScale) / pow(Math.max(atoms / ATOMS_AT_LONGEST_STEP, 1), 1 / 3);
}

/** What the pilot would choose for a dense liquid under a good guide. It serves a forecast before the pilot has run. */
export function typicalDiffusion(config: Config): Choices {
  const timeScale = timeUnit(config);
  const findings = { reference: 0, variance: GOOD_VARIANCE / square(timeScale), step: typicalStep(config, timeScale) };
  return choicesFrom(config, findings, { timeScale, gaps: { shortRange: Infinity, longWave: Infinity } });
}

/** Goes on with the pilot's atoms, which must be in equilibrium, in Langevin steps without weights. */
export function tuneDiffusion(kernel: Kernel, survey: Survey): Choices {
  const { config } = kernel;
  const records = new Records(kernel);
  records.load(0, kernel.snapshot().positions);
  const energies: number[] = [];
  let step = typicalStep(config, survey.timeScale) / 2;
  for (const steps of [100, 100, 300, 1000]) {
    records.tallies.fill(0);
    for (let made = 0; made < steps; made += 2) {
      kernel.operations.diffuse(0, 2, step, 0, 0);
      energies.push(records.number(0, RecordField.Energy));
    }
    const refused = Math.max(1 - records.tallies[Tally.Accepted] / steps, REFUSED / 8);
    step = Math.min(step * pow(REFUSED / refused, 2 / 3), LONGEST_STEP * survey.timeScale);
  }
  return choicesFrom(
    config,
    { reference: mean(energies), variance: config.atoms * steadyVariance(energies), step },
    survey,
  );
}
