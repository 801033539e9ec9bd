// The minimum, or the equation of state, that a scan's energies give.
import { flagName, type SettingName } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { chiSquaredDeviates } from "../../statistics/diagnostics.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList, formatNumber } from "../../support/format.js";
import { isParameter } from "../optimize/parameters.js";
import { evaluate, fitPolynomial, minimumOf, type Minimum, type Polynomial } from "./polynomial.js";

/** k_B × 1 K / 1 Å³ */
const BAR_PER_KELVIN_PER_CUBIC_ANGSTROM = 138.0649;
/** A cubic is fitted from this many points on, which leave χ² a degree of freedom; a parabola to fewer. */
const POINTS_FOR_CUBIC = 5;
/** A fit is poor when χ² is this many standard deviations too large. */
const POOR = 3;
/** In K: an error this small is rounding, and no weight for a fit. */
const EXACT = 1e-5;

export interface EquationOfState {
  /** In Å⁻³, where the pressure is zero; and −E there, in K per atom. Missing unless the points enclose it. */
  equilibriumDensity?: Estimate;
  bindingEnergy?: Estimate;
  /** P = ρ² dE/dρ in bar, at each fitted density. */
  pressure: (Estimate & { density: number })[];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** What a scan's energies add up to. */
export interface Findings {
  fit?: Polynomial;
  minimum?: Minimum;
  equationOfState?: EquationOfState;
  warnings: string[];
}

export function pressureAt(fit: Polynomial, density: number): Estimate {
  const factor = BAR_PER_KELVIN_PER_CUBIC_ANGSTROM * density ** 2;
  const { mean, error } = evaluate(fit, density, 1);
  return { mean: factor * mean, error: factor * error };
}

/** Fits the energy against the density or a variational parameter. Other settings have no curve to fit. */
export function findingsOf(name: SettingName, results: readonly Result[]): Findings {
  if (name !== "density" && !isParameter(name)) return { warnings: [] };
  const usable = results.filter(({ reliable, energy }) => reliable && energy.error > EXACT);
  const unreliable = results.filter(({ reliable }) => !reliable).map(({ config }) => String(config[name]));
  const warnings =
    unreliable.length > 0
      ? [`No fit takes in the points that are not reliable: ${flagName(name)} = ${formatList(unreliable, "and")}.`]
      : [];
  if (usable.length < 3) {
    const lack = "An equation of state needs three densities or more whose energies have reliable error bars.";
    return { warnings: [...warnings, ...(name === "density" ? [lack] : [])] };
  }
  const places = usable.map(({ config }) => Number(config[name]));
  const energies = usable.map(({ energy }) => energy);
  const fit = fitPolynomial(places, energies, usable.length < POINTS_FOR_CUBIC ? 2 : 3);
  const { chiSquared, degreesOfFreedom } = fit;
  const minimum = minimumOf(fit);
  if (degreesOfFreedom > 0 && chiSquaredDeviates(chiSquared, degreesOfFreedom) > POOR) {
    warnings.push(
      `The fit is poor (χ² = ${formatNumber(chiSquared)} where ${degreesOfFreedom} is expected), so its errors are too small. Scan a narrower range, within one phase.`,
    );
  }
  if (name !== "density") return { fit, minimum, warnings };
  if (!minimum)
    warnings.push(
      `The fit has no clear minimum among these points, so no equilibrium. Move or widen the range, or run longer.`,
    );
  const equationOfState = {
    equilibriumDensity: minimum?.at,
    bindingEnergy: minimum && { mean: -minimum.energy.mean, error: minimum.energy.error },
    pressure: places.map((density) => ({ density, ...pressureAt(fit, density) })),
    chiSquared,
    degreesOfFreedom,
  };
  return { fit, minimum, equationOfState, warnings };
}
