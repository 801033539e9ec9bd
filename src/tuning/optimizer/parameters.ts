// The parameters that a search may move, as one vector of all their entries.
import { resolveConfig } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import { entriesOf, type Parameter } from "../../model/factors/factor.js";
import {
  PARAMETER_NAMES,
  PARAMETERS,
  parametersOf,
  type ParameterName,
  type Parameters,
} from "../../model/factors/list.js";
import { countWithin, knotAt } from "../../physics/b-splines.js";
import { shortestSide } from "../../physics/box.js";
import type { Weighted } from "../../statistics/combination.js";
import { range, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { exp, log } from "../../support/portable-math.js";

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
    return scale ? Number((value + scale * steps[p]).toFixed(4)) + 0 : Number((value * exp(steps[p])).toPrecision(4));
  });
  return { ...parameters, ...shapedLike(parameters, free, moved) } as Parameters;
}

/** The inverse of `movedBy`. Where no step leads from one to the other, it is 0. */
export function stepsBetween(from: Parameters, to: Parameters, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) =>
    entriesOf<number>(from[name]).map((value, index) => {
      const [target, scale] = [entriesOf<number>(to[name])[index], scaleOf(name)];
      const ratio = target / value;
      const step = scale ? (target - value) / scale : ratio > 0 && ratio < Infinity ? log(ratio) : 0;
      return Number.isNaN(step) ? 0 : step;
    }),
  );
}

/**
 * The config's parameters, with each free spline ready to move. One that is missing or all zeros gets its start, and
 * one that ends more than a knot too soon for the box is lengthened.
 */
export function startingParameters(config: Config, free: readonly ParameterName[]): Parameters {
  const readied = free.flatMap((name) => {
    const { spline } = PARAMETERS[name];
    if (!spline) return [];
    const given = entriesOf<number>(config[name]);
    const wanted = countWithin(
      spline,
      Math.min(shortestSide(config) / 2, spline.reach, (spline.endsAt && config[spline.endsAt]) ?? Infinity),
    );
    const count = given.length > 0 && given.length >= wanted - 1 ? given.length : wanted;
    const start = (k: number): number => Number((spline.start?.(knotAt(spline, k)) ?? 0).toFixed(4));
    return [[name, range(count, given.some((value) => value !== 0) ? (k) => given[k] ?? 0 : start)]];
  });
  return parametersOf({ ...config, ...(Object.fromEntries(readied) as Parameters) });
}

/** Where a step leads, cut back until `run` would take it. A parameter at its limit does not hold up the others. */
export function validStep(
  config: Config,
  from: Parameters,
  free: readonly ParameterName[],
  step: number[],
): Parameters {
  const to = movedBy(from, free, step);
  if (areValid(config, to)) return to;
  const isValidAlone = (name: ParameterName): boolean => areValid(config, { ...from, [name]: to[name] });
  const culprits = free.filter((name) => !isValidAlone(name));
  const owners = free.flatMap((name) => flattened<number>(from, [name]).map(() => name));
  const shorter = step.map((value, p) => (culprits.length === 0 || culprits.includes(owners[p]) ? value / 2 : value));
  return step.every((value, p) => value === shorter[p]) ? from : validStep(config, from, free, shorter);
}

/** The weighted mean of some points of a search, taken in its variables. */
export function meanPoint(config: Config, points: Weighted<Parameters>, free: readonly ParameterName[]): Parameters {
  const last = points[points.length - 1].value;
  const offsets = points.map(({ value, weight }) => stepsBetween(last, value, free).map((step) => weight * step));
  const total = sum(points.map(({ weight }) => weight));
  return validStep(
    config,
    last,
    free,
    offsets[0].map((_, p) => sum(offsets.map((offset) => offset[p])) / total),
  );
}

/** A config with a search's parameters in place of all its own, and nothing left to refine. */
export function withParameters(config: Config, parameters: Parameters): Config {
  const cleared = Object.fromEntries(PARAMETER_NAMES.map((name) => [name, undefined]));
  return { ...config, ...cleared, ...parameters, refine: undefined };
}
