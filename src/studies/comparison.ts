// Turns the runs of a comparison into gains over the naive technique, and shows them as text, a table and charts.
import type { Result } from "../run/result/result.js";
import { describeSystem } from "../run/result/text.js";
import type { RunState } from "../run/state.js";
import type { Estimate } from "../statistics/ratio.js";
import type { Chart } from "../support/chart.js";
import type { DataTable } from "../support/csv.js";
import { RunError } from "../support/errors.js";
import {
  efficiencyOf,
  gainOver,
  resolvedEnergy,
  SIGNIFICANT_DEVIATIONS,
  significantSide,
  techniqueLabel,
  whyUnusable,
} from "./gain.js";
import { formatResultsTable, seriesFrom, toDataTable, type ResultsTable } from "./results-table.js";
import { structureCharts } from "./structure-charts.js";
import { mergeWarnings, resultOrReason } from "./study.js";

const VERDICTS = ["worse", "within noise", "better"] as const;

/** A technique's efficiency divided by that of the naive technique. */
export interface Gain extends Estimate {
  technique: string;
  verdict: (typeof VERDICTS)[number];
}

/** The outcome of a comparison. `compare --json` prints this. */
export interface Comparison {
  /** The words after "shadow-vmc" that repeat the comparison. */
  arguments: string[];
  /** The naive technique comes first. A technique that has no result yet is missing. */
  results: Result[];
  /** A technique has a gain only if its error bar and naive's can both be trusted. */
  gains: Gain[];
  warnings: string[];
}

function naiveResultIn(results: readonly Result[]): Result | undefined {
  return results.find(({ config }) => config.technique === "naive");
}

function labelOf({ config }: Pick<Result, "config">): string {
  return techniqueLabel(config.technique);
}

/** Computes each technique's gain over naive, and judges whether it differs significantly from 1. */
export function gainsOf(results: readonly Result[]): Gain[] {
  const naive = naiveResultIn(results);
  return results.flatMap((result) => {
    const gain = result === naive ? undefined : gainOver(result, naive);
    return gain
      ? [{ technique: result.config.technique, ...gain, verdict: VERDICTS[significantSide(gain, 1) + 1] }]
      : [];
  });
}

/** Compares the runs as they stand. Throws a `RunError` if none has a result yet. */
export function comparisonOf(runs: readonly RunState[], commandWords: string[]): Comparison {
  const outcomes = runs.map(resultOrReason);
  const results = outcomes.filter((outcome) => typeof outcome !== "string");
  if (results.length === 0) throw new RunError(outcomes[0] as string);
  const warnings = mergeWarnings(
    outcomes.map((outcome, index) => [
      labelOf(runs[index]),
      typeof outcome === "string" ? [outcome] : outcome.warnings,
    ]),
  );
  return { arguments: commandWords, results, gains: gainsOf(results), warnings };
}

function comparisonColumns({ results, gains }: Comparison): ResultsTable {
  const gainOf = ({ config }: Result): Gain | undefined =>
    gains.find(({ technique }) => technique === config.technique);
  return [
    { name: "technique", cells: results.map(labelOf) },
    { name: "energy (K)", estimates: results.map(resolvedEnergy) },
    { name: "sign", estimates: results.map(({ sign }) => sign) },
    { name: "CPU (s)", cells: results.map(({ cpuSeconds }) => cpuSeconds) },
    { name: "efficiency (K⁻² s⁻¹)", estimates: results.map(efficiencyOf) },
    { name: "gain", estimates: results.map((result) => gainOver(result, naiveResultIn(results))) },
    { name: "verdict", cells: results.map((result) => gainOf(result)?.verdict ?? whyUnusable(result)) },
  ];
}

/** Returns the table for comparison.csv. */
export function comparisonTable(comparison: Comparison): DataTable {
  return toDataTable(comparisonColumns(comparison));
}

/** Returns the text that `compare` prints. */
export function describeComparison(comparison: Comparison): string {
  const [{ config }] = comparison.results;
  const naive = naiveResultIn(comparison.results);
  const legend = efficiencyOf(naive)
    ? `Gain: efficiency over naive's. Less than ${SIGNIFICANT_DEVIATIONS} of its errors from 1, it is within noise.`
    : `No gains, since naive gives no efficiency to compare with: ${whyUnusable(naive) || "it is exact"}.`;
  const table = formatResultsTable(
    comparisonColumns(comparison).filter(({ name }) => name !== "gain" || efficiencyOf(naive)),
  );
  return `${describeSystem(config)}; seed ${config.seed}\n\n${table}\n\n${legend}`;
}

/** Returns the charts, keyed by their files' names. A chart with nothing to show is left out. */
export function comparisonCharts({ results }: Comparison): Record<string, Chart> {
  const labels = results.map(labelOf);
  const x = { label: "Technique" };
  const unreliable = results.filter(({ reliable }) => !reliable).map(labelOf);
  const note = unreliable.length > 0 ? `Not reliable: ${unreliable.join(", ")}.` : undefined;
  const charts: Record<string, Chart> = {
    efficiency: {
      title: "Efficiency of each technique",
      x,
      y: { label: "Efficiency (K⁻² s⁻¹)", log: true },
      series: [seriesFrom("reliable runs", labels, results.map(efficiencyOf))],
    },
    energy: {
      title: "Energy by each technique",
      x,
      y: { label: "Energy (K per atom)" },
      series: [
        seriesFrom(
          "reliable runs",
          labels,
          results.map(({ reliable, energy }) => (reliable ? energy : undefined)),
        ),
      ],
    },
    ...structureCharts(results, labelOf),
  };
  return Object.fromEntries(
    Object.entries(charts)
      .filter(([, { series }]) => series.some(({ points }) => points.length > 0))
      .map(([name, chart]) => [name, { ...chart, note }]),
  );
}
