// Fits a scan's energies, to find a minimum, an equation of state, the energy of the bulk or the spin susceptibility.
import { calculationOf } from "../../config/calculation.js";
import type { Config, SettingName } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { flagName } from "../../settings/setting.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList } from "../../support/format.js";
import { isParameter } from "../../wavefunctions/factors/list.js";
import { isUntrained } from "../../wavefunctions/network/untrained.js";
import { extrapolateToBulk, type Bulk } from "./bulk.js";
import { isPoorFit, poorFitWarnings, ROUNDING_ERROR } from "./least-squares.js";
import { evaluatePolynomial, fitPolynomial, minimumOf, type Minimum, type Polynomial } from "./polynomial.js";
import { fitSusceptibility, type Magnetism } from "./susceptibility.js";

/** The unit of pressure in two and in three dimensions. The factor converts K/Å² or K/Å³ to that unit. */
export const PRESSURE_UNITS: Record<number, { unit: string; factor: number }> = {
  2: { unit: "mN/m", factor: 1.380649 },
  3: { unit: "bar", factor: 138.0649 },
};
/** A cubic needs this many points to leave χ² a degree of freedom. Fewer points get a parabola. */
const POINTS_FOR_CUBIC = 5;

export interface EquationOfState {
  /** The density at zero pressure, in Å⁻³ or Å⁻². It is missing unless the points enclose it. */
  equilibriumDensity?: Estimate;
  /** Minus the energy at the equilibrium density, in K per atom. */
  bindingEnergy?: Estimate;
  /** The pressure P = ρ² dE/dρ at each fitted density. It is in bar, or in mN/m in two dimensions. */
  pressure: (Estimate & { density: number })[];
  chiSquared: number;
  degreesOfFreedom: number;
}

/** The fits to a scan's energies, and what is derived from them. */
export interface ScanFits extends Magnetism {
  /** A fit whose χ² is poor is given, but no minimum or equation of state is taken from it. */
  fit?: Polynomial;
  minimum?: Minimum;
  equationOfState?: EquationOfState;
  bulk?: Bulk;
  warnings: string[];
}

/** Returns P = ρ² dE/dρ from a fit of the energy, in bar, or in mN/m in two dimensions. */
export function pressureAt(fit: Polynomial, density: number, dimensions: number): Estimate {
  const factor = PRESSURE_UNITS[dimensions].factor * density ** 2;
  const { mean, error } = evaluatePolynomial(fit, density, 1);
  return { mean: factor * mean, error: factor * error };
}

/** Tells whether a point may enter a fit. An untrained network lies far above the curve of the trained ones. */
export function isFitted({ reliable, config }: Result): boolean {
  return reliable && !(config.weights && isUntrained(calculationOf(config)));
}

/** Warns of the points that are left out of the fit, with one sentence for each cause. */
function describeLeftOut(name: keyof Config, results: readonly Result[]): string[] {
  const groups = [
    {
      cause: "where the crystal has melted, which are of another phase",
      points: results.filter(({ melted }) => melted),
    },
    { cause: "that are not reliable", points: results.filter(({ reliable, melted }) => !reliable && !melted) },
    { cause: "whose network is untrained", points: results.filter((result) => result.reliable && !isFitted(result)) },
  ];
  return groups.flatMap(({ cause, points }) => {
    if (points.length === 0) return [];
    const values = points.map(({ config }) => String(config[name]));
    return `No fit takes in the points ${cause}: ${flagName(name)} = ${formatList(values, "and")}.`;
  });
}

/**
 * Fits the energy against the density, the number of atoms, the spins or a variational parameter. Other settings have no curve to fit.
 * A crystal that has melted is not reliable, so the points of a fit are all of the phase that the scan started from.
 */
export function fitScan(name: SettingName, results: readonly Result[]): ScanFits {
  if (name !== "density" && name !== "atoms" && name !== "spinUp" && !isParameter(name)) return { warnings: [] };
  const usable = results.filter((result) => isFitted(result) && result.energy.error > ROUNDING_ERROR);
  const warnings = describeLeftOut(name, results);
  if ((name === "atoms" || name === "spinUp") && results.length > 0) {
    const found = (name === "atoms" ? extrapolateToBulk : fitSusceptibility)(
      results[0].config,
      results.filter(isFitted),
    );
    return { ...found, warnings: [...warnings, ...found.warnings] };
  }
  if (usable.length < 3) {
    const tooFew = "An equation of state needs three densities or more whose energies have reliable error bars.";
    return { warnings: [...warnings, ...(name === "density" ? [tooFew] : [])] };
  }
  const xs = usable.map(({ config }) => Number(config[name]));
  const energies = usable.map(({ energy }) => energy);
  const fit = fitPolynomial(xs, energies, usable.length < POINTS_FOR_CUBIC ? 2 : 3);
  const { chiSquared, degreesOfFreedom } = fit;
  if (isPoorFit(fit)) {
    const withheld = name === "density" ? "pressure or equilibrium" : "minimum";
    const remedy = `It gives no ${withheld}. Scan a narrower range, within one phase.`;
    return { fit, warnings: [...warnings, ...poorFitWarnings(fit, remedy)] };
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
    pressure: xs.map((density) => ({ density, ...pressureAt(fit, density, usable[0].config.dimensions) })),
    chiSquared,
    degreesOfFreedom,
  };
  return { fit, minimum, equationOfState, warnings };
}
