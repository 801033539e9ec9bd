// Builds the charts of one run, for the lab and the report.
import { knownEnergies } from "../physics/known-energies.js";
import type { Quoted } from "../physics/paper.js";
import type { Result } from "../run/result/result.js";
import { curveOf } from "../statistics/curves.js";
import { describeQuoted } from "../studies/sheet.js";
import type { Axis, Chart, ChartPoint, ChartSeries } from "../support/chart.js";
import {
  curveSeries,
  densityCorrelationChart,
  densityMatrixChart,
  dispersionChart,
  momentumChart,
  pairDistributionChart,
  structureFactorChart,
} from "./observable-charts.js";

export const ENERGY_AXIS: Axis = { label: "Energy (K per atom)" };
/** A level of the blocking analysis with fewer blocks than this says next to nothing about the error. */
const MIN_BLOCKS = 4;
/** A chart of a run's history leaves out the early points whose error is more than this many times the final one. */
const MAX_ERROR_RATIO = 4;

/** Returns the note that a chart carries if its result cannot be trusted. */
function reliabilityNote(result?: Result): string | undefined {
  if (!result || result.reliable) return undefined;
  return result.diagnostics.signResolved ? "Not reliable" : "Noise: the sign is not resolved";
}

/** Returns a horizontal line at one value, with its error band, that spans the x values of the given points. */
function level(name: string, { mean, error }: Quoted, across: readonly ChartPoint[]): ChartSeries {
  const xs = across.map(({ x }) => Number(x));
  const ends = xs.length > 0 ? [Math.min(...xs), Math.max(...xs)] : [];
  return { name, style: "dashed", points: ends.map((x) => ({ x, y: mean, error })) };
}

/**
 * Returns lines across the given points at the measured energy, the exact one and the paper's, where they are known.
 */
export function referenceLines(
  result: Pick<Result, "config"> | undefined,
  across: readonly ChartPoint[],
): ChartSeries[] {
  return result
    ? knownEnergies(result.config).map(([name, energy]) => level(`${name}: ${describeQuoted(energy)}`, energy, across))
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
      level("error taken", { mean: chosenLevel?.error ?? 0, error: 0 }, points),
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
      ...(result ? [level("all together", result.energy, points)] : []),
    ],
  };
}

function relaxationChart(result?: Result): Chart {
  const relaxation = result?.diagnostics.relaxation;
  const falling = curveSeries("equilibration", "points", relaxation?.time, relaxation);
  return {
    title: "In imaginary time",
    x: { label: "Imaginary time (K⁻¹)", log: true },
    y: ENERGY_AXIS,
    series: [...falling, ...(result ? falling.map(({ points }) => level("result", result.energy, points)) : [])],
  };
}

function timeStepChart(result?: Result): Chart {
  const points = (result?.timeSteps ?? []).map(({ timeStep, energy }) => ({
    x: timeStep,
    y: energy.mean,
    error: energy.error,
  }));
  const limit =
    result?.config.method === "dmc" && points.length > 1
      ? curveSeries("extrapolated", "points", [0], curveOf([result.energy]))
      : [];
  return {
    title: "By time step",
    x: { label: "Time step (K⁻¹)" },
    y: ENERGY_AXIS,
    series: [{ name: "each step", style: "points", points }, ...limit],
  };
}

function projectionChart(result?: Result): Chart {
  const projections = result?.projections ?? [];
  const energies = curveOf(projections.map(({ energy }) => energy));
  return {
    title: "By projection time",
    x: { label: "Projection time (K⁻¹)" },
    y: ENERGY_AXIS,
    series: curveSeries(
      "each path",
      "points",
      projections.map(({ projectionTime }) => projectionTime),
      energies,
    ),
  };
}

const CHARTS = {
  relaxation: relaxationChart,
  projection: projectionChart,
  "time-step": timeStepChart,
  energy: convergenceChart,
  blocking: blockingChart,
  walkers: walkersChart,
  gr: pairDistributionChart,
  sk: structureFactorChart,
  obdm: densityMatrixChart,
  nk: momentumChart,
  fkt: densityCorrelationChart,
  dispersion: dispersionChart,
};

export type RunChartName = keyof typeof CHARTS;

/** The charts in these two lists have points only for some methods, or if their observable was measured. */
export const PROJECTION_CHARTS: readonly RunChartName[] = ["relaxation", "projection", "time-step"];
export const OBSERVABLE_CHARTS: readonly RunChartName[] = ["gr", "sk", "obdm", "nk", "fkt", "dispersion"];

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
