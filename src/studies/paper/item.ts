// Defines an item, which reproduces one table or figure of the paper, and what it is given to work with.
import type { ParsedSettings } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { RunState } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import type { Chart } from "../../support/chart.js";
import type { ResultsTable } from "../results-table.js";
import type { Finding } from "./findings.js";

/** A run that an item asks for. */
export interface RunRequest {
  /** `sweeps` is the length of the paper's run. A scaled-down reproduction ignores it. */
  settings: ParsedSettings & { sweeps: number };
  /** The CPU time is divided among an item's runs in proportion to this number, which is 1 by default. */
  cpuShare?: number;
}

/** What is known of the average sign of a family, which is the runs of one system with one kind of spring. */
export interface FamilySign {
  /** The sign from all the runs together. It is missing if it is not resolved. */
  sign?: Estimate;
  /** The runs must be this many times as long to resolve the sign. */
  lengthening?: number;
}

/** An energy's error, factored as a noise in K divided by an average sign that several runs have in common. */
export interface InferredError {
  noise: Estimate;
  family: FamilySign;
}

/** A run that an item has asked for, after its time is up. */
export interface RunOutcome {
  run: RunState;
  /** The result is missing if the run was stopped before it had one. */
  result?: Result;
  /** If this error is present, it replaces the result's own. */
  inferred?: InferredError;
}

/** Does the work that an item asks for. It keeps to the user's budget, and stops when interrupted. */
export interface ItemRunner {
  /** Whether to work at the paper's size, rather than scaled down. */
  full: boolean;
  seed: number;
  /** Makes independent runs that share the budget. An item calls it at most once. */
  run(requests: readonly RunRequest[]): Promise<RunOutcome[]>;
  /** Calls `step` on this thread, `count` times. If the time runs out it stops early, but never before two calls. */
  repeat(count: number, step: (index: number) => void): Promise<void>;
}

/** What an item has measured, and what that says about the paper's claims. */
export interface Observations {
  /** The table sets this program's values beside the paper's. */
  table: ResultsTable;
  chart: Chart;
  /** Any further charts, keyed by the suffixes of their files' names. */
  panels?: Record<string, Chart>;
  findings: Finding[];
}

/** One table or figure of the paper. */
export interface Item {
  name: string;
  /** Where the paper has the item, such as "Table II". */
  source: string;
  title: string;
  /** Describes what a scaled-down reproduction runs, and how that falls short of the paper. */
  quick: string;
  /** Describes what a reproduction at the paper's size runs. */
  full: string;
  /** Is set for an item that only calls `repeat`, which leaves other ranks nothing to do. */
  hasNoRuns?: true;
  /** Makes the item's runs, and compares them with the paper. */
  observe(runner: ItemRunner): Promise<Observations>;
}
