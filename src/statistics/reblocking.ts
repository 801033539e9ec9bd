// The error of a ratio, by reblocking.
import { sum } from "../support/arrays.js";
import { pow, square } from "../support/portable-math.js";
import { fitOf, leveragesOf, mergeBlocks, ratioOf, residuals, type Chain, type Estimate } from "./ratio.js";
import { isStratified } from "./strata.js";

/** Fewer blocks than this leave the error itself too uncertain to call a plateau. */
const FEWEST_BLOCKS = 16;
/** An error this far below the mean is rounding: the estimate is exact. */
export const ROUNDING = 1e-12;
/** Longer blocks refute a plateau from this many standard deviations on. */
const STILL_RISING = 3;

/** The ratio's error if blocks of one length were independent. */
export interface BlockingLevel {
  blockLength: number;
  blocks: number;
  error: number;
  /** The standard error of `error`, to first order in each block's influence. */
  errorOfError: number;
}

export interface Reblocking extends Estimate {
  levels: BlockingLevel[];
  /** The level that gives `error`, unless strata scatter more than that. */
  chosen: BlockingLevel;
  errorOfError: number;
  plateau: boolean;
  /** No sample differs from the mean. */
  exact: boolean;
}

/** A chain's blocks: their residuals r, and their shares v of the total weight. */
interface Blocks {
  r: Float64Array;
  v: Float64Array;
}

function sumOver(all: readonly Blocks[], term: (r: number, v: number) => number): number {
  let total = 0;
  for (const { r, v } of all) for (let block = 0; block < r.length; block++) total += term(r[block], v[block]);
  return total;
}

/** The residuals sum to zero in each of so many pools. */
function measureLevel(blockLength: number, all: readonly Blocks[], pools: number): BlockingLevel {
  const blocks = sum(all.map(({ r }) => r.length));
  const second = sumOver(all, square);
  if (blocks <= pools || second === 0) return { blockLength, blocks, error: 0, errorOfError: 0 };
  const error = Math.sqrt((second * blocks) / (blocks - pools));
  // A block moves ln(error) through its own square, the total weight, and the ratio that all residuals refer to.
  // With a small sign, the last two count most. The influences sum to ½ − 1 − 0.
  const slope = sumOver(all, (r, v) => r * v) / second;
  const spread = sumOver(all, (r, v) => square(square(r) / (2 * second) - v - slope * r + 0.5 / blocks));
  return { blockLength, blocks, error, errorOfError: error * Math.sqrt(Math.max(spread, 0.5 / (blocks - pools))) };
}

/** The error against block length, doubling from the longest that any chain has, down to two blocks. */
export function blockingLevels(chains: readonly Chain[]): BlockingLevel[] {
  const merged = ({ r, v }: Blocks, count: number): Blocks => ({ r: mergeBlocks(r, count), v: mergeBlocks(v, count) });
  const leverages = leveragesOf(chains);
  const pools = isStratified(chains) ? chains.length : 1;
  let blockLength = Math.max(...chains.map((chain) => chain.blockLength));
  let all = residuals(chains).map((r, index) =>
    merged(
      { r, v: chains[index].denominator.map((value) => value * leverages[index]) },
      blockLength / chains[index].blockLength,
    ),
  );
  const levels: BlockingLevel[] = [];
  for (; ; blockLength *= 2) {
    const level = measureLevel(blockLength, all, pools);
    if (level.blocks <= pools && levels.length > 0) return levels;
    levels.push(level);
    if (level.blocks <= chains.length) return levels;
    all = all.map((blocks) => merged(blocks, 2));
  }
}

/** How far the error at longer blocks exceeds a level's: Fisher's F, as a normal deviate after Paulson. */
function rise(level: BlockingLevel, longer: BlockingLevel): number {
  const [between, within] = [longer.blocks - 1, level.blocks - longer.blocks];
  if (within <= 0) return 0;
  const share = Math.min((square(longer.error / level.error) * between) / (level.blocks - 1), 1 - 1e-9);
  const root = pow((share * within) / ((1 - share) * between), 1 / 3);
  const [a, b] = [2 / (9 * between), 2 / (9 * within)];
  return ((1 - b) * root - (1 - a)) / Math.sqrt(a + b * square(root));
}

/**
 * The ratio of sums, with the error at the shortest block length B for which B³ > 2n (σ_B/σ_1)⁴,
 * for n samples: the criterion of Lee et al., Phys. Rev. E 83, 066706, as pyblock has it.
 * σ_1 is the error if samples were independent. If it is not known, the shortest blocks stand in for samples.
 * The criterion assumes one autocorrelation time, so a level is passed over if longer blocks show a second.
 */
function reblockWithin(chains: readonly Chain[], independentError?: number): Reblocking {
  const mean = ratioOf(chains);
  const levels = blockingLevels(chains);
  const [first] = levels;
  const unit = independentError === undefined ? first.blockLength : 1;
  const count = sum(chains.map((chain) => chain.samples)) / unit;
  const isLongEnough = ({ blockLength, blocks, error }: BlockingLevel): boolean => {
    const length = blockLength / unit;
    const inflation = square(error / (independentError ?? first.error));
    // Whole chains are independent, however long their memory.
    return (
      blocks >= FEWEST_BLOCKS && (blocks === chains.length || length * length * length > 2 * count * square(inflation))
    );
  };
  const exact = first.blocks >= FEWEST_BLOCKS && first.error <= ROUNDING * Math.abs(mean);
  const isLevel = (level: BlockingLevel): boolean => !levels.some((longer) => rise(level, longer) > STILL_RISING);
  const onPlateau = exact ? first : levels.filter(isLongEnough).find(isLevel);
  const chosen = onPlateau ?? levels.find(isLongEnough) ?? mostCautious(levels);
  return {
    mean,
    error: chosen.error,
    errorOfError: chosen.errorOfError,
    levels,
    chosen,
    plateau: onPlateau !== undefined,
    exact,
  };
}

/**
 * The scatter of strata gives the whole error, as that of independent chains does, but is itself uncertain. The error
 * within them is sharper, and a lower limit.
 */
export function reblock(chains: readonly Chain[], independentError?: number): Reblocking {
  const within = reblockWithin(chains, independentError);
  if (!isStratified(chains)) return within;
  const { error, freedom, controlError } = fitOf(chains);
  return {
    ...within,
    error: Math.sqrt(square(Math.max(within.error, error)) + square(controlError)),
    errorOfError: error > within.error ? error / Math.sqrt(2 * freedom) : within.errorOfError,
    plateau: within.plateau || chains.length >= FEWEST_BLOCKS,
  };
}

/**
 * For chains that are known to have a weak but slow second memory under their fast noise. It lifts the error too gently to be
 * told from a plateau in one run. So the error is raised to that of the longest blocks of which there are enough.
 */
export function withSlowMemory(reblocking: Reblocking): Reblocking {
  const longer = reblocking.levels.findLast(({ blocks }) => blocks >= 2 * FEWEST_BLOCKS);
  if (reblocking.exact || !longer || longer.error <= reblocking.error) return reblocking;
  return { ...reblocking, error: longer.error, errorOfError: longer.errorOfError };
}

/** With no plateau: the largest error among the levels that have a few blocks. */
function mostCautious(levels: readonly BlockingLevel[]): BlockingLevel {
  return levels.reduce((best, level) => (level.blocks >= 4 && level.error > best.error ? level : best));
}

export function estimate(chains: readonly Chain[]): Estimate {
  const { mean, error } = reblock(chains);
  return { mean, error };
}
