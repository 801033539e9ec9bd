// How far a run has got.
import type { Config } from "../config/schema.js";
import type { Estimate } from "../statistics/ratio.js";
import { sum } from "../support/arrays.js";
import { formatNumber } from "../support/format.js";
import { square } from "../support/portable-math.js";
import { biasSize } from "./biases.js";
import type { Assessment } from "./checks/reliability.js";
import { twistsLimitError } from "./checks/twists.js";
import { movesIn, movesPerSweep, sweepQuota, type RunState } from "./state.js";

export interface Progress {
  phase: "warm-up" | "production";
  elapsedSeconds: number;
  /** Until the first stopping rule is met; missing while that cannot be told. */
  secondsLeft?: number;
  sweeps: number;
  /** Missing until the sign is resolved. */
  energy?: Estimate;
  sign?: Estimate;
  reliable: boolean;
}

export interface RunOptions {
  /** Stops the run, which then gives its result so far. */
  signal?: AbortSignal;
  /** Called a few times a second. */
  onProgress?: (progress: Progress) => void;
}

/** Blocks that an error has to rest on before it may stop a run. */
const FEWEST_BLOCKS = 48;

/** A bias of this share of the target would make a run take five times as long, or for ever. */
const BIAS_SHARE = 0.9;

/** The error, raised by its own uncertainty: a lucky estimate does not pass for the target. */
function cautiousError({ energy, estimate }: Assessment): number {
  return estimate.error + energy.reblocking.errorOfError;
}

/** Says so if the biases alone keep the error above its target, and the run has gone on until they are most of it. */
export function biasesLimitError({ targetError = Infinity, method }: Config, assessment: Assessment): string[] {
  const bias = biasSize(assessment.biases?.energy);
  if (bias < BIAS_SHARE * targetError || assessment.energy.reblocking.error > targetError) return [];
  const remedy =
    method === "dmc"
      ? 'use --method pigs for bosons, or "scan --vary time-step=…" over shorter steps'
      : "give a shorter --time-step and a longer --projection-time";
  return assessment.estimate.error <= targetError
    ? []
    : [
        `The error holds a bias of ${formatNumber(Number(bias.toPrecision(1)))} K, which more sweeps will not lower. For --target-error ${targetError}, ${remedy}.`,
      ];
}

/** Also true of a run that would never get there, being frozen, short of twists or limited by a bias: it stops, and says why. */
export function hasReachedTarget({ config }: RunState, assessment: Assessment | undefined): boolean {
  if (config.targetError === undefined || !assessment) return false;
  if (!assessment.converged) return assessment.frozen;
  const { reblocking } = assessment.energy;
  if ([...twistsLimitError(config, assessment), ...biasesLimitError(config, assessment)].length > 0) return true;
  const signIsSharp = assessment.sign.error <= assessment.sign.mean / 10;
  return signIsSharp && reblocking.chosen.blocks >= FEWEST_BLOCKS && cautiousError(assessment) <= config.targetError;
}

function secondsLeft(run: RunState, assessment: Assessment | undefined, sweeps: number): number | undefined {
  const { config, elapsedSeconds, walkers } = run;
  const limits = config.seconds === undefined ? [] : [config.seconds - elapsedSeconds];
  if (assessment && sweeps > 0) {
    const warmup = sum(walkers.map((walker) => walker.warmupSeconds));
    const producing =
      ((elapsedSeconds - run.tuningSeconds) * assessment.cpuSeconds) / (assessment.cpuSeconds + warmup || 1);
    if (config.sweeps !== undefined)
      limits.push(producing * (sum(walkers.map(({ index }) => sweepQuota(config, index))) / sweeps - 1));
    if (config.targetError !== undefined && assessment.signResolved) {
      const { sign } = assessment;
      limits.push(
        producing *
          (Math.max(square(cautiousError(assessment) / config.targetError), square((10 * sign.error) / sign.mean)) - 1),
      );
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
