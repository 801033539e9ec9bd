// Averages the estimates and curves of independent results, field by field.
import { weightedAverage, type Weighted } from "../../statistics/combination.js";
import type { Curve } from "../../statistics/curves.js";
import { MIN_ERROR, type Estimate } from "../../statistics/ratio.js";
import { mean } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";

type ResultFields = Record<string, unknown>;

/** An estimate, a curve, or rows of curves. */
interface Values {
  mean: unknown;
  error: unknown;
}

/** Returns 1/error². A curve has one weight for all its points, since a bin's own error is correlated with its count. */
export function weightOf({ error }: Pick<Values, "error">): number {
  const errors = [error].flat(2) as number[];
  return 1 / Math.max(mean(errors.map(square)), square(MIN_ERROR));
}

function byPrecision<T extends Values>(values: readonly T[]): Weighted<T> {
  return values.map((value) => ({ value, weight: weightOf(value) }));
}

function isRecord(value: unknown): value is ResultFields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function averageValues(parts: Weighted<Values>): Values {
  const { mean: first } = parts[0].value;
  if (!Array.isArray(first)) return weightedAverage(parts as Weighted<Estimate>);
  const points = first.map((_, point) =>
    averageValues(
      (parts as Weighted<Curve>).map(({ value, weight }) => ({
        value: { mean: value.mean[point], error: value.error[point] },
        weight,
      })),
    ),
  );
  return { mean: points.map((point) => point.mean), error: points.map((point) => point.error) };
}

/** Returns the places at which a curve was measured, such as its `k` and `tau`, as a text that can be compared. */
function axesOf(curve: ResultFields): string {
  const axes = Object.entries(curve).filter(([name, value]) => name !== "mean" && name !== "error" && !isRecord(value));
  return JSON.stringify(axes);
}

/** Averages an estimate or a curve over the parts that have the axes of the most precise one. */
function averageQuantity(given: readonly (ResultFields & Values)[]): ResultFields {
  const all = byPrecision(given).toSorted((a, b) => b.weight - a.weight);
  const parts = all.filter(({ value }) => axesOf(value) === axesOf(all[0].value));
  // A curve's own parts, such as g(r) by spin, take its weights, so that they still add up to it.
  const averageWithin = (own: Weighted<ResultFields & Values>): ResultFields => {
    const inner = Object.keys(own[0].value).filter((name) => isRecord(own[0].value[name]));
    const averaged = inner.map((name): [string, ResultFields] => [
      name,
      averageWithin(own.map(({ value, weight }) => ({ value: value[name] as ResultFields & Values, weight }))),
    ]);
    return { ...own[0].value, ...Object.fromEntries(averaged), ...("mean" in own[0].value && averageValues(own)) };
  };
  return averageWithin(parts);
}

/**
 * Averages every `{ mean, error }` over the parts that have it, each by its own errors. Every other field, such as the
 * list `timeSteps`, describes one run and is that of the first part that has it.
 */
export function averageFields(parts: readonly ResultFields[]): ResultFields {
  const names = [...new Set(parts.flatMap((part) => Object.keys(part)))];
  const fields = names.map((name): [string, unknown] => {
    const values = parts.map((part) => part[name]).filter((value) => value !== undefined);
    const [first] = values;
    if (!isRecord(first)) return [name, first];
    return [
      name,
      "mean" in first ? averageQuantity(values as (ResultFields & Values)[]) : averageFields(values as ResultFields[]),
    ];
  });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}
