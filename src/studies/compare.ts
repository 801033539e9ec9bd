// Runs a comparison of techniques.
import { settingWords } from "../config/command-line.js";
import type { ParsedSettings } from "../config/schema.js";
import { assessReliability } from "../run/checks/reliability.js";
import { withPool } from "../run/pool.js";
import { comparisonOf, type Comparison } from "./comparison.js";
import { createContenders } from "./contenders.js";
import type { Site, Study } from "./study.js";
import { budgetOf, shareTime } from "./time-sharing.js";

export interface ComparisonRequest {
  settings: ParsedSettings;
  /** The contenders: a comma list, in which a+b is one combination. */
  list?: string;
  /** The value of --cpu-seconds. */
  cpuSeconds?: unknown;
}

export function prepareComparison({ settings, list, cpuSeconds }: ComparisonRequest, site: Site): Study<Comparison> {
  const runs = createContenders({ walkers: site.walkers, ...settings }, list, site.cores);
  const { config } = runs[0];
  const { walkers, seconds, seed } = config;
  const budget = budgetOf(cpuSeconds, settings, seconds);
  const words = [
    "compare",
    ...settingWords({ ...settings, technique: list as ParsedSettings["technique"], walkers, seed, out: undefined }),
    ...(budget.cpuSeconds === undefined ? [] : ["--cpu-seconds", String(budget.cpuSeconds)]),
  ];
  return {
    async run(watch): Promise<Comparison> {
      await withPool(site.platform, config, (pool) => shareTime(runs, pool, { ...budget, ...watch }));
      return comparisonOf(runs, words);
    },
    soFar: () => (runs.some(assessReliability) ? comparisonOf(runs, words) : undefined),
  };
}
