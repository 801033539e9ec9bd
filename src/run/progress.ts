// How far a run has got.
import type { Estimate } from "../statistics/ratio.js";
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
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

/** The error, raised by its own uncertainty: a lucky estimate does not pass for the target. */
function cautiousError({ energy }: Assessment): number {
  return energy.reblocking.error + energy.reblocking.errorOfError;
}

/** Also true of a run that would never get there, being frozen or short of twists: it stops, and says why. */
export function hasReachedTarget({ config }: RunState, assessment: Assessment | undefined): boolean {
  if (config.targetError === undefined || !assessment) return false;
  if (!assessment.converged) return assessment.frozen;
  const { reblocking } = assessment.energy;
  if (twistsLimitError(config, assessment).length > 0) return true;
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
  const reblocking = assessment?.signResolved ? assessment.energy.reblocking : undefined;
  return {
    phase: assessment ? "production" : "warm-up",
    elapsedSeconds: run.elapsedSeconds,
    secondsLeft: secondsLeft(run, assessment, sweeps),
    sweeps,
    energy: reblocking && { mean: reblocking.mean, error: reblocking.error },
    sign: assessment?.sign,
    reliable: assessment?.reliable ?? false,
  };
}
