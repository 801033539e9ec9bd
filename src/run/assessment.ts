import { Column } from "../kernel/protocol.js";
import { hasSignProblem } from "../physics/helium.js";
import { forecastSign } from "../physics/shells.js";
import { agreement, drift, largestShare, type Agreement } from "../statistics/diagnostics.js";
import { chainsOf, type Chain, type Estimate } from "../statistics/ratio.js";
import { estimate, reblock } from "../statistics/reblocking.js";
import { blockCount, totalOf, type Series } from "../statistics/series.js";
import { DOMINANT, RESOLVED, SUSPICIOUS } from "../statistics/thresholds.js";
import { clamp, sum } from "../support/arrays.js";
import { formatForecast, formatEstimate } from "../support/format.js";
import { square } from "../support/portable-math.js";
import { canBeReliable } from "../techniques/combine.js";
import { relativeVariance } from "../tuning/tuning.js";
import { analyzeEnergy, type EnergyAnalysis } from "./energy.js";
import { seriesOf, type RunState } from "./state.js";

/** The energy, and whether its error bar can be trusted. */
export interface Assessment {
  series: Series[];
  energy: EnergyAnalysis;
  sign: Estimate;
  signResolved: boolean;
  cpuSeconds: number;
  /** The CPU time at which the sign would be resolved, if it is not. */
  cpuSecondsNeeded?: number;
  walkers: Agreement;
  /** The error bar has converged: what is left among `problems` would not go away with a few more blocks. */
  converged: boolean;
  /** Each reason not to trust it, with its remedy. */
  problems: string[];
  reliable: boolean;
}

/** The CPU time at which the sign would be twice as sharp as it has to be. */
function timeToResolve(
  { config, tuning }: RunState,
  series: readonly Series[],
  sign: Estimate,
  cpuSeconds: number,
): number {
  // An unresolved sign is mostly noise, so its forecast stands in for it, as far as the measurement allows.
  const forecast = hasSignProblem(config) ? forecastSign(config) : sign.error;
  const likely = clamp(forecast, sign.mean - 2 * sign.error, Math.max(sign.mean, 0) + 2 * sign.error);
  const measured = likely > 0 ? square(sign.error / likely) : 0;
  // A run of a few long groups, or none, has not seen its own variance; the pilot has a model of it.
  const modelled = tuning ? relativeVariance(tuning) / totalOf(series, Column.Samples) : 0;
  return cpuSeconds * Math.max(2, square(2 * RESOLVED) * Math.max(measured, modelled));
}

function unresolvedSign(run: RunState, sign: Estimate, needed: number): string {
  const advice = run.config.technique === "auto" ? "" : " --technique auto needs far less.";
  return `The average sign, ${formatEstimate(sign)}, is not resolved from zero, so the energy means nothing yet. That takes ${formatForecast(needed)} of CPU time.${advice}`;
}

function isDrifting(chains: readonly Chain[], reblocking = reblock(chains)): boolean {
  return drift(chains, reblocking) > SUSPICIOUS;
}

/** Nothing can be said of a run with fewer than two blocks, or whose sums have overflowed. */
export function assess(run: RunState): Assessment | undefined {
  const series = seriesOf(run);
  if (sum(series.map(blockCount)) < 2 || !Number.isFinite(totalOf(series, Column.EnergySquared))) return undefined;
  const energy = analyzeEnergy(series, run.plan);
  const { chains, reblocking } = energy;
  const sign = estimate(chainsOf(series, Column.Weight, Column.AbsoluteWeight));
  const cpuSeconds = sum(run.walkers.map((walker) => walker.cpuSeconds));
  const walkers = agreement(chains, reblocking);
  // A short run of a signed wave function may not have met the other sign yet.
  const signResolved =
    sign.mean > RESOLVED * sign.error && (reblocking.plateau || !hasSignProblem(run.config) || sign.error > 0);
  const known = { series, energy, sign, signResolved, cpuSeconds, walkers };
  if (!signResolved) {
    const cpuSecondsNeeded = timeToResolve(run, series, sign, cpuSeconds);
    return {
      ...known,
      cpuSecondsNeeded,
      converged: false,
      reliable: false,
      problems: [unresolvedSign(run, sign, cpuSecondsNeeded)],
    };
  }

  const problems: string[] = [];
  if (!reblocking.plateau) {
    problems.push(
      "The error has no plateau against block length: the run is too short for its autocorrelation. Run at least four times longer.",
    );
  } else if (!reblocking.exact && largestShare(chains) > DOMINANT) {
    problems.push(
      "One block holds most of the variance: the weights have a heavy tail that the run has hardly seen. Run longer.",
    );
  }
  const converged = problems.length === 0;
  if (walkers.deviates > SUSPICIOUS) {
    problems.push(
      "The walkers disagree by more than their errors allow: some may be stuck, or in another phase. Run longer, or try another --start.",
    );
  }
  if (isDrifting(chains, reblocking) || isDrifting(chainsOf(series, Column.Potential, Column.Weight))) {
    problems.push(
      "The energy drifts: early blocks differ from late ones, as when a crystal melts. Run longer, or try another --start.",
    );
  }
  return { ...known, converged, problems, reliable: problems.length === 0 && canBeReliable(run.config) };
}
