// Pure estimates: a configuration counts by its descendants, some imaginary time later. Liu, Kalos and Chester, Phys. Rev. A 10, 303.
import type { Kernel } from "../../kernel/kernel.js";
import { offsetOf } from "../../statistics/columns.js";
import type { Population } from "./population.js";

/** So many marks are under way at once. */
const MARKS = 12;

/** A population as it was so many intervals ago, and which of it each present configuration has come from. */
export interface Mark {
  age: number;
  positions: Int32Array;
  ancestors: Int32Array;
}

/** Measures the ancestors that have any descendants, with the kernel's estimators. */
function measure(kernel: Kernel, { positions, ancestors }: Mark, weight: number): void {
  const length = 3 * kernel.config.atoms;
  const descendants = new Int32Array(ancestors.length);
  for (const ancestor of ancestors) descendants[ancestor]++;
  descendants.forEach((count, ancestor) => {
    if (count === 0) return;
    kernel.place(positions.subarray(ancestor * length));
    kernel.operations.recompute();
    kernel.operations.measure(0, (weight * count) / ancestors.length);
  });
}

/** Measures a mark that has waited for half its time, and keeps only what shows whether the pure estimates have converged. */
function measureHalfway(kernel: Kernel, mark: Mark, weight: number): void {
  const { block, columns } = kernel;
  const kept = block.slice();
  block.fill(0);
  measure(kernel, mark, weight);
  const sources = { "pure.weight": "Weight", "pure.potential": "Potential", "pure.longest": "longest" };
  for (const [check, source] of Object.entries(sources)) kept[offsetOf(columns, check)] += kernel.sum(source);
  block.set(kept);
}

/** The marks after a branching. One that has waited for `lag` intervals is measured, with the weight of twice as many. */
export function walkForward(
  kernel: Kernel,
  population: Population,
  marks: readonly Mark[],
  parents: Int32Array,
  lag: number,
): Mark[] {
  const aged = marks.map((mark) => ({
    ...mark,
    age: mark.age + 1,
    ancestors: parents.map((parent) => mark.ancestors[parent]),
  }));
  for (const mark of aged) {
    if (mark.age === Math.ceil(lag / 2)) measureHalfway(kernel, mark, population.carried(lag + mark.age));
    if (mark.age >= lag) measure(kernel, mark, population.carried(2 * lag));
  }
  const waiting = aged.filter(({ age }) => age < lag);
  if ((waiting.at(-1)?.age ?? Infinity) < lag / MARKS) return waiting;
  population.save();
  return [...waiting, { age: 0, positions: population.state.positions, ancestors: parents.map((_, index) => index) }];
}
