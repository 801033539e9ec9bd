// Tells how far a run has got, and whether it has reached its target error.
import type { Config } from "../config/schema.js";
import { biasSize } from "../methods/biases.js";
import { methodOf } from "../methods/index.js";
import { movesIn } from "../methods/state.js";
import type { Estimate } from "../statistics/ratio.js";
import { sum } from "../support/arrays.js";
import { formatNumber } from "../support/format.js";
import { square } from "../support/portable-math.js";
import type { Assessment } from "./checks/reliability.js";
import { twistsLimitError } from "./checks/twists.js";
import { movesPerSweep, sweepQuota, type RunState } from "./state.js";

export interface Progress {
  phase: "warm-up" | "production";
  elapsedSeconds: number;
  /** The time until the first stopping rule is met. It is missing while that cannot be told. */
  secondsLeft?: number;
  sweeps: number;
  /** It is missing until the sign is resolved. */
  energy?: Estimate;
  sign?: Estimate;
  reliable: boolean;
}

export interface RunOptions {
  /** Stops the run, which then gives its result so far. */
  signal?: AbortSignal;
  /** Is called a few times a second. */
  onProgress?: (progress: Progress) => void;
}

/** An error must rest on this many blocks before it may stop a run. */
const MIN_BLOCKS = 48;

/** A bias of this share of the target error would make a run take five times as long, or for ever. */
const MAX_BIAS_SHARE = 0.9;

/** Returns the error raised by its own uncertainty, so that a lucky estimate does not pass for the target. */
function cautiousError({ energy, estimate }: Assessment): number {
  return estimate.error + energy.reblocking.errorOfError;
}

/** Warns if the biases alone keep the error above its target, once the run has gone on until they are most of it. */
export function biasesLimitError(config: Config, assessment: Assessment): string[] {
  const { targetError = Infinity } = config;
  const { remedyForBias } = methodOf(config).presentation;
  const bias = biasSize(assessment.biases?.energy);
  const isLimited = bias >= MAX_BIAS_SHARE * targetError && assessment.energy.reblocking.error <= targetError;
  if (!remedyForBias || !isLimited || assessment.estimate.error <= targetError) return [];
  return [
    `The error holds a bias of ${formatNumber(Number(bias.toPrecision(1)))} K, which more sweeps will not lower. For --target-error ${targetError}, ${remedyForBias}.`,
  ];
}

/** Tells whether a run should stop for its target. One that is frozen, short of twists or limited by a bias stops too, and says why. */
export function hasReachedTarget({ config }: RunState, assessment: Assessment | undefined): boolean {
  if (config.targetError === undefined || !assessment) return false;
  if (!assessment.converged) return assessment.frozen;
  const { reblocking } = assessment.energy;
  if ([...twistsLimitError(config, assessment), ...biasesLimitError(config, assessment)].length > 0) return true;
  const signIsSharp = assessment.sign.error <= assessment.sign.mean / 10;
  return signIsSharp && reblocking.chosen.blocks >= MIN_BLOCKS && cautiousError(assessment) <= config.targetError;
}

function secondsLeft(run: RunState, assessment: Assessment | undefined, sweeps: number): number | undefined {
  const { config, elapsedSeconds, walkers } = run;
  const limits = config.seconds === undefined ? [] : [config.seconds - elapsedSeconds];
  if (assessment && sweeps > 0) {
    const warmup = sum(walkers.map((walker) => walker.warmupSeconds));
    const productionSeconds =
      ((elapsedSeconds - run.tuningSeconds) * assessment.cpuSeconds) / (assessment.cpuSeconds + warmup || 1);
    if (config.sweeps !== undefined)
      limits.push(productionSeconds * (sum(walkers.map(({ index }) => sweepQuota(config, index))) / sweeps - 1));
    if (config.targetError !== undefined && assessment.signResolved) {
      // Errors fall as one over the root of the time. Both the energy's and the sign's must get to their targets.
      const forEnergy = square(cautiousError(assessment) / config.targetError);
      const forSign = square((10 * assessment.sign.error) / assessment.sign.mean);
      limits.push(productionSeconds * (Math.max(forEnergy, forSign) - 1));
    }
  }
  return limits.length > 0 ? Math.max(Math.min(...limits), 0) : undefined;
}

export function progressOf(run: RunState, assessment: Assessment | undefined): Progress {
  const sweeps = Math.round(movesIn(assessment?.series ?? []) / movesPerSweep(run));
  return {
    phase: assessment ? "production" : "warm-up",
    elapsedSeconds: run.elapsedSeconds,
    secondsLeft: secondsLeft(run, assessment, sweeps),
    sweeps,
    energy: assessment?.signResolved ? assessment.estimate : undefined,
    sign: assessment?.sign,
    reliable: assessment?.reliable ?? false,
  };
}
