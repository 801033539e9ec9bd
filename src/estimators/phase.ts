// The phase that a run's atoms are found to be in, from the shares of them that have each kind of local order.
import type { Column } from "../statistics/columns.js";
import { blockCount, columnValues, type Series } from "../statistics/series.js";
import { mean, range, sum } from "../support/arrays.js";
import { formatList } from "../support/format.js";
import type { Frame } from "../system/frame.js";
import { LOCAL_PHASES, localPhases, type LocalPhase } from "../system/local-order.js";
import { arrayColumn, type Estimator, type Measured } from "./estimator.js";

export type Phase = LocalPhase | "mixed";
/** The share of the atoms that are in each phase. */
export type PhaseShares = Record<LocalPhase, number>;

/** What some frames say of the phases. */
export interface PhaseCensus {
  shares: PhaseShares;
  /** The shares rest on about this many independent regions. */
  regions: number;
}

/** Local order reaches over about this many atoms, so a larger frame has several independent regions. */
const ATOMS_PER_REGION = 60;
/** The atoms are in one phase if at least this share of them is. Fluctuations make up the rest, and are larger in a plane. */
const PURE_SHARE = { inSpace: 3 / 4, inPlane: 2 / 3 };
/** A share counts as short of a limit only if it is so by this many standard errors. */
const SHORT_BY_ERRORS = 2;

export function sharesFrom(shareOf: (phase: LocalPhase, index: number) => number): PhaseShares {
  return Object.fromEntries(LOCAL_PHASES.map((phase, index) => [phase, shareOf(phase, index)])) as PhaseShares;
}

function regionsIn(frames: number, atoms: number): number {
  return frames * Math.max(atoms / ATOMS_PER_REGION, 1);
}

export function censusOfFrame(frame: Frame): PhaseCensus {
  const phases = localPhases(frame);
  const shares = sharesFrom((phase) => phases.filter((own) => own === phase).length / frame.atoms);
  return { shares, regions: regionsIn(1, frame.atoms) };
}

/** Sums the shares over the frames that the chain visits, whatever their weights. A frame's shares add up to 1. */
export function phaseSums({ system }: Measured): Estimator {
  return {
    // In a plane a frame is cheaper to judge, and says less.
    sweepsApart: system.geometry.dimensions === 2 ? 1600 : 6400,
    describesChain: true,
    columns: (): Column[] => [arrayColumn("phase", LOCAL_PHASES.length, 0)],
    observe: (frame) => Object.values(censusOfFrame(frame).shares),
  };
}

/** Lists the blocks in which a walker has measured its phases, each with its index and its sum for each phase. */
export function phaseHistory(series: Series): { block: number; sums: number[] }[] {
  if (!series.columns.some(({ name }) => name === "phase")) return [];
  const columns = LOCAL_PHASES.map((_, index) => columnValues(series, ["phase", index]));
  const all = range(blockCount(series), (block) => ({ block, sums: columns.map((column) => column[block]) }));
  return all.filter(({ sums }) => sum(sums) > 0);
}

/** Returns the census of the later half of a walker's history, if it has one. */
export function lateCensus(series: Series, atoms: number): PhaseCensus | undefined {
  const history = phaseHistory(series);
  if (history.length === 0) return undefined;
  // The first frames come more often than the rest, so the half is one of time.
  const late = history.filter(({ block }) => 2 * block >= history[history.length - 1].block);
  const totals = LOCAL_PHASES.map((_, index) => sum(late.map(({ sums }) => sums[index])));
  return { shares: sharesFrom((_, index) => totals[index] / sum(totals)), regions: regionsIn(sum(totals), atoms) };
}

export function meanShares(all: readonly PhaseShares[]): PhaseShares {
  return sharesFrom((phase) => mean(all.map((shares) => shares[phase])));
}

export function pooledCensus(all: readonly PhaseCensus[]): PhaseCensus {
  return { shares: meanShares(all.map(({ shares }) => shares)), regions: sum(all.map(({ regions }) => regions)) };
}

/** Tells whether a phase's share is below a limit by more than the chance of which regions were seen. */
export function isSurelyBelow({ shares, regions }: PhaseCensus, phase: LocalPhase, limit: number): boolean {
  return shares[phase] < limit - SHORT_BY_ERRORS * Math.sqrt((limit * (1 - limit)) / regions);
}

/** Names the commonest phase, unless it has no majority or surely less than a pure phase's share. */
export function phaseOf(census: PhaseCensus): Phase {
  const commonest = LOCAL_PHASES.find((phase) => census.shares[phase] > 1 / 2);
  const pure = census.shares.triangular > 0 ? PURE_SHARE.inPlane : PURE_SHARE.inSpace;
  return commonest && !isSurelyBelow(census, commonest, pure) ? commonest : "mixed";
}

/** A phase is named in a message if it has at least this share of the atoms. */
const NOTABLE_SHARE = 0.05;

/** Lists the shares in words, the largest first, as in "60% fcc and 38% liquid". */
export function describePhases(shares: PhaseShares): string {
  const notable = LOCAL_PHASES.filter((phase) => shares[phase] >= NOTABLE_SHARE).sort((a, b) => shares[b] - shares[a]);
  return formatList(
    notable.map((phase) => `${Math.round(100 * shares[phase])}% ${phase}`),
    "and",
  );
}
