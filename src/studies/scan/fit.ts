// The minimum, the equation of state or the bulk's energy that a scan's energies give.
import type { Config, SettingName } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { flagName } from "../../settings/setting.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList } from "../../support/format.js";
import { isParameter } from "../../wavefunctions/factors/list.js";
import { extrapolate, type Bulk } from "./bulk.js";
import { checkFit, EXACT, isPoor } from "./least-squares.js";
import { evaluate, fitPolynomial, minimumOf, type Minimum, type Polynomial } from "./polynomial.js";

/** By the number of dimensions: k_B × 1 K per Å² or Å³, in the unit of a pressure there. */
export const PRESSURES: Record<number, { unit: string; factor: number }> = {
  2: { unit: "mN/m", factor: 1.380649 },
  3: { unit: "bar", factor: 138.0649 },
};
/** A cubic is fitted from this many points on, which leave χ² a degree of freedom; a parabola to fewer. */
const POINTS_FOR_CUBIC = 5;

export interface EquationOfState {
  /** The density where the pressure is zero; and −E there, in K per atom. Missing unless the points enclose it. */
  equilibriumDensity?: Estimate;
  bindingEnergy?: Estimate;
  /** P = ρ² dE/dρ in bar, or in two dimensions mN/m, at each fitted density. */
  pressure: (Estimate & { density: number })[];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** What a scan's energies add up to. */
export interface Findings {
  /** A fit whose χ² is poor is given, but no minimum or equation of state is taken from it. */
  fit?: Polynomial;
  minimum?: Minimum;
  equationOfState?: EquationOfState;
  bulk?: Bulk;
  warnings: string[];
}

export function pressureAt(fit: Polynomial, density: number, dimensions: number): Estimate {
  const factor = PRESSURES[dimensions].factor * density ** 2;
  const { mean, error } = evaluate(fit, density, 1);
  return { mean: factor * mean, error: factor * error };
}

/** Names the points that no fit takes in, by their cause. */
function describeLeftOut(name: keyof Config, results: readonly Result[]): string[] {
  const melted = results.filter((result) => result.melted);
  const causes: [cause: string, points: Result[]][] = [
    ["where the crystal has melted, which are of another phase", melted],
    ["that are not reliable", results.filter((result) => !result.reliable && !result.melted)],
  ];
  return causes.flatMap(([cause, points]) => {
    if (points.length === 0) return [];
    const values = points.map(({ config }) => String(config[name]));
    return `No fit takes in the points ${cause}: ${flagName(name)} = ${formatList(values, "and")}.`;
  });
}

/**
 * Fits the energy against the density, the number of atoms or a variational parameter. Other settings have no curve to fit.
 * A crystal that has melted is not reliable, so the points of a fit are all of the phase that the scan started from.
 */
export function findingsOf(name: SettingName, results: readonly Result[]): Findings {
  if (name !== "density" && name !== "atoms" && !isParameter(name)) return { warnings: [] };
  const usable = results.filter(({ reliable, energy }) => reliable && energy.error > EXACT);
  const warnings = describeLeftOut(name, results);
  if (name === "atoms" && results.length > 0) {
    const found = extrapolate(
      results[0].config,
      results.filter(({ reliable }) => reliable),
    );
    return { ...found, warnings: [...warnings, ...found.warnings] };
  }
  if (usable.length < 3) {
    const lack = "An equation of state needs three densities or more whose energies have reliable error bars.";
    return { warnings: [...warnings, ...(name === "density" ? [lack] : [])] };
  }
  const places = usable.map(({ config }) => Number(config[name]));
  const energies = usable.map(({ energy }) => energy);
  const fit = fitPolynomial(places, energies, usable.length < POINTS_FOR_CUBIC ? 2 : 3);
  const { chiSquared, degreesOfFreedom } = fit;
  if (isPoor(fit)) {
    const withheld = name === "density" ? "pressure or equilibrium" : "minimum";
    const remedy = `It gives no ${withheld}. Scan a narrower range, within one phase.`;
    return { fit, warnings: [...warnings, ...checkFit(fit, remedy)] };
  }
  const minimum = minimumOf(fit);
  if (name !== "density") return { fit, minimum, warnings };
  if (!minimum)
    warnings.push(
      `The fit has no clear minimum among these points, so no equilibrium. Move or widen the range, or run longer.`,
    );
  const equationOfState = {
    equilibriumDensity: minimum?.at,
    bindingEnergy: minimum && { mean: -minimum.energy.mean, error: minimum.energy.error },
    pressure: places.map((density) => ({ density, ...pressureAt(fit, density, usable[0].config.dimensions) })),
    chiSquared,
    degreesOfFreedom,
  };
  return { fit, minimum, equationOfState, warnings };
}
