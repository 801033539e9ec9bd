// Reproduces one item of the paper.
import { canBeReliable } from "../../methods/index.js";
import type { Pool } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { sum } from "../../support/arrays.js";
import type { Chart } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";
import { formatForecast, formatTable } from "../../support/format.js";
import { mergeWarnings } from "../comparison.js";
import { objectionTo, techniqueLabel } from "../gain.js";
import { describeSheet, sheetTable } from "../sheet.js";
import { ThreadedBench, type BenchOptions } from "./bench.js";
import type { Finding } from "./findings.js";
import type { Item, Outcome } from "./item.js";

const REPRODUCTION_FORMAT_VERSION = 1;

/** What `reproduce NAME` prints under --json. */
export interface Reproduction extends Pick<Item, "name" | "source" | "title"> {
  formatVersion: number;
  full: boolean;
  /** What was run, in words. */
  size: string;
  seed: number;
  table: DataTable;
  findings: Finding[];
  warnings: string[];
  results: Result[];
}

export interface Reproduced {
  document: Reproduction;
  text: string;
  /** By what their files' names end in: nothing for the first. */
  charts: Record<string, Chart>;
}

/** "2 of 8 runs support no conclusion: sign not resolved (1), not reliable (1)." */
function objections(outcomes: readonly Outcome[]): string[] {
  const all = outcomes.flatMap(({ result, inferred }) => (inferred ? [] : objectionTo(result) || []));
  const unsigned = outcomes.filter(({ inferred }) => inferred && !inferred.family.sign).length;
  const limits = unsigned > 0 ? [`For want of their sign, ${unsigned} runs are compared only with their like.`] : [];
  if (all.length === 0) return limits;
  const counts = [...new Set(all)].map((kind) => `${kind} (${all.filter((other) => other === kind).length})`);
  return [`No conclusion is drawn from ${all.length} of ${outcomes.length} runs: ${counts.join(", ")}.`, ...limits];
}

/** How many times as long a run must be for its sign to be resolved; 0 if it is, or never will be. */
function lengtheningForSign({ result, inferred }: Outcome): number {
  if (inferred) return inferred.family.lengthening ?? 0;
  if (!result || !canBeReliable(result.config) || result.cpuSeconds === 0) return 0;
  return (result.diagnostics.cpuSecondsNeeded ?? 0) / result.cpuSeconds;
}

/** Adds to a finding that is open the CPU time, in all, that would settle it. */
function withForecast(finding: Finding, outcomes: readonly Outcome[]): Finding {
  const spent = sum(outcomes.map(({ result }) => result?.cpuSeconds ?? 0));
  const lengthening = finding.lengthening ?? Math.max(...outcomes.map(lengtheningForSign));
  if (finding.verdict !== "cannot tell" || !(lengthening > 1) || spent === 0) return finding;
  const time = formatForecast(lengthening * spent);
  const forecast = finding.lengthening
    ? `Settling it takes ${time} of CPU time.`
    : `Their signs alone take ${time} of CPU time.`;
  return { ...finding, evidence: `${finding.evidence} ${forecast}` };
}

function describeFindings(findings: readonly Finding[]): string {
  const rows = findings.flatMap(({ claim, verdict, evidence }) => [
    [verdict, claim],
    ["", evidence],
  ]);
  return formatTable(rows).replace(/^/gm, "  ");
}

export async function reproduceItem(item: Item, pool: Pool, options: BenchOptions): Promise<Reproduced> {
  const { name, source, title } = item;
  const { full, seed } = options;
  const bench = new ThreadedBench(pool, options);
  const { sheet, chart, panels, findings: found } = await item.observe(bench);
  const size = full ? `At the paper's size: ${item.full}` : `Scaled down: ${item.quick}`;
  const doubts = [...(bench.cutShort ? ["Stopped before its end."] : []), ...objections(bench.outcomes)];
  const results = bench.outcomes.flatMap(({ result }) => result ?? []);
  const findings = found.map((finding) => withForecast(finding, bench.outcomes));
  // A reliable run's warnings are those of its technique. The others' are summed up in the doubts.
  const caveats = new Map(
    results
      .filter(({ reliable }) => reliable)
      .map(({ config, warnings }) => [techniqueLabel(config.technique), warnings]),
  );
  const canGoOn = bench.cutShort && bench.outcomes.length > 0;
  const remedy = !full
    ? ["More --seconds may settle that."]
    : canGoOn
      ? ["The same command with more time goes on from here."]
      : [];
  const warnings = [...(doubts.length > 0 ? [[...doubts, ...remedy].join(" ")] : []), ...mergeWarnings([...caveats])];
  const text = [
    `${source}: ${title}; seed ${seed}\n${[size, ...doubts].join(" ")}`,
    describeSheet(sheet),
    `What the paper says, and what these runs say to it:\n\n${describeFindings(findings)}`,
  ].join("\n\n");
  const charts = Object.entries({ "": chart, ...panels }).map(([ending, one]): [string, Chart] => [
    ending,
    { ...one, note: doubts.join(" ") || undefined },
  ]);
  const heading = { formatVersion: REPRODUCTION_FORMAT_VERSION, name, source, title, full, size, seed };
  return {
    document: { ...heading, table: sheetTable(sheet), findings, warnings, results },
    text,
    charts: Object.fromEntries(charts),
  };
}
