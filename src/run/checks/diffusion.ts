// Is a diffusion run long enough, and its population healthy?
import { MOST_DIFFUSING } from "../../config/check-method.js";
import type { Config } from "../../config/schema.js";
import { atomsPseudopotential } from "../../model/factors/atom-pairs.js";
import { hasSplines } from "../../model/factors/list.js";
import { twoBodySolution } from "../../physics/two-body.js";
import { totalOf, type Series } from "../../statistics/series.js";
import { poolsOf } from "../../statistics/strata.js";
import { mean, range } from "../../support/arrays.js";
import { formatNumber, formatPercent } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import { CORRELATION_TIME, FEWEST_MEMORIES, isTooPoor, type DiffusionTuning } from "../../tuning/diffusion.js";
import type { RunState } from "../state.js";
import type { Evidence } from "./evidence.js";

/** The shares of the population that one branching may lose, and of the samples that their carried weights must be worth. */
const MOST_LOST = 0.5;
const LEAST_WORTH = 0.15;
/** The shares of the steps that may be stuck, and below the weights' limit. Among fermions under (b/r)⁵ a thousandth always is. */
const MOST_STUCK = 1e-3;
const MOST_SUNK = 1e-2;
/** The energy's slope by the time step is up to this share of the guide's variance, which a poor guide reaches. */
const SLOPE = 0.3;

function largerPopulation({ atoms }: Config, { safePopulation }: DiffusionTuning, population: number): string {
  const wanted = Math.max(safePopulation, 4 * population);
  return wanted * atoms <= MOST_DIFFUSING ? `Give --population ${wanted}` : "Use fewer --atoms, or a better guide";
}

function betterGuide(config: Config): string {
  return hasSplines(config) ? 'Improve it with "optimize --free all"' : "Leave out --b, for the optimised guide";
}

/** No run mends a guide that lets atoms into the potential's wall. The pilot has seen that already. */
export function poorGuide({ config, tuning }: Pick<RunState, "config" | "tuning">): string | undefined {
  if (!tuning?.diffusion || !isTooPoor(tuning.diffusion)) return undefined;
  const { variance } = tuning.diffusion;
  return `The guide is too poor, as when its core is too weak for the potential's wall: its local energy has a variance of ${formatNumber(variance)} K² per atom, so the weights explode or die out. ${betterGuide(config)}.`;
}

/**
 * Pairs still come as near as where the two-body solution has this pseudopotential, or in a soft core to this distance, in Å.
 * A guide that has more than `excess` beyond it there keeps them out. Helium's own guides have under 5.
 */
const CLOSE_PAIRS = { pseudopotential: 9, nearest: 0.8, excess: 10, healing: 5 };

/** No population finds a region that its guide all but forbids, so such a guide gives too high an energy with small errors. */
export function checkGuideCore({ run: { config } }: Evidence): string[] {
  if (config.method !== "dmc") return [];
  const { pseudopotential, nearest, excess, healing } = CLOSE_PAIRS;
  const twoBody = twoBodySolution(config, healing).value;
  const r =
    range(100, (step) => nearest + 0.04 * step).find((distance) => twoBody(distance) < pseudopotential) ?? nearest;
  if (atomsPseudopotential(config).value(r) - twoBody(r) <= excess) return [];
  return [
    `The guide's core is too wide for this mass and potential: it keeps atoms from coming within ${formatNumber(r)} Å, as they do in the ground state, so the energy is too high. Start a new run without --b or a file of correlations, and it makes a guide that fits.`,
  ];
}

export function checkDuration({ run: { tuning }, series }: Evidence): string[] {
  if (!tuning?.diffusion) return [];
  const [time, memory] = [totalOf(series, "dmc.time"), tuning.diffusion.memory * tuning.diffusion.interval];
  if (time >= FEWEST_MEMORIES * memory) return [];
  return [
    `The run covers ${formatNumber(time)} K⁻¹ of imaginary time, too little for its correlation time of up to ${formatNumber(memory)} K⁻¹. Run at least ${Math.ceil((2 * FEWEST_MEMORIES * memory) / time)} times longer.`,
  ];
}

/** The share of their number that the samples are worth, given their carried weights. */
function worthOf(series: readonly Series[], step: number): number {
  const worth = (pool: Series[]): number =>
    square(totalOf(pool, ["dmc.weight", step])) / totalOf(pool, ["dmc.weightSquared", step]) / totalOf(pool, "Samples");
  return mean(poolsOf(series).map(worth));
}

export function checkPopulation({ run: { config, tuning }, series }: Evidence): string[] {
  if (!tuning?.diffusion) return [];
  const {
    diffusion,
    settings: { population = 0 },
  } = tuning;
  const steps = totalOf(series, "AtomMoves") / config.atoms;
  const shorter = `Give a --time-step under ${Math.min(diffusion.safeStep, diffusion.timeSteps[0] / 2)}`;
  const [stuck, sunk] = ["dmc.stuck", "dmc.sunk"].map((column) => totalOf(series, column) / steps);
  const lost = totalOf(series, "dmc.lost") / totalOf(series, "Samples");
  const worth = Math.min(...diffusion.timeSteps.map((_, step) => worthOf(series, step)));
  if (stuck > MOST_STUCK)
    return [`The population sticks: ${formatPercent(stuck)} of it has long had all its steps refused. ${shorter}.`];
  if (sunk > MOST_SUNK)
    return [
      `The population explodes: ${formatPercent(sunk)} of it is in holes of the local energy. ${shorter}, or a better guide.`,
    ];
  if (lost > MOST_LOST)
    return [
      `The population dies out: each branching loses ${formatPercent(lost)} of it. ${shorter}, or a better guide.`,
    ];
  if (worth >= LEAST_WORTH) return [];
  return [
    `The population of ${population} is too small: its total weight explodes and dies out in turn, so that the samples are worth ${formatPercent(worth)} of their number. ${largerPopulation(config, diffusion, population)}.`,
  ];
}

/** Of a time step or a population that the user has chosen, where it exceeds the error. */
export function biasWarnings({ config, tuning }: Pick<RunState, "config" | "tuning">, error: number): string[] {
  if (!tuning?.diffusion) return [];
  const { variance, safePopulation, timeScale } = tuning.diffusion;
  const { timeStep = 0, population = Infinity } = config;
  const warning = (cause: string, bias: number, remedy: string): string[] =>
    bias > Math.max(error, 1e-6)
      ? [
          `${cause} may bias the energy by up to ${formatNumber(Number(bias.toPrecision(1)))} K, more than its error. ${remedy}.`,
        ]
      : [];
  // The carried weights undo the bias of a population that is large enough for them to be sampled.
  const gain = variance * CORRELATION_TIME * timeScale;
  return [
    ...warning(
      `--time-step ${timeStep}`,
      SLOPE * variance * timeStep,
      "Leave it out, and the run extrapolates to zero",
    ),
    ...warning(
      `--population ${population}`,
      gain * Math.max(1 / population - 1 / safePopulation, 0),
      `Leave it out, or give ${safePopulation}`,
    ),
  ];
}
