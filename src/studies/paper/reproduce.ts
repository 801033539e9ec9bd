// Reproduces one table or figure of the paper, and says how far the runs support the paper's claims.
import { canBeReliable } from "../../methods/index.js";
import type { Pool } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { sum } from "../../support/arrays.js";
import type { Chart } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";
import { formatForecast } from "../../support/format.js";
import { formatTable } from "../../support/text-table.js";
import { techniqueLabel, whyUnusable } from "../gain.js";
import { formatResultsTable, toDataTable } from "../results-table.js";
import { mergeWarnings } from "../study.js";
import type { Finding } from "./findings.js";
import type { Item, RunOutcome } from "./item.js";
import { PoolRunner, type ItemOptions } from "./runner.js";

/** The outcome of reproducing one item. `reproduce NAME --json` prints it, after the version of its format. */
export interface Reproduction extends Pick<Item, "name" | "source" | "title"> {
  /** Whether the item was run at the paper's size. */
  full: boolean;
  /** A description of what was run. */
  size: string;
  seed: number;
  table: DataTable;
  findings: Finding[];
  warnings: string[];
  results: Result[];
}

/** A reproduction, with its text for the terminal and its charts. */
export interface ReproducedItem {
  document: Reproduction;
  text: string;
  /** The charts are keyed by the suffixes of their files' names. The main chart has the empty suffix. */
  charts: Record<string, Chart>;
}

/** Counts the runs that support no conclusion, as in "No conclusion is drawn from 2 of 8 runs: not reliable (2)." */
function describeUnusableRuns(outcomes: readonly RunOutcome[]): string[] {
  const reasons = outcomes.flatMap(({ result, inferred }) => (inferred ? [] : whyUnusable(result) || []));
  const withoutSign = outcomes.filter(({ inferred }) => inferred && !inferred.family.sign).length;
  const sentences: string[] = [];
  if (reasons.length > 0) {
    const counts = [...new Set(reasons)].map((kind) => `${kind} (${reasons.filter((one) => one === kind).length})`);
    sentences.push(`No conclusion is drawn from ${reasons.length} of ${outcomes.length} runs: ${counts.join(", ")}.`);
  }
  if (withoutSign > 0) sentences.push(`For want of their sign, ${withoutSign} runs are compared only with their like.`);
  return sentences;
}

/** Returns how many times as long a run must be to resolve its sign. It is 0 if the sign is resolved, or never will be. */
function lengthFactorForSign({ result, inferred }: RunOutcome): number {
  if (inferred) return inferred.family.lengthening ?? 0;
  if (!result || !canBeReliable(result.config) || result.cpuSeconds === 0) return 0;
  return (result.diagnostics.cpuSecondsNeeded ?? 0) / result.cpuSeconds;
}

/** Adds to an undecided finding the total CPU time that would decide it. */
function withTimeToDecide(finding: Finding, outcomes: readonly RunOutcome[]): Finding {
  const spentCpuSeconds = sum(outcomes.map(({ result }) => result?.cpuSeconds ?? 0));
  const lengthFactor = finding.lengthening ?? Math.max(...outcomes.map(lengthFactorForSign));
  if (finding.verdict !== "cannot tell" || !(lengthFactor > 1) || spentCpuSeconds === 0) return finding;
  const time = formatForecast(lengthFactor * spentCpuSeconds);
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

/** Advises how to remove the doubts about a reproduction, if more time can. */
function adviseOnDoubts({ full, wasStoppedEarly, outcomes }: PoolRunner): string[] {
  if (!full) return ["More --seconds may settle that."];
  return wasStoppedEarly && outcomes.length > 0 ? ["The same command with more time goes on from here."] : [];
}

/** Collects the warnings of the reliable runs, which are about their techniques. */
function techniqueWarnings(results: readonly Result[]): string[] {
  const reliableResults = results.filter(({ reliable }) => reliable);
  const byTechnique = new Map(
    reliableResults.map(({ config, warnings }) => [techniqueLabel(config.technique), warnings]),
  );
  return mergeWarnings([...byTechnique]);
}

/** Does the work of one item on a pool's threads, and sets the outcome beside the paper's. */
export async function reproduceItem(item: Item, pool: Pool, options: ItemOptions): Promise<ReproducedItem> {
  const { name, source, title } = item;
  const { full, seed } = options;
  const runner = new PoolRunner(pool, options);
  const observations = await item.observe(runner);
  const { outcomes } = runner;
  const results = outcomes.flatMap(({ result }) => result ?? []);
  const findings = observations.findings.map((finding) => withTimeToDecide(finding, outcomes));

  const size = full ? `At the paper's size: ${item.full}` : `Scaled down: ${item.quick}`;
  const doubts = [...(runner.wasStoppedEarly ? ["Stopped before its end."] : []), ...describeUnusableRuns(outcomes)];
  const doubtWarnings = doubts.length > 0 ? [[...doubts, ...adviseOnDoubts(runner)].join(" ")] : [];
  const warnings = [...doubtWarnings, ...techniqueWarnings(results)];
  const text = [
    `${source}: ${title}; seed ${seed}\n${[size, ...doubts].join(" ")}`,
    formatResultsTable(observations.table),
    `What the paper says, and what these runs say to it:\n\n${describeFindings(findings)}`,
  ].join("\n\n");
  const charts = Object.entries({ "": observations.chart, ...observations.panels }).map(
    ([suffix, chart]): [string, Chart] => [suffix, { ...chart, note: doubts.join(" ") || undefined }],
  );
  const table = toDataTable(observations.table);
  return {
    document: { name, source, title, full, size, seed, table, findings, warnings, results },
    text,
    charts: Object.fromEntries(charts),
  };
}
