// Techniques run side by side on one system.
import { describeSystem } from "../run/result/text.js";
import type { Result } from "../run/result/result.js";
import type { RunState } from "../run/state.js";
import type { Estimate } from "../statistics/ratio.js";
import type { Chart } from "../support/chart.js";
import type { DataTable } from "../support/csv.js";
import { RunError } from "../support/errors.js";
import { efficiencyOf, energyOf, gainOver, objectionTo, sideOf, SIGNIFICANT, techniqueLabel } from "./gain.js";
import { describeSheet, seriesFrom, sheetTable, type Sheet } from "./sheet.js";
import { structureCharts } from "./structure-charts.js";
import { resultOrReason } from "./time-sharing.js";

const VERDICTS = ["worse", "within noise", "better"] as const;

/** A technique's efficiency over naive's. */
export interface Gain extends Estimate {
  technique: string;
  verdict: (typeof VERDICTS)[number];
}

/** What `compare` prints under --json. */
export interface Comparison {
  /** The words after "shadow-vmc" that run it again. */
  arguments: string[];
  /** Naive first. A technique that has no result yet is missing. */
  results: Result[];
  /** Only where both error bars can be trusted. */
  gains: Gain[];
  warnings: string[];
}

function naiveOf(results: readonly Result[]): Result | undefined {
  return results.find(({ config }) => config.technique === "naive");
}

function labelOf({ config }: Pick<Result, "config">): string {
  return techniqueLabel(config.technique);
}

export function gainsOf(results: readonly Result[]): Gain[] {
  const naive = naiveOf(results);
  return results.flatMap((result) => {
    const gain = result === naive ? undefined : gainOver(result, naive);
    return gain ? [{ technique: result.config.technique, ...gain, verdict: VERDICTS[sideOf(gain, 1) + 1] }] : [];
  });
}

/** Each warning once, after the names of the runs that it is about. */
export function mergeWarnings(runs: readonly (readonly [name: string, warnings: readonly string[]])[]): string[] {
  return [...new Set(runs.flatMap(([, warnings]) => warnings))].map((warning) => {
    const names = runs.filter(([, warnings]) => warnings.includes(warning)).map(([name]) => name);
    return `${names.join(", ")}: ${warning}`;
  });
}

/** The comparison as the runs stand. Throws a `RunError` if none has a result yet. */
export function comparisonOf(runs: readonly RunState[], words: string[]): Comparison {
  const outcomes = runs.map(resultOrReason);
  const results = outcomes.filter((outcome) => typeof outcome !== "string");
  if (results.length === 0) throw new RunError(outcomes[0] as string);
  const warnings = mergeWarnings(
    outcomes.map((outcome, index) => [
      labelOf(runs[index]),
      typeof outcome === "string" ? [outcome] : outcome.warnings,
    ]),
  );
  return { arguments: words, results, gains: gainsOf(results), warnings };
}

function comparisonSheet({ results, gains }: Comparison): Sheet {
  const gainOf = ({ config }: Result): Gain | undefined =>
    gains.find(({ technique }) => technique === config.technique);
  return [
    { name: "technique", cells: results.map(labelOf) },
    { name: "energy (K)", estimates: results.map(energyOf) },
    { name: "sign", estimates: results.map(({ sign }) => sign) },
    { name: "CPU (s)", cells: results.map(({ cpuSeconds }) => cpuSeconds) },
    { name: "efficiency (K⁻² s⁻¹)", estimates: results.map(efficiencyOf) },
    { name: "gain", estimates: results.map((result) => gainOver(result, naiveOf(results))) },
    { name: "verdict", cells: results.map((result) => gainOf(result)?.verdict ?? objectionTo(result)) },
  ];
}

export function comparisonTable(comparison: Comparison): DataTable {
  return sheetTable(comparisonSheet(comparison));
}

export function describeComparison(comparison: Comparison): string {
  const [{ config }] = comparison.results;
  const naive = naiveOf(comparison.results);
  const legend = efficiencyOf(naive)
    ? `Gain: efficiency over naive's. Less than ${SIGNIFICANT} of its errors from 1, it is within noise.`
    : `No gains, since naive gives no efficiency to compare with: ${objectionTo(naive) || "it is exact"}.`;
  const table = describeSheet(comparisonSheet(comparison).filter(({ name }) => name !== "gain" || efficiencyOf(naive)));
  return `${describeSystem(config)}; seed ${config.seed}\n\n${table}\n\n${legend}`;
}

/** By their files' names. A chart with nothing to show is left out. */
export function comparisonCharts({ results }: Comparison): Record<string, Chart> {
  const labels = results.map(labelOf);
  const x = { label: "Technique" };
  const doubtful = results.filter(({ reliable }) => !reliable).map(labelOf);
  const note = doubtful.length > 0 ? `Not reliable: ${doubtful.join(", ")}.` : undefined;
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
