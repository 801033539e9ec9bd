// Builds the charts of one run, for the lab and the report.
import { METHOD_CHARTS } from "../methods/index.js";
import { knownEnergies } from "../run/result/known-energies.js";
import type { Result } from "../run/result/result.js";
import { describeQuoted } from "../studies/results-table.js";
import { ENERGY_AXIS, levelSeries, type Chart, type ChartPoint, type ChartSeries } from "../support/chart.js";
import {
  densityCorrelationChart,
  densityMatrixChart,
  dispersionChart,
  momentumChart,
  pairDistributionChart,
  profileChart,
  structureFactorChart,
} from "./observable-charts.js";

/** A level of the blocking analysis with fewer blocks than this says next to nothing about the error. */
const MIN_BLOCKS = 4;
/** A chart of a run's history leaves out the early points whose error is more than this many times the final one. */
const MAX_ERROR_RATIO = 4;

/** Returns the note that a chart carries if its result cannot be trusted. */
function reliabilityNote(result?: Result): string | undefined {
  if (!result || result.reliable) return undefined;
  return result.diagnostics.signResolved ? "Not reliable" : "Noise: the sign is not resolved";
}

/** Returns lines across the points at the measured energy, the exact one and the paper's, where they are known. */
export function referenceLines(
  result: Pick<Result, "config"> | undefined,
  across: readonly ChartPoint[],
): ChartSeries[] {
  return result
    ? knownEnergies(result.config).map(([name, energy]) =>
        levelSeries(`${name}: ${describeQuoted(energy)}`, energy, across),
      )
    : [];
}

/** Drops the first points of a series, whose errors would dwarf the rest. */
export function withoutNoisyStart(series: ChartSeries): ChartSeries {
  const finalError = series.points.at(-1)?.error ?? 0;
  return {
    ...series,
    points: series.points.slice(
      series.points.findLastIndex(({ error = 0 }) => error > MAX_ERROR_RATIO * finalError) + 1,
    ),
  };
}

/** Charts the running mean of the energy against the number of sweeps. */
function convergenceChart(result?: Result): Chart {
  const points = (result?.diagnostics.convergence ?? []).map(({ sweeps, mean, error }) => ({
    x: sweeps,
    y: mean,
    error,
  }));
  const history = withoutNoisyStart({ name: "this run, ± 1 standard error", style: "line", points });
  return {
    title: "Energy as the run goes on",
    x: { label: "Sweeps" },
    y: ENERGY_AXIS,
    series: [history, ...referenceLines(result, history.points)],
  };
}

/** Charts the energy's error against the length of the blocks. It levels off once they are independent. */
function blockingChart(result?: Result): Chart {
  const levels = (result?.diagnostics.blocking ?? []).filter(({ blocks }) => blocks >= MIN_BLOCKS);
  const points = levels.map(({ blockLength, error, errorOfError }) => ({
    x: blockLength,
    y: error,
    error: errorOfError,
  }));
  const chosenLevel = result?.diagnostics.blocking.find(
    ({ blockLength }) => blockLength === result.diagnostics.blockLength,
  );
  const top = Math.max(...points.map(({ y, error }) => y + error), 1e-6);
  return {
    title: "Blocking",
    x: { label: "Block length (samples)", log: true },
    y: { label: "Error of the energy (K)", domain: [0, 1.15 * top] },
    series: [
      { name: "estimate", style: "points", points },
      levelSeries("error taken", { mean: chosenLevel?.error ?? 0, error: 0 }, points),
    ],
  };
}

/** Charts each walker's own energy beside that of the whole run. */
function walkersChart(result?: Result): Chart {
  const points = (result?.diagnostics.walkers ?? []).map(({ mean, error }, index) => ({
    x: index + 1,
    y: mean,
    error,
  }));
  return {
    title: "Agreement between walkers",
    x: { label: "Walker" },
    y: ENERGY_AXIS,
    series: [
      { name: "each walker", style: "points", points },
      ...(result ? [levelSeries("all together", result.energy, points)] : []),
    ],
  };
}

const CHARTS = {
  ...METHOD_CHARTS,
  energy: convergenceChart,
  blocking: blockingChart,
  walkers: walkersChart,
  profile: profileChart,
  gr: pairDistributionChart,
  sk: structureFactorChart,
  obdm: densityMatrixChart,
  nk: momentumChart,
  fkt: densityCorrelationChart,
  dispersion: dispersionChart,
};

export type RunChartName = keyof typeof CHARTS;

/** The charts in these two lists have points only for some methods, or if their observable was measured. */
export const PROJECTION_CHARTS: readonly RunChartName[] = Object.keys(METHOD_CHARTS) as RunChartName[];
export const OBSERVABLE_CHARTS: readonly RunChartName[] = ["profile", "gr", "sk", "obdm", "nk", "fkt", "dispersion"];

export function hasPoints({ series }: Chart): boolean {
  return series.some(({ points }) => points.length > 0);
}

/** Builds one chart of a run. Without a result, it has its title and axes but no points. */
export function runChart(name: RunChartName, result?: Result): Chart {
  return { ...CHARTS[name](result), note: reliabilityNote(result) };
}

/** Builds the named charts, and leaves out those that have no points. */
export function runCharts(names: readonly RunChartName[], result?: Result): Chart[] {
  return names.map((name) => runChart(name, result)).filter(hasPoints);
}
