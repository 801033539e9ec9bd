// The charts of one run.
import { knownEnergies } from "../physics/known-energies.js";
import type { Quoted } from "../run/result/paper-values.js";
import type { Result } from "../run/result/result.js";
import { curveOf } from "../statistics/curves.js";
import { describeQuoted } from "../studies/sheet.js";
import type { Axis, Chart, ChartPoint, ChartSeries } from "../support/chart.js";
import {
  correlationChart,
  curveSeries,
  densityMatrixChart,
  dispersionChart,
  momentumChart,
  pairChart,
  structureChart,
} from "./observable-charts.js";

export const ENERGY_AXIS: Axis = { label: "Energy (K per atom)" };
/** Levels with fewer blocks say next to nothing about the error. */
const FEWEST_BLOCKS = 4;
/** Over the last error: the largest that a chart of a run's course shows. */
const DWARFING = 4;

function doubt(result?: Result): string | undefined {
  if (!result || result.reliable) return undefined;
  return result.diagnostics.signResolved ? "Not reliable" : "Noise: the sign is not resolved";
}

/** One value, with its error band, across the span of some points. */
function level(name: string, { mean, error }: Quoted, across: readonly ChartPoint[]): ChartSeries {
  const xs = across.map(({ x }) => Number(x));
  const ends = xs.length > 0 ? [Math.min(...xs), Math.max(...xs)] : [];
  return { name, style: "dashed", points: ends.map((x) => ({ x, y: mean, error })) };
}

/** The experiment, the exact energy and the paper's, where they are known. */
export function referenceLines(
  result: Pick<Result, "config"> | undefined,
  across: readonly ChartPoint[],
): ChartSeries[] {
  return result
    ? knownEnergies(result.config).map(([name, energy]) => level(`${name}: ${describeQuoted(energy)}`, energy, across))
    : [];
}

/** Without the first points, whose errors would dwarf the rest. */
export function settled(series: ChartSeries): ChartSeries {
  const last = series.points.at(-1)?.error ?? 0;
  return {
    ...series,
    points: series.points.slice(series.points.findLastIndex(({ error = 0 }) => error > DWARFING * last) + 1),
  };
}

function convergenceChart(result?: Result): Chart {
  const points = (result?.diagnostics.convergence ?? []).map(({ sweeps, mean, error }) => ({
    x: sweeps,
    y: mean,
    error,
  }));
  const course = settled({ name: "this run, ± 1 standard error", style: "line", points });
  return {
    title: "Energy as the run goes on",
    x: { label: "Sweeps" },
    y: ENERGY_AXIS,
    series: [course, ...referenceLines(result, course.points)],
  };
}

function blockingChart(result?: Result): Chart {
  const levels = (result?.diagnostics.blocking ?? []).filter(({ blocks }) => blocks >= FEWEST_BLOCKS);
  const points = levels.map(({ blockLength, error, errorOfError }) => ({
    x: blockLength,
    y: error,
    error: errorOfError,
  }));
  const taken = result?.diagnostics.blocking.find(({ blockLength }) => blockLength === result.diagnostics.blockLength);
  const top = Math.max(...points.map(({ y, error }) => y + error), 1e-6);
  return {
    title: "Blocking",
    x: { label: "Block length (samples)", log: true },
    y: { label: "Error of the energy (K)", domain: [0, 1.15 * top] },
    series: [
      { name: "estimate", style: "points", points },
      level("error taken", { mean: taken?.error ?? 0, error: 0 }, points),
    ],
  };
}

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
  gr: pairChart,
  sk: structureChart,
  obdm: densityMatrixChart,
  nk: momentumChart,
  fkt: correlationChart,
  dispersion: dispersionChart,
};

export type RunChartName = keyof typeof CHARTS;

/** Those that only some results have anything for. */
export const PROJECTION_CHARTS: readonly RunChartName[] = ["relaxation", "projection", "time-step"];
export const OBSERVABLE_CHARTS: readonly RunChartName[] = ["gr", "sk", "obdm", "nk", "fkt", "dispersion"];

export function hasPoints({ series }: Chart): boolean {
  return series.some(({ points }) => points.length > 0);
}

/** A chart of a run. With no result yet, it has a title and no points. */
export function runChart(name: RunChartName, result?: Result): Chart {
  return { ...CHARTS[name](result), note: doubt(result) };
}

/** Those of some charts that a result has anything for. */
export function runCharts(names: readonly RunChartName[], result?: Result): Chart[] {
  return names.map((name) => runChart(name, result)).filter(hasPoints);
}
