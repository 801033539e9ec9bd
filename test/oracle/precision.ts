// What tables and single precision do to the kernel's numbers, on configurations that it has sampled.
import { calculationOf } from "../../src/config/calculation.js";
import type { Settings } from "../../src/config/schema.js";
import type { Sampler } from "../../src/methods/method.js";
import { createSampler, setSteps, startingSnapshot } from "../../src/methods/sampler.js";
import { logDeterminantOf } from "../../src/methods/vmc/jsd-guide.js";
import { createRun } from "../../src/run/state.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { estimate } from "../../src/statistics/reblocking.js";
import { range } from "../../src/support/arrays.js";
import { forceMove, kernelSample, layersOf } from "./bridge.js";
import { sampleAt } from "./estimator.js";
import { Determinant, plainLogDensity } from "./metropolis.js";
import { createModel, type Model, type Point } from "./model.js";

/** In Å: about half the moves are accepted. */
const STEP = 1.5;
const SWEEPS_PER_SAMPLE = 5;
/** As often as a walker does it. */
const SAMPLES_PER_RECOMPUTE = 20;

interface Chain {
  kernel: Sampler;
  model: Model;
  /** The layer that has the determinant. */
  signedLayer: number;
}

function warmChain(settings: Settings): Chain {
  const { config, plan } = createRun({ technique: "naive", seed: 1, ...settings }, 1);
  const kernel = createSampler(calculationOf(config), plan);
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  setSteps(kernel, STEP, STEP);
  kernel.operations.sweep(1000);
  return { kernel, model: createModel(config), signedLayer: config.wavefunction === "fswf" ? 1 : 0 };
}

/** Looks at so many successive samples of the naive chain. */
function observe<T>(settings: Settings, count: number, look: (chain: Chain, layers: Point[][]) => T): T[] {
  const chain = warmChain(settings);
  return range(count, (index) => {
    if (index % SAMPLES_PER_RECOMPUTE === 0) chain.kernel.operations.recompute();
    chain.kernel.operations.sweep(SWEEPS_PER_SAMPLE);
    return look(chain, layersOf(chain.kernel, chain.model));
  });
}

/** Σ term / Σ weight */
function average<T extends { weight: number }>(samples: readonly T[], term: (sample: T) => number): Estimate {
  const [numerator, denominator] = [Float64Array.from(samples, term), Float64Array.from(samples, (one) => one.weight)];
  return estimate([{ numerator, denominator, blockLength: 1, samples: samples.length }]);
}

/** The kernel's local energy minus the oracle's, in K per atom. */
export interface LocalEnergyErrors {
  shift: Estimate;
  worst: number;
  /** The largest among the hundredth of the samples with the smallest determinant. */
  nearNodes?: number;
}

export function localEnergyErrors(settings: Settings, count: number): LocalEnergyErrors {
  const samples = observe(settings, count, ({ kernel, model, signedLayer }, layers) => {
    const { weight, energy } = kernelSample(kernel);
    const error = energy - sampleAt(model, { techniques: [] }, layers).energy;
    return { weight, error, height: logDeterminantOf(kernel, signedLayer), fermions: model.spins.length > 0 };
  });
  const worst = (some: typeof samples): number => some.reduce((most, { error }) => Math.max(most, Math.abs(error)), 0);
  const nearest = samples.toSorted((a, b) => a.height - b.height).slice(0, Math.ceil(count / 100));
  return {
    shift: average(samples, ({ weight, error }) => weight * error),
    worst: worst(samples),
    ...(samples[0].fermions && { nearNodes: worst(nearest) }),
  };
}

/** The energy under the kernel's density, minus the same reweighted to the oracle's, in K per atom. */
export function densityShift(settings: Settings, count: number): Estimate {
  const samples = observe(settings, count, ({ kernel, model }, layers) => {
    const { weight, energy, logDensity } = kernelSample(kernel);
    return { weight, energy, reweighted: weight * Math.exp(plainLogDensity(model, layers) - logDensity) };
  });
  const energy = average(samples, (sample) => sample.weight * sample.energy).mean;
  const scale = average(samples, ({ reweighted }) => reweighted).mean;
  return average(samples, (sample) => (sample.weight - sample.reweighted / scale) * (sample.energy - energy));
}

/** The errors of an inverse that has only been updated, at the end of each stretch between two recomputations. */
export interface Drift {
  /** Of ln |ratio| for the next move: the median, and the largest with that move's condition number. */
  typicalRatio: number;
  worstRatio: number;
  conditionOfWorst: number;
  /**
   * The largest backward error, which is that of ln |ratio| over its condition number: how wrong the orbitals
   * would have to be to explain it. `fresh` is for the same moves from an inverse that has just been recomputed.
   */
  backward: { updated: number; fresh: number };
  /** Of min(1, |ratio|), the odds that the determinant gives that move: the largest. */
  worstOdds: number;
  /** Of the running ln |SD|. */
  worstLog: number;
  wrongSigns: number;
}

type MoveErrors = Record<"ratio" | "freshRatio" | "condition" | "odds" | "log", number>;

/** Moves particle i, once from the inverse as it is and once from a fresh one, and puts it back. */
function errorsOfMove({ kernel, model, signedLayer }: Chain, i: number): MoveErrors {
  const { operations } = kernel;
  const positions = (): Point[] => layersOf(kernel, model)[signedLayer];
  const [snapshot, exact, [x, y, z]] = [kernel.snapshot(), new Determinant(model, positions()), positions()[i]];
  const log = Math.abs(logDeterminantOf(kernel, signedLayer) - exact.initialLog);
  const [updated, fresh] = range(2, () => {
    const before = logDeterminantOf(kernel, signedLayer);
    forceMove(kernel, model, signedLayer, i, [x + STEP / 4, y - STEP / 4, z + STEP / 4]);
    const move = { logRatio: logDeterminantOf(kernel, signedLayer) - before, to: positions()[i] };
    kernel.restore(snapshot);
    operations.recompute();
    return move;
  });
  const size = Math.abs(exact.ratio(i, updated.to));
  const [ratio, freshRatio] = [updated, fresh].map(({ logRatio }) => Math.abs(logRatio - Math.log(size)));
  return { ratio, freshRatio, condition: exact.condition(i, updated.to), odds: ratio * Math.min(1, size), log };
}

export function inverseDrift(settings: Settings, sweeps: number, stretches: number): Drift {
  const chain = warmChain(settings);
  const { kernel, model } = chain;
  let wrongSigns = 0;
  kernel.operations.recompute();
  const moves = range(stretches, (stretch) => {
    kernel.operations.sweep(sweeps);
    const { weight } = sampleAt(model, { techniques: [] }, layersOf(kernel, model));
    if (kernelSample(kernel).weight * weight < 0) wrongSigns++;
    return errorsOfMove(chain, stretch % model.system.atoms);
  }).sort((a, b) => a.ratio - b.ratio);
  const worst = (error: (move: MoveErrors) => number): number => Math.max(...moves.map(error));
  return {
    typicalRatio: moves[stretches >> 1].ratio,
    worstRatio: moves[stretches - 1].ratio,
    conditionOfWorst: moves[stretches - 1].condition,
    backward: {
      updated: worst(({ ratio, condition }) => ratio / condition),
      fresh: worst(({ freshRatio, condition }) => freshRatio / condition),
    },
    worstOdds: worst(({ odds }) => odds),
    worstLog: worst(({ log }) => log),
    wrongSigns,
  };
}

/**
 * The odds may err by one decision in a thousand. The backward error may be what one update costs at worst:
 * three of single precision's seven digits, since the kernel recomputes after a ratio beyond 10^±3.
 */
export function isHarmless({ worstOdds, backward, wrongSigns }: Drift): boolean {
  return worstOdds < 1e-3 && backward.updated < 1e-4 && wrongSigns === 0;
}
