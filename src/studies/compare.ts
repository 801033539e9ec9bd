// Runs a comparison of techniques on one system, at equal CPU time.
import { settingWords } from "../config/command-line.js";
import type { ParsedSettings } from "../config/schema.js";
import { assessReliability } from "../run/checks/reliability.js";
import { withPool, type Platform } from "../run/pool.js";
import { createComparedRuns } from "./compared-techniques.js";
import { comparisonOf, type Comparison } from "./comparison.js";
import type { Study, StudyControls } from "./study.js";
import { budgetOf, shareTime, type TimeSharer } from "./time-sharing.js";

export interface ComparisonRequest {
  settings: ParsedSettings;
  /** The techniques to set against naive, as a comma list in which a+b is one combination. */
  list?: string;
  /** The value of --cpu-seconds, not yet parsed. */
  cpuSeconds?: unknown;
}

export interface ComparisonStudy extends Study<Comparison> {
  /** Advances the runs as `run` does, but does not analyse them. */
  sample(controls: StudyControls): Promise<void>;
}

/** Checks a request and creates its runs. `advanceRuns` may keep them in folders; by default they stay in memory. */
export function prepareComparison(
  { settings, list, cpuSeconds }: ComparisonRequest,
  platform: Platform,
  advanceRuns: TimeSharer = shareTime,
): ComparisonStudy {
  const runs = createComparedRuns(settings, list, platform.cores);
  const { config } = runs[0];
  const { walkers, seconds, seed } = config;
  const budget = budgetOf(cpuSeconds, settings, seconds);
  const commandWords = [
    "compare",
    ...settingWords({ ...settings, technique: list as ParsedSettings["technique"], walkers, seed, out: undefined }),
    ...(budget.cpuSeconds === undefined ? [] : ["--cpu-seconds", String(budget.cpuSeconds)]),
  ];
  const sample = (controls: StudyControls): Promise<void> =>
    withPool(platform, config, (pool) => advanceRuns(runs, pool, { ...budget, ...controls }));
  return {
    sample,
    async run(controls): Promise<Comparison> {
      await sample(controls);
      return comparisonOf(runs, commandWords);
    },
    partialOutcome: () => (runs.some(assessReliability) ? comparisonOf(runs, commandWords) : undefined),
  };
}
