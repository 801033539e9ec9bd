// Results of different methods as one, weighted by their errors.
import type { Observables } from "../../model/estimators/list.js";
import { averageEstimate, type Weighted } from "../../statistics/combination.js";
import type { Curve } from "../../statistics/curves.js";
import { chiSquaredDeviates } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { SMALLEST_ERROR, SUSPICIOUS } from "../../statistics/thresholds.js";
import { sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import type { Result } from "../result/result.js";

function pick<T, Field>(parts: Weighted<T>, of: (value: T) => Field | undefined): Weighted<Field> {
  return parts.flatMap(({ value, weight }) => {
    const part = of(value);
    return part === undefined ? [] : [{ value: part, weight }];
  });
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An estimate, a curve, or rows of curves. */
interface Values {
  mean: unknown;
  error: unknown;
}

function averageValues(parts: Weighted<Values>): Values {
  const { mean: first } = parts[0].value;
  if (!Array.isArray(first)) return averageEstimate(parts as Weighted<Estimate>);
  const points = first.map((_, point) =>
    averageValues(pick(parts as Weighted<Curve>, ({ mean, error }) => ({ mean: mean[point], error: error[point] }))),
  );
  return { mean: points.map(({ mean }) => mean), error: points.map(({ error }) => error) };
}

/** Field by field, over the parts that have it: each `{ mean, error }` is averaged, and all else is the first's. */
function averageFields(parts: Weighted<Record<string, unknown>>): Record<string, unknown> {
  const first = parts[0].value;
  const inner = [...new Set(parts.flatMap(({ value }) => Object.keys(value).filter((name) => isRecord(value[name]))))];
  const field = (name: string): Weighted<Record<string, unknown>> =>
    pick(parts, (value) => value[name] as typeof value);
  const fields = { ...first, ...Object.fromEntries(inner.map((name) => [name, averageFields(field(name))])) };
  return "mean" in first ? { ...fields, ...averageValues(parts as unknown as Weighted<Values>) } : fields;
}

/** A result, and those of its fields that its estimators gave. */
export interface Part {
  result: Result;
  observables: Observables;
}

function disagree(parts: Weighted<Result>, { mean }: Estimate): boolean {
  const chiSquared = sum(parts.map(({ value, weight }) => weight * square(value.energy.mean - mean)));
  return parts.length > 1 && chiSquaredDeviates(chiSquared, parts.length - 1) > SUSPICIOUS;
}

/**
 * Independent results for one system by different methods, whose blocks cannot be pooled, weighted by
 * 1/error² of their energies. One whose sign is not resolved has no meaningful error, and gets no weight.
 * What only has a meaning within one method, such as the sign, is that of the most precise.
 */
export function averageResults(given: readonly Part[]): Result {
  const results = given.map(({ result }) => result);
  const resolved = results.filter(({ diagnostics }) => diagnostics.signResolved);
  const counted = resolved.length > 0 ? resolved : results;
  const parts = counted.map((value) => ({ value, weight: 1 / square(Math.max(value.energy.error, SMALLEST_ERROR)) }));
  const best = parts.reduce((heaviest, part) => (part.weight > heaviest.weight ? part : heaviest)).value;
  const total = (of: (result: Result) => number): number => sum(results.map(of));
  const average = (of: (result: Result) => Estimate): Estimate => averageEstimate(pick(parts, of));
  const energy = average((result) => result.energy);
  const weight = sum(parts.map((part) => part.weight));
  // Each part's error moves the whole's by the cube of their ratio.
  const errorOfError = Math.sqrt(
    sum(
      parts.map(
        (part) => square((part.value.diagnostics.errorOfError * part.weight) / weight) * (part.weight / weight),
      ),
    ),
  );
  const efficiency = weight / total(({ cpuSeconds }) => cpuSeconds);
  const variances = pick(parts, ({ variance }) => variance);
  const agreed = !disagree(parts, energy);
  const warnings = results.flatMap((result) => {
    const label = `--technique ${result.config.technique}, seed ${result.config.seed}`;
    if (counted.includes(result)) return result.warnings.map((warning) => `${label}: ${warning}`);
    return `${label}: its sign is not resolved, so it is left out of the averages. Run it longer.`;
  });
  if (!agreed) warnings.push("The runs disagree by more than their errors allow. Analyze each alone to see which.");
  return {
    ...best,
    energy,
    kinetic: average(({ kinetic }) => kinetic),
    potential: average(({ potential }) => potential),
    ...(variances.length > 0 && { variance: averageEstimate(variances) }),
    reliable: agreed && counted.every(({ reliable }) => reliable),
    warnings,
    sweeps: total(({ sweeps }) => sweeps),
    moves: total(({ moves }) => moves),
    cpuSeconds: total(({ cpuSeconds }) => cpuSeconds),
    warmupSeconds: total(({ warmupSeconds }) => warmupSeconds),
    efficiency,
    efficiencyError: 2 * efficiency * errorOfError * Math.sqrt(weight),
    diagnostics: { ...best.diagnostics, errorOfError },
    ...averageFields(pick(parts, (result) => given[results.indexOf(result)].observables)),
  };
}
