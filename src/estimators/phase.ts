// The phase that a run's atoms are found to be in, from the shares of them that have each kind of local order.
import { offsetOf, scalarColumns, type Column } from "../statistics/columns.js";
import { blockCount, columnTotal, columnValues, type Series } from "../statistics/series.js";
import { mean, range, sum } from "../support/arrays.js";
import { formatList } from "../support/format.js";
import { lacksPeak } from "../system/bragg-peaks.js";
import { sitesOfFrame, type Frame } from "../system/frame.js";
import { latticeNamed } from "../system/lattices.js";
import { LOCAL_PHASES, phasesAtRest, withoutVibrations, type LocalPhase } from "../system/local-order.js";
import type { System } from "../system/system.js";
import { arrayColumn, type Estimator, type Measured } from "./estimator.js";

export type Phase = LocalPhase | "mixed";
/** The share of the atoms that are in each phase. */
export type PhaseShares = Record<LocalPhase, number>;

/** What some frames say of the phases. */
export interface PhaseCensus {
  shares: PhaseShares;
  /** The shares rest on about this many independent regions. */
  regions: number;
  /** In this share of the frames the atoms form a whole crystal, but no longer on the sites that they started with. */
  rearranged: number;
  /** In this share the lattice that they started as is lost: it has rearranged, has melted, or has planes that have slipped. */
  lost: number;
}

/** Local order reaches over about this many atoms, so a larger frame has several independent regions. */
const ATOMS_PER_REGION = 60;
/** The atoms are in one phase if at least this share of them is. Fluctuations make up the rest, and are larger in a plane. */
const PURE_SHARE = { inSpace: 3 / 4, inPlane: 2 / 3 };
/** Up to this share of a soft crystal's atoms look liquid by chance. */
export const MAX_LIQUID_SHARE = 1 - PURE_SHARE.inSpace;
/** A share counts as short of a limit only if it is so by this many standard errors. */
const SHORT_BY_ERRORS = 2;

export function sharesFrom(shareOf: (phase: LocalPhase, index: number) => number): PhaseShares {
  return Object.fromEntries(LOCAL_PHASES.map((phase, index) => [phase, shareOf(phase, index)])) as PhaseShares;
}

function regionsIn(frames: number, atoms: number): number {
  return frames * Math.max(atoms / ATOMS_PER_REGION, 1);
}

/** hcp and fcc differ only in how their planes are stacked. */
const OTHER_STACKING: Partial<Record<string, LocalPhase>> = { hcp: "fcc", fcc: "hcp" };
/** One slip gives two planes the other stacking, which is at least this share of the atoms in a box of up to 12 planes. */
const SLIPPED_SHARE = 0.15;

/** In a plane, or with fewer atoms than this, one frame of a crystal can look melted or rearranged by chance. */
const ATOMS_TO_JUDGE_ONE_FRAME = 100;

/** This column counts the frames in which a crystal is lost. */
const LOST = "phase.lost";

function hasSlipped(shares: PhaseShares, { start }: System): boolean {
  const other = OTHER_STACKING[start.name];
  return other !== undefined && shares.liquid <= MAX_LIQUID_SHARE && shares[other] >= SLIPPED_SHARE;
}

function isLargeCrystal({ start, atoms, geometry }: System): boolean {
  return latticeNamed(start.name) !== undefined && geometry.dimensions === 3 && atoms >= ATOMS_TO_JUDGE_ONE_FRAME;
}

export function censusOfFrame(frame: Frame, system: System): PhaseCensus {
  const atRest = withoutVibrations(frame);
  const phases = phasesAtRest(atRest);
  const shares = sharesFrom((phase) => phases.filter((own) => own === phase).length / frame.atoms);
  const isRearranged = shares.liquid <= MAX_LIQUID_SHARE && lacksPeak(sitesOfFrame(atRest), system);
  return {
    shares,
    regions: regionsIn(1, frame.atoms),
    rearranged: Number(isRearranged),
    lost: Number(
      hasSlipped(shares, system) || (isLargeCrystal(system) && (isRearranged || shares.liquid >= PURE_SHARE.inSpace)),
    ),
  };
}

/** Sums the shares over the frames that the chain visits, whatever their weights. A frame's shares add up to 1. */
export function phaseSums({ system, hasOwnShadows }: Measured): Estimator {
  // In a plane a frame is cheaper to judge, and says less. A crystal of shadows is measured in a wrong state until an accident is seen.
  const isWatchedClosely = system.geometry.dimensions === 2 || (hasOwnShadows && isLargeCrystal(system));
  return {
    sweepsApart: isWatchedClosely ? 1600 : 6400,
    describesChain: true,
    columns: (): Column[] => [
      arrayColumn("phase", LOCAL_PHASES.length, 0),
      ...scalarColumns(0, "phase.rearranged", LOST),
    ],
    observe(frame) {
      const { shares, rearranged, lost } = censusOfFrame(frame, system);
      return [...Object.values(shares), rearranged, lost];
    },
  };
}

/** A crystal is long-lived if it has been lost in no more than one of this many frames. */
const FRAMES_PER_LOSS = 20;

/**
 * Tells whether a walker has just left its crystal by a rare accident. A slip counts as one, and so does any loss of a long-lived
 * crystal. `latest` has the sums of its last samples, which `series` already holds.
 */
export function hasLeftCrystal(latest: Float64Array, series: Series, system: System): boolean {
  const { columns } = series;
  if (!columns.some(({ name }) => name === LOST) || latest[offsetOf(columns, LOST)] === 0) return false;
  const sums = LOCAL_PHASES.map((_, index) => latest[offsetOf(columns, ["phase", index])]);
  const frames = sum(phaseHistory(series).flatMap((block) => block.sums));
  return (
    hasSlipped(
      sharesFrom((_, index) => sums[index] / sum(sums)),
      system,
    ) || FRAMES_PER_LOSS * columnTotal([series], LOST) <= frames
  );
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
  const frames = sum(totals);
  const shareOf = (column: string): number => {
    const counts = columnValues(series, column);
    return sum(late.map(({ block }) => counts[block])) / frames;
  };
  return {
    shares: sharesFrom((_, index) => totals[index] / frames),
    regions: regionsIn(frames, atoms),
    rearranged: shareOf("phase.rearranged"),
    lost: shareOf(LOST),
  };
}

export function meanShares(all: readonly PhaseShares[]): PhaseShares {
  return sharesFrom((phase) => mean(all.map((shares) => shares[phase])));
}

export function pooledCensus(all: readonly PhaseCensus[]): PhaseCensus {
  return {
    shares: meanShares(all.map(({ shares }) => shares)),
    regions: sum(all.map(({ regions }) => regions)),
    rearranged: mean(all.map(({ rearranged }) => rearranged)),
    lost: mean(all.map(({ lost }) => lost)),
  };
}

function chanceOfShare(share: number, regions: number): number {
  return SHORT_BY_ERRORS * Math.sqrt((share * (1 - share)) / regions);
}

function pureShareOf(shares: PhaseShares): number {
  return shares.triangular > 0 ? PURE_SHARE.inPlane : PURE_SHARE.inSpace;
}

/** Tells whether a phase's share is below a limit by more than the chance of which regions were seen. */
export function isSurelyBelow({ shares, regions }: PhaseCensus, phase: LocalPhase, limit: number): boolean {
  return shares[phase] < limit - chanceOfShare(limit, regions);
}

/** Tells whether surely more of a crystal's atoms are liquid than its fluctuations explain. */
export function isPartlyLiquid({ shares, regions }: PhaseCensus): boolean {
  const pure = pureShareOf(shares);
  return 1 - shares.liquid < pure - chanceOfShare(pure, regions);
}

/** Names the commonest phase, unless it has no majority or surely less than a pure phase's share. */
export function phaseOf(census: PhaseCensus): Phase {
  const commonest = LOCAL_PHASES.find((phase) => census.shares[phase] > 1 / 2);
  return commonest && !isSurelyBelow(census, commonest, pureShareOf(census.shares)) ? commonest : "mixed";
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
