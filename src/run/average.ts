import { chiSquaredDeviates } from "../statistics/diagnostics.js";
import type { Estimate } from "../statistics/ratio.js";
import { SMALLEST_ERROR, SUSPICIOUS } from "../statistics/thresholds.js";
import { sum } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import type { Curve, Result } from "./result.js";

type Weighted<T> = readonly { value: T; weight: number }[];

function averageEstimate(parts: Weighted<Estimate>): Estimate {
  const total = sum(parts.map(({ weight }) => weight));
  return {
    mean: sum(parts.map(({ value, weight }) => weight * value.mean)) / total,
    error: Math.sqrt(sum(parts.map(({ value, weight }) => square(weight * value.error)))) / total,
  };
}

function pick<T, Part>(parts: Weighted<T>, of: (value: T) => Part | undefined): Weighted<Part> {
  return parts.flatMap(({ value, weight }) => {
    const part = of(value);
    return part === undefined ? [] : [{ value: part, weight }];
  });
}

/** Point by point, over those that have the curve. */
function averageCurve<T extends Curve>(parts: Weighted<T>): T | undefined {
  const first = parts.at(0)?.value;
  if (!first) return undefined;
  const points = first.mean.map((_, point) =>
    averageEstimate(pick(parts, ({ mean, error }) => ({ mean: mean[point], error: error[point] }))),
  );
  return { ...first, mean: points.map(({ mean }) => mean), error: points.map(({ error }) => error) };
}

function averageStructure(parts: Weighted<Result>): Pick<Result, "gr" | "sk" | "order"> {
  const distributions = pick(parts, ({ gr }) => gr);
  const gr = averageCurve(distributions);
  for (const name of ["like", "unlike", "shadows"] as const) {
    if (gr?.[name]) gr[name] = averageCurve(pick(distributions, (distribution) => distribution[name]));
  }
  const sk = averageCurve(pick(parts, (result) => result.sk));
  const orders = pick(parts, ({ order }) => order);
  return { ...(gr && { gr }), ...(sk && { sk }), ...(orders.length > 0 && { order: averageEstimate(orders) }) };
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
export function averageResults(results: readonly Result[]): Result {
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
    ...averageStructure(parts),
  };
}
