// What the host knows of an estimator: the sums that it keeps, and the results that they give.
import type { Fields } from "../kernel/encoder.js";
import type { Column } from "../statistics/columns.js";
import type { Estimate } from "../statistics/ratio.js";
import type { Series } from "../statistics/series.js";
import { range } from "../support/arrays.js";
import type { Frame } from "../system/frame.js";
import type { System } from "../system/system.js";

/** An estimator for one calculation. A function of the system creates it. */
export interface Estimator<Results = object> {
  /** The estimator's name in the kernel's registry. Without one, something else fills its columns. */
  kind?: string;
  /** The sweeps from one measurement to the next, chosen to keep it under a twentieth of a run's time. By default it takes every sample. */
  sweepsApart?: number;
  /** Returns the sums that the estimator adds to every block. */
  columns(): Column[];
  /** Returns what the kernel reads of the estimator, beside its kind, its stride and its columns. */
  describe?(): Fields;
  /** If the host measures the estimator, this returns a frame's value for each of its sums. They are added with the sample's weight. */
  observe?: (frame: Frame) => number[];
  /** The frame is that of this layer of a snapshot. By default it is the first, which holds the atoms that are measured. */
  layer?: number;
  /** The host's measurements say where the Markov chain has been, and are no estimates. So they are not weighted. */
  describesChain?: true;
  /**
   * Returns the estimator's fields of the result. Merging runs averages each `{ mean, error }` in them, whether of numbers
   * or of arrays. `energy` is the result's own, once that is known.
   */
  results?(series: readonly Series[], energy?: Estimate): Results;
  /** Names the estimator's own sums of weights, by what a warning calls them. A run is reliable only once each differs from zero. */
  denominators?: Record<string, string>;
}

/** What is measured, for an estimator that every method shares. */
export interface Measured {
  system: System;
  /** Shadows are tied to the atoms that are measured, and so can be measured along with them. */
  hasOwnShadows: boolean;
}

/** Tells whether --observables asks for something. */
export function observes({ observables }: { observables?: string }, name: string): boolean {
  return observables?.split(",").includes(name) === true;
}

/** Declares a column that holds an array of sums, which are labelled by their index. */
export function arrayColumn(name: string, length: number, power: Column["power"] = 1): Column {
  return { name, power, labels: range(length, (index) => index) };
}
