// Measures what tables and single precision do to the kernel's numbers, on configurations that it has sampled.
import type { Config, Settings } from "../../src/config/schema.js";
import type { Sampler } from "../../src/methods/method.js";
import { setSteps } from "../../src/methods/sampler.js";
import { logDeterminantOf } from "../../src/methods/vmc/jsd-guide.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { estimateRatio } from "../../src/statistics/reblocking.js";
import { range } from "../../src/support/arrays.js";
import { Determinant, plainLogDensity } from "../oracle/metropolis.js";
import { createModel, type Model } from "../oracle/model.js";
import { plus, type Point } from "../oracle/points.js";
import { multiplyValues } from "../oracle/values.js";
import { sampleAt } from "../oracle/variational-sample.js";
import { gammaValue } from "../oracle/wave-function.js";
import { forceMove, kernelSample, layersOf, startedKernel } from "./kernels.js";

/** About half the moves are accepted with this step, in Å. */
const STEP = 1.5;
const SWEEPS_PER_SAMPLE = 5;
/** A run's walkers recompute their caches about this often. */
const SAMPLES_PER_RECOMPUTE = 20;

/** A kernel that samples by the naive technique, with the oracle's model of its system. */
interface NaiveWalker {
  kernel: Sampler<Config>;
  model: Model;
  /** The index of a layer that has the determinant. */
  determinantLayer: number;
}

function equilibratedWalker(settings: Settings): NaiveWalker {
  const kernel = startedKernel({ technique: "naive", ...settings });
  setSteps(kernel, STEP, STEP);
  kernel.operations.sweep(1000);
  const config = kernel.calculation.settings;
  return { kernel, model: createModel(config), determinantLayer: config.wavefunction === "fswf" ? 1 : 0 };
}

/** Calls `inspect` on `count` successive samples, and returns its results. */
function mapSamples<T>(settings: Settings, count: number, inspect: (walker: NaiveWalker, layers: Point[][]) => T): T[] {
  const walker = equilibratedWalker(settings);
  const { kernel, model } = walker;
  return range(count, (index) => {
    if (index % SAMPLES_PER_RECOMPUTE === 0) kernel.operations.recompute();
    kernel.operations.sweep(SWEEPS_PER_SAMPLE);
    return inspect(walker, layersOf(kernel, model));
  });
}

/** Estimates Σ term / Σ weight. */
function ratioToWeight<T extends { weight: number }>(samples: readonly T[], term: (sample: T) => number): Estimate {
  const numerator = Float64Array.from(samples, term);
  const denominator = Float64Array.from(samples, ({ weight }) => weight);
  return estimateRatio([{ numerator, denominator, blockLength: 1, samples: samples.length }]);
}

/** Describes the kernel's local energy minus the oracle's, in K per atom. */
export interface LocalEnergyErrors {
  /** The weighted mean of the difference. */
  shift: Estimate;
  /** The largest absolute difference. */
  worst: number;
  /** For fermions, the largest absolute difference in the hundredth of the samples that have the smallest determinants. */
  nearNodes?: number;
}

export function localEnergyErrors(settings: Settings, count: number): LocalEnergyErrors {
  const samples = mapSamples(settings, count, ({ kernel, model, determinantLayer }, layers) => {
    const { weight, energy } = kernelSample(kernel);
    return {
      weight,
      error: energy - sampleAt(model, { techniques: [] }, layers).energy,
      logDeterminant: logDeterminantOf(kernel, determinantLayer),
      hasNodes: model.spins.length > 0,
    };
  });
  const worstOf = (some: typeof samples): number =>
    some.reduce((most, { error }) => Math.max(most, Math.abs(error)), 0);
  const nearest = samples.toSorted((a, b) => a.logDeterminant - b.logDeterminant).slice(0, Math.ceil(count / 100));
  return {
    shift: ratioToWeight(samples, ({ weight, error }) => weight * error),
    worst: worstOf(samples),
    ...(samples[0].hasNodes && { nearNodes: worstOf(nearest) }),
  };
}

/** Estimates the energy under the kernel's density, minus that energy reweighted to the oracle's density, in K per atom. */
export function densityShift(settings: Settings, count: number): Estimate {
  const samples = mapSamples(settings, count, ({ kernel, model }, layers) => {
    const { weight, energy, logDensity } = kernelSample(kernel);
    return { weight, energy, reweighted: weight * Math.exp(plainLogDensity(model, layers) - logDensity) };
  });
  const energy = ratioToWeight(samples, (sample) => sample.weight * sample.energy).mean;
  const norm = ratioToWeight(samples, ({ reweighted }) => reweighted).mean;
  return ratioToWeight(samples, (sample) => (sample.weight - sample.reweighted / norm) * (sample.energy - energy));
}

/** Describes the errors that an inverse has gathered from its updates, at the ends of stretches without a recomputation. */
export interface InverseDrift {
  /** The median error of ln |ratio| for the next move. */
  typicalRatio: number;
  /** The largest error of ln |ratio|. */
  worstRatio: number;
  /** The condition number of the move that has the largest error. */
  conditionOfWorst: number;
  /**
   * The largest backward error, which is the error of ln |ratio| over its condition number. It says how wrong the
   * orbitals would have to be to explain that error. `fresh` is for the same moves just after a recomputation.
   */
  backward: { updated: number; fresh: number };
  /** The largest error of min(1, |ratio|), which is the determinant's factor in the probability of accepting the move. */
  worstOdds: number;
  /** The largest error of the ln |SD| that the kernel carries along. */
  worstLog: number;
  /** The number of stretches that ended with the wrong sign. */
  wrongSigns: number;
}

type MoveErrors = Record<"ratio" | "freshRatio" | "condition" | "odds" | "log", number>;

/** Moves particle i twice, first with the inverse as it is and then with a recomputed one, and puts it back each time. */
function errorsOfMove({ kernel, model, determinantLayer }: NaiveWalker, i: number): MoveErrors {
  const positions = (): Point[] => layersOf(kernel, model)[determinantLayer];
  const snapshot = kernel.snapshot();
  const exact = new Determinant(model, positions());
  const target = plus(positions()[i], [1, -1, 1], STEP / 4);
  const log = Math.abs(logDeterminantOf(kernel, determinantLayer) - exact.initialLog);
  const moveAndRestore = (): { logRatio: number; to: Point } => {
    const before = logDeterminantOf(kernel, determinantLayer);
    forceMove(kernel, model, determinantLayer, i, target);
    const move = { logRatio: logDeterminantOf(kernel, determinantLayer) - before, to: positions()[i] };
    kernel.restore(snapshot);
    kernel.operations.recompute();
    return move;
  };
  const updated = moveAndRestore();
  const fresh = moveAndRestore();
  const exactRatio = Math.abs(exact.ratio(i, updated.to));
  const ratio = Math.abs(updated.logRatio - Math.log(exactRatio));
  return {
    ratio,
    freshRatio: Math.abs(fresh.logRatio - Math.log(exactRatio)),
    condition: exact.condition(i, updated.to),
    odds: ratio * Math.min(1, exactRatio),
    log,
  };
}

/** Measures the drift of the inverse over several stretches, each of `sweeps` sweeps. */
export function inverseDrift(settings: Settings, sweeps: number, stretches: number): InverseDrift {
  const walker = equilibratedWalker(settings);
  const { kernel, model } = walker;
  let wrongSigns = 0;
  kernel.operations.recompute();
  const moves = range(stretches, (stretch) => {
    kernel.operations.sweep(sweeps);
    const [R, ...shadows] = layersOf(kernel, model);
    const exactSign = multiplyValues(...shadows.map((S) => gammaValue(model, R, S))).sign;
    if (kernelSample(kernel).weight * exactSign < 0) wrongSigns++;
    return errorsOfMove(walker, stretch % model.system.atoms);
  }).sort((a, b) => a.ratio - b.ratio);
  const worstOf = (error: (move: MoveErrors) => number): number => Math.max(...moves.map(error));
  return {
    typicalRatio: moves[Math.floor(stretches / 2)].ratio,
    worstRatio: moves[stretches - 1].ratio,
    conditionOfWorst: moves[stretches - 1].condition,
    backward: {
      updated: worstOf(({ ratio, condition }) => ratio / condition),
      fresh: worstOf(({ freshRatio, condition }) => freshRatio / condition),
    },
    worstOdds: worstOf(({ odds }) => odds),
    worstLog: worstOf(({ log }) => log),
    wrongSigns,
  };
}

/**
 * Says whether a drift is too small to matter. At most one Metropolis test in a thousand may go the wrong way. The backward
 * error may be what one update costs at worst. That is three of single precision's seven digits, because the kernel
 * recomputes the inverse after a ratio beyond 10^±3.
 */
export function isHarmless({ worstOdds, backward, wrongSigns }: InverseDrift): boolean {
  return worstOdds < 1e-3 && backward.updated < 1e-4 && wrongSigns === 0;
}
