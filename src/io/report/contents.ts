import type { Config } from "../../config/schema.js";
import type { Headline } from "../../plots/headline.js";
import type { Result } from "../../run/result/result.js";
import type { Chart } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";

/** What a report says, whatever it is about. */
export interface Contents {
  kind: "Run" | "Scan" | "Comparison" | "Optimisation";
  title: string;
  headline: Headline;
  /** A study's own table and charts. */
  study?: { table: DataTable; charts: Chart[] };
  /** Each run, under its name. */
  runs: [name: string, result: Result][];
  /** Those that all runs share. */
  settings: Partial<Config>;
  command: string;
  /** What the command gives again, and what it does not. */
  promise: string;
}
