// Pure estimates by forward walking: Liu, Kalos and Chester, Phys. Rev. A 10, 303. The population is distributed as ψΦ,
// and the number of a configuration's distant descendants is proportional to Φ/ψ. So weighting each configuration by
// the number of its descendants samples Φ².
import { offsetOf } from "../../statistics/columns.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import type { Sampler } from "../method.js";
import { Observers } from "../observers.js";
import { HALFWAY_DISPLACEMENT, slowModeOf } from "../projection/estimators.js";
import type { Population } from "./population.js";

/** About this many past generations wait to be measured at any time. */
const WAITING_GENERATIONS = 12;
/** The kernel's `measure` takes the number of sweeps that the shadows make for it, and diffusion has no shadows. */
const NO_SHADOW_SWEEPS = 0;

/** The population as it was some intervals ago, kept until its descendants are known. */
export interface Generation {
  /** The number of intervals since then. It has nothing to do with a population's `ages`, which count refused steps. */
  age: number;
  positions: Int32Array;
  /** For each present configuration, the index of its ancestor in this generation. */
  ancestors: Int32Array;
}

/** Measures each ancestor that has descendants, weighted by their share of the population. */
function measureAncestors(sampler: Sampler, { positions, ancestors }: Generation, weight: number): void {
  const length = 3 * sampler.atoms;
  const descendants = new Int32Array(ancestors.length);
  const observers = new Observers(sampler, Infinity, ({ describesChain }) => !describesChain);
  for (const ancestor of ancestors) descendants[ancestor]++;
  descendants.forEach((count, ancestor) => {
    if (count === 0) return;
    const own = positions.subarray(ancestor * length);
    const ownWeight = (weight * count) / ancestors.length;
    sampler.place(own);
    sampler.operations.recompute();
    sampler.operations.measure(NO_SHADOW_SWEEPS, ownWeight);
    observers.observeSample(0, own, ownWeight);
  });
}

/** Measures a generation that has waited for half its time, and keeps only the sums that show whether that time is enough. */
function measureHalfway(sampler: Sampler, generation: Generation, weight: number): void {
  const { block, columns } = sampler;
  const kept = block.slice();
  block.fill(0);
  measureAncestors(sampler, generation, weight);

  const sources = {
    "pure.weight": "Weight",
    "pure.potential": "Potential",
    "pure.longest": slowModeOf(sampler.calculation.system).column,
    "pure.virial": "virial",
    ...(startsAsCrystal(sampler.calculation.system) && {
      [`${HALFWAY_DISPLACEMENT}.weight`]: "displacement.weight",
      [HALFWAY_DISPLACEMENT]: "displacement",
    }),
  };
  for (const [check, source] of Object.entries(sources)) kept[offsetOf(columns, check)] += sampler.sum(source);
  block.set(kept);
}

/**
 * Follows the waiting generations through a branching with these `parents`, and returns those that still wait. One that has
 * waited for `memory` intervals is measured. Its carried weight covers those intervals and as many before them.
 */
export function walkForward(
  sampler: Sampler,
  population: Population,
  generations: readonly Generation[],
  parents: Int32Array,
  memory: number,
): Generation[] {
  const aged = generations.map((generation) => ({
    ...generation,
    age: generation.age + 1,
    ancestors: parents.map((parent) => generation.ancestors[parent]),
  }));
  for (const generation of aged) {
    if (generation.age === Math.ceil(memory / 2))
      measureHalfway(sampler, generation, population.carriedWeight(memory + generation.age));
    if (generation.age >= memory) measureAncestors(sampler, generation, population.carriedWeight(2 * memory));
  }
  const waiting = aged.filter(({ age }) => age < memory);
  const isTimeForAnother = (waiting.at(-1)?.age ?? Infinity) >= memory / WAITING_GENERATIONS;
  if (!isTimeForAnother) return waiting;
  population.save();
  return [...waiting, { age: 0, positions: population.state.positions, ancestors: parents.map((_, index) => index) }];
}
