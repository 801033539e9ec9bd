// Views a wave function's free parameters as one vector, in which an optimiser can take steps.
import { exp, log } from "../support/portable-math.js";
import { entriesOf, type Parameter } from "./factors/factor.js";
import { PARAMETERS, type ParameterName, type ParameterValues } from "./factors/list.js";

/** Holds something for each entry of each parameter: one item for a number, and an array of items for an array. */
export type ByParameter<T> = Partial<Record<ParameterName, T | T[]>>;

/** Lists the entries of the free parameters as one vector. */
export function flattened<T>(fields: ByParameter<T>, free: readonly ParameterName[]): T[] {
  return free.flatMap((name) => entriesOf(fields[name]));
}

/** Cuts a vector back into parameters, with the lengths that they have in `shape`. This is the inverse of `flattened`. */
export function shapedLike<T>(
  shape: ByParameter<number>,
  free: readonly ParameterName[],
  entries: readonly T[],
): ByParameter<T> {
  const rest = [...entries];
  const take = (like?: number | number[]): T | T[] =>
    Array.isArray(like) ? rest.splice(0, like.length) : rest.splice(0, 1)[0];
  return Object.fromEntries(free.map((name) => [name, take(shape[name])]));
}

/** Returns a label for each entry of the vector, such as "b" or "pair[3]". */
export function labelsOf(shape: ByParameter<number>, free: readonly ParameterName[]): string[] {
  return free.flatMap((name) =>
    Array.isArray(shape[name]) ? shape[name].map((_, index) => `${name}[${index}]`) : name,
  );
}

/** Lists the parameters that are single numbers, as in "b 2.76, c1 0.11". */
export function describeParameters(parameters: ParameterValues, names: readonly ParameterName[]): string {
  return names
    .flatMap((name) => (typeof parameters[name] === "number" ? `${name} ${parameters[name]}` : []))
    .join(", ");
}

function splineScale(name: ParameterName): number | undefined {
  return (PARAMETERS[name] as Parameter | undefined)?.spline?.scale;
}

/**
 * Returns ∂p/∂x for each free entry p. An optimiser steps in variables x that have no unit: x is p over its scale for a
 * spline's coefficient, and ln |p| for any other parameter, which therefore keeps its sign.
 */
export function unitsOf(parameters: ParameterValues, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) => entriesOf<number>(parameters[name]).map((value) => splineScale(name) ?? value));
}

/** Returns the parameters after a step in each variable x. They have four digits, so what is reported is what was used. */
export function movedBy(
  parameters: ParameterValues,
  free: readonly ParameterName[],
  steps: readonly number[],
): ParameterValues {
  const scales = free.flatMap((name) => entriesOf<number>(parameters[name]).map(() => splineScale(name)));
  const moved = flattened<number>(parameters, free).map((value, p) => {
    const scale = scales[p];
    return scale ? Number((value + scale * steps[p]).toFixed(4)) + 0 : Number((value * exp(steps[p])).toPrecision(4));
  });
  return { ...parameters, ...shapedLike(parameters, free, moved) } as ParameterValues;
}

/** Returns the steps with which `movedBy` leads from one set of parameters to another. Where none does, the step is 0. */
export function stepsBetween(from: ParameterValues, to: ParameterValues, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) =>
    entriesOf<number>(from[name]).map((value, index) => {
      const target = entriesOf<number>(to[name])[index];
      const scale = splineScale(name);
      const ratio = target / value;
      const step = scale ? (target - value) / scale : ratio > 0 && ratio < Infinity ? log(ratio) : 0;
      return Number.isNaN(step) ? 0 : step;
    }),
  );
}
