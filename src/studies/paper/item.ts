// What it takes to reproduce one table or figure.
import type { ParsedSettings } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { RunState } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import type { Chart } from "../../support/chart.js";
import type { Sheet } from "../sheet.js";
import type { Finding } from "./findings.js";

/** A run that an item asks for. */
export interface Request {
  /** `sweeps` is the paper's length, which only a full reproduction keeps to. */
  settings: ParsedSettings & { sweeps: number };
  /** Its part of the CPU time; 1 by default. */
  share?: number;
}

/** Runs that have one sign: that from them all; or, if it is not resolved, how many times as long they must be. */
export interface Family {
  sign?: Estimate;
  lengthening?: number;
}

/** An energy's error as noise over sign. */
export interface Precision {
  noise: Estimate;
  family: Family;
}

export interface Outcome {
  run: RunState;
  /** Missing if the run was stopped before it had one. */
  result?: Result;
  /** In place of the result's own error. */
  inferred?: Precision;
}

/** What an item works with. It keeps to the user's budget, and stops when interrupted. */
export interface Bench {
  /** At the paper's size. */
  full: boolean;
  seed: number;
  run(requests: readonly Request[]): Promise<Outcome[]>;
  /** For work that is no run: calls `step` so many times on this thread, or at least twice if time is short. */
  repeat(count: number, step: (index: number) => void): Promise<void>;
}

export interface Observations {
  /** Our values beside the paper's. */
  sheet: Sheet;
  chart: Chart;
  /** More charts, by what their files' names end in. */
  panels?: Record<string, Chart>;
  findings: Finding[];
}

/** One table or figure of the paper. */
export interface Item {
  name: string;
  /** Its place in the paper: "Table II". */
  source: string;
  title: string;
  /** What a quick reproduction runs, and how that falls short of the paper. */
  quick: string;
  /** What a full one runs. */
  full: string;
  observe(bench: Bench): Promise<Observations>;
}
