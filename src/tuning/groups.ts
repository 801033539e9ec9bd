// Tunes the groups of `auto`.
import type { Kernel } from "../kernel/kernel.js";
import { hasSplines } from "../model/factors/list.js";
import { forecastSign } from "../physics/fermi-sea.js";
import { clamp, mean, range, sum } from "../support/arrays.js";
import { pow, square } from "../support/portable-math.js";
import { allocate, expectedSquare, type Allocation, type Candidate } from "./allocation.js";
import { closestGuide, guideWeight, measureGuide, overridden, setGuide, type Guide } from "./guide.js";
import { candidateAfter, fitSignForecast, setSignForecast, type SignForecast } from "./sign-forecast.js";
import { rounded } from "./rounded.js";
import type { Tuning } from "./tuning.js";
import { sweepsWithin } from "./work.js";

/** Sweeps between the pilot's candidates, and in each of its groups. */
const PILOT_SPACING = 8;
const PILOT_GROUP = 150;
/** The pilot stops when it knows the forecast's scale this well, or has used about this many seconds. */
const SCALE_PRECISION = 0.1;
const PILOT_SECONDS = 0.6;
/**
 * A typical group has `length` times the sweeps that its sign alone would ask, and `extra` more; `travel` is the share
 * of its sweeps that is spent on moving R; and `doubt` is the share of ⟨Ω²⟩ that is added to every forecast, which bounds
 * the weights. With good correlations the energy's noise is the shadows' and not R's, and the atoms' sweeps are dear.
 * Their control variates leave noise at the nodes, which so need more groups and shorter ones.
 */
const SIMPLE = { length: 1, extra: 0, travel: 0.35, doubt: 0.2 };
const OPTIMIZED = { length: 2, extra: 50, travel: 0.12, doubt: 0.5 };
const FEWEST_TRAVEL_SWEEPS = 6;

function proportionsOf({ config }: Kernel): typeof SIMPLE {
  return hasSplines(config) ? OPTIMIZED : SIMPLE;
}

function nextCandidate(kernel: Kernel, signForecast: SignForecast): Candidate {
  kernel.operations.recompute();
  return candidateAfter(kernel, PILOT_SPACING, signForecast);
}

/** The mean square of the forecast over R, as it would be without the guide. */
function meanSquare(guide: Guide, candidates: readonly Candidate[]): number {
  const weights = candidates.map(({ logDeterminant }) => guideWeight(guide, logDeterminant));
  return Math.max(
    sum(candidates.map(({ forecast }, index) => weights[index] * square(forecast))) / sum(weights),
    1e-200,
  );
}

function surveyForGuide(kernel: Kernel, signForecast: SignForecast): { guide: Guide; forecastSquared: number } {
  const first = measureGuide(kernel);
  setGuide(kernel, first);
  const candidates = range(sweepsWithin(0.002, kernel.config, 12, 300), () => nextCandidate(kernel, signForecast));
  const forecastSquared = meanSquare(first, candidates);
  const wanted = candidates.map(({ forecast, logDeterminant }) => ({
    logDeterminant,
    wanted: pow(square(forecast) / forecastSquared + proportionsOf(kernel).doubt, 1.5),
  }));
  return { guide: overridden(closestGuide(first, wanted), kernel), forecastSquared };
}

/** Runs groups on the more promising candidates, to find the forecast's scale and the shadows' pace. */
function calibrate(
  kernel: Kernel,
  signForecast: SignForecast,
  forecastSquared: number,
): { candidates: Candidate[]; scale: number; signTime: number } {
  const { operations, config } = kernel;
  const mostSweeps = sweepsWithin(PILOT_SECONDS, config, 12 * PILOT_GROUP, 2e5);
  const candidates: Candidate[] = [];
  let [groups, forecasts, products, differences] = [0, 0, 0, 0];
  const signTime = (): number => (PILOT_GROUP * differences) / (2 * Math.max(groups, 1));
  const scaleError = (): number => Math.sqrt(signTime() / (2 * PILOT_GROUP * forecasts));
  const isDone = (): boolean => groups >= 64 && scaleError() <= (SCALE_PRECISION * products) / forecasts;
  while (!isDone() && 2 * PILOT_GROUP * groups + 4 * PILOT_SPACING * candidates.length < mostSweeps) {
    const candidate = nextCandidate(kernel, signForecast);
    candidates.push(candidate);
    if (groups > 0 && square(candidate.forecast) < forecasts / groups / 2) continue;
    operations.measure(PILOT_GROUP, 1);
    const [[left, right], across] = [0, 1].map((part) =>
      [0, 1].map((side) => operations.groupWeight(side, part) / PILOT_GROUP),
    );
    groups++;
    forecasts += square(candidate.forecast) + 1e-200;
    products += (candidate.forecast * (left + right)) / 2;
    differences += square(left - right) + square(across[0] - across[1]);
  }
  // Where the pilot cannot tell, the general forecast of the sign decides.
  const [measured, error] = [Math.max(products / forecasts, 0), scaleError()];
  const scale = clamp(Math.sqrt(forecastSign(config) / forecastSquared), measured - error, measured + error);
  return { candidates, scale: Math.max(scale, 1e-30), signTime: Math.max(signTime(), 1) };
}

/** Tunes what `auto` does for the FSWF: the guide, the forecast of Ω(R), and the groups that it earns. */
export function tuneGroups(
  kernel: Kernel,
): Required<Pick<Tuning, "guide" | "adaptive">> & { groupSize: number; groupSpacing: number } {
  const { config } = kernel;
  const { length, extra, travel, doubt } = proportionsOf(kernel);
  const signForecast = fitSignForecast(kernel);
  setSignForecast(kernel, signForecast);
  const { guide, forecastSquared } = surveyForGuide(kernel, signForecast);
  setGuide(kernel, guide);
  const { candidates, scale, signTime } = calibrate(kernel, signForecast, forecastSquared);
  const forecast = { scale, doubt: scale * Math.sqrt(doubt * forecastSquared) };

  // Candidates get groups as |Ω|³, so the mean group is as long as the one for this Ω².
  const shares = (power: number): number =>
    sum(
      candidates.map(
        (candidate) => guideWeight(guide, candidate.logDeterminant) * pow(expectedSquare(forecast, candidate), power),
      ),
    );
  const typicalSquare = shares(1.5) / shares(0.5);
  const longest = sweepsWithin(0.5, config, 100, 1e6);
  // The optimum is flat around M Ω² = 2t, and its short side has the lighter tails.
  const groupSize =
    config.groupSize ??
    Math.round(rounded(clamp((length * (1.25 * signTime + 3)) / typicalSquare + extra, 1, longest)));
  const groupSpacing =
    config.groupSpacing ?? Math.round(rounded(clamp((travel * 2 * groupSize) / 3, FEWEST_TRAVEL_SWEEPS, 1e5)));
  const candidateSpacing = Math.round(Math.sqrt(groupSpacing));
  const allocation: Allocation = {
    ...forecast,
    signTime,
    effort: groupSize * typicalSquare,
    longestGroup: Math.max(longest, groupSize),
    candidateSpacing,
    eagerness: 1,
  };
  const allocations = (): ReturnType<typeof allocate>[] =>
    candidates.map((candidate) => allocate(allocation, guide, candidate));
  for (let pass = 0; pass < 4; pass++) {
    allocation.eagerness *= candidateSpacing / groupSpacing / mean(allocations().map(({ probability }) => probability));
  }
  return { guide, groupSize, groupSpacing, adaptive: { signForecast, allocation } };
}
