// The parameters that a search may move, as one vector of all their entries.
import { resolveConfig } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import { entriesOf, type Parameter } from "../../model/factors/factor.js";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName, type Parameters } from "../../model/factors/list.js";
import { InputError } from "../../support/errors.js";

export function isParameter(name: string): name is ParameterName {
  return (PARAMETER_NAMES as readonly string[]).includes(name);
}

/** Something for each parameter: one for a number, and an array for an array. */
export type ByParameter<T> = Partial<Record<ParameterName, T | T[]>>;

/** Of the free parameters, entry after entry. */
export function flattened<T>(fields: ByParameter<T>, free: readonly ParameterName[]): T[] {
  return free.flatMap((name) => entriesOf(fields[name]));
}

/** The inverse, in the shape of some parameters. */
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

/** For each entry: "b", or "pair[3]". */
export function labelsOf(shape: ByParameter<number>, free: readonly ParameterName[]): string[] {
  return free.flatMap((name) =>
    Array.isArray(shape[name]) ? shape[name].map((_, index) => `${name}[${index}]`) : name,
  );
}

/** "b 2.76, c1 0.11": those that are numbers. */
export function describeParameters(parameters: Parameters, names: readonly ParameterName[]): string {
  return names
    .flatMap((name) => (typeof parameters[name] === "number" ? `${name} ${parameters[name]}` : []))
    .join(", ");
}

/** Whether `run` would take these parameters. */
export function areValid(config: Config, parameters: Parameters): boolean {
  try {
    resolveConfig({ ...config, ...parameters }, config.threads);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * A search's variables have no units. That of a spline's coefficient is p over its scale, and any other is ln |p|,
 * in which the parameter keeps its sign. This is ∂p/∂x for each free entry.
 */
export function unitsOf(parameters: Parameters, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) => entriesOf<number>(parameters[name]).map((value) => scaleOf(name) ?? value));
}

function scaleOf(name: ParameterName): number | undefined {
  return (PARAMETERS[name] as Parameter | undefined)?.spline?.scale;
}

/** The parameters after a step in each variable, to four digits: what is reported is then exactly what was used. */
export function movedBy(parameters: Parameters, free: readonly ParameterName[], steps: readonly number[]): Parameters {
  const scales = free.flatMap((name) => entriesOf<number>(parameters[name]).map(() => scaleOf(name)));
  const moved = flattened<number>(parameters, free).map((value, p) => {
    const scale = scales[p];
    return scale
      ? Number((value + scale * steps[p]).toFixed(4)) + 0
      : Number((value * Math.exp(steps[p])).toPrecision(4));
  });
  return { ...parameters, ...shapedLike(parameters, free, moved) } as Parameters;
}

/** The inverse of `movedBy`. Where no step leads from one to the other, it is 0. */
export function stepsBetween(from: Parameters, to: Parameters, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) =>
    entriesOf<number>(from[name]).map((value, index) => {
      const [target, scale] = [entriesOf<number>(to[name])[index], scaleOf(name)];
      const step = scale ? (target - value) / scale : Math.log(target / value);
      return Number.isNaN(step) ? 0 : step;
    }),
  );
}
