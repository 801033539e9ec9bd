// Has the sign been measured?
import type { Config } from "../../config/schema.js";
import { hasSplines } from "../../model/factors/list.js";
import { forecastSign } from "../../physics/fermi-sea.js";
import { hasSignProblem, spinCounts } from "../../physics/helium.js";
import { twistOf } from "../../physics/twists.js";
import { isResolved } from "../../statistics/curves.js";
import { RESOLVED } from "../../statistics/ratio.js";
import { totalOf } from "../../statistics/series.js";
import { isStratified, poolsOf } from "../../statistics/strata.js";
import { clamp } from "../../support/arrays.js";
import { formatEstimate, formatForecast } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import { relativeVariance } from "../../tuning/tuning.js";
import type { Evidence } from "./evidence.js";

function autoAdvice({ run }: Evidence): string {
  return run.config.technique === "auto" ? "" : " --technique auto needs far less.";
}

/** The optimised FSWF has a stiffer spring, whose sign is many times as large. That is worth more than any longer run. */
export function correlationsAdvice(config: Config): string[] {
  const helps = config.wavefunction === "fswf" && !hasSplines(config) && config.potential !== "none";
  return helps ? ["Give --correlations optimized, whose sign is far larger and whose energy is lower."] : [];
}

export function isSignResolved({ run, series, energy, sign }: Evidence): boolean {
  // A short run of a signed wave function may not have met the other sign yet.
  const isMeasured = energy.reblocking.plateau || !hasSignProblem(run.config) || sign.error > 0;
  return isMeasured && isResolved(series, "Weight");
}

/** The CPU time at which the sign would be twice as sharp as it has to be. */
export function timeToResolve({ run: { config, tuning }, series, sign, cpuSeconds }: Evidence): number {
  // An unresolved sign is mostly noise, so its forecast stands in for it, as far as the measurement allows.
  const forecast = hasSignProblem(config) ? forecastSign(config) : sign.error;
  const likely = clamp(forecast, sign.mean - 2 * sign.error, Math.max(sign.mean, 0) + 2 * sign.error);
  const measured = likely > 0 ? square(sign.error / likely) : 0;
  // A run of a few long groups, or none, has not seen its own variance; the pilot has a model of it.
  const modelled = tuning ? relativeVariance(tuning) / totalOf(series, "Samples") : 0;
  return cpuSeconds * Math.max(2, poolsOf(series).length * square(2 * RESOLVED) * Math.max(measured, modelled));
}

export function unresolvedSign(evidence: Evidence): string {
  const where = isStratified(evidence.series) ? " at every twist" : "";
  const advice = correlationsAdvice(evidence.run.config);
  return [
    `The average sign, ${formatEstimate(evidence.sign)}, is not resolved from zero${where}, so the energy means nothing yet.`,
    ...advice.map((sentence) => `${sentence} Or else run longer.`),
    `That takes ${formatForecast(timeToResolve(evidence))} of CPU time.${autoAdvice(evidence)}`,
  ].join(" ");
}

/** The share of negative weights must be resolved too. That takes as many spells of them as its precision squared. */
export function checkSignChanges(evidence: Evidence): string[] {
  const { run, sign } = evidence;
  // Where groups are selected, the noise of that hides a sign near 1; and their redrawn shadows cross nodes freely.
  // A phase changes at every move.
  if (
    !hasSignProblem(run.config) ||
    Math.max(...spinCounts(run.config)) < 2 ||
    run.plan.adaptive ||
    twistOf(run.config)
  )
    return [];
  const spells = sign.error > 1e-12 ? square((1 - sign.mean) / sign.error) : 0;
  if (spells >= square(RESOLVED)) return [];
  const seen =
    spells === 0 ? "no negative weight" : `only about ${Math.ceil(spells)} independent spells of negative weight`;
  const factor = Math.ceil((2 * square(RESOLVED)) / Math.max(spells, 1));
  return [
    `The sign changes too rarely to be measured yet: the run has met ${seen}. Run at least ${factor} times longer.${autoAdvice(evidence)}`,
  ];
}
