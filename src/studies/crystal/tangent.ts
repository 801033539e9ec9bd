// Finds where a liquid and a crystal coexist: at the common tangent of their energies against the volume per atom, v = 1/ρ.
// Its slope is minus the pressure P, and at that pressure both phases have the same enthalpy E + P v.
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import { stiffnessTerms } from "../scan/fit.js";
import { valueAt } from "../scan/least-squares.js";
import { evaluatePolynomial, polynomialTerms, type Polynomial } from "../scan/polynomial.js";

/**
 * A fit is followed this many of its half widths from its centre, so that a tangent just beyond its points is still found. A
 * noisy cubic soon bends the wrong way.
 */
const REACH = { parabola: 2, cubic: 1.1 };
/** The range of pressures is searched in this many steps, and the step in which the enthalpies cross is then halved. */
const PRESSURE_STEPS = 100;
const HALVINGS = 50;

export interface Tangent {
  freezingDensity: Estimate;
  meltingDensity: Estimate;
  /** In K/Å³, or in K/Å² in a plane. */
  pressure: Estimate;
}

/** Lowers a fit by a constant that has an error of its own, if there is one. */
export function loweredBy(fit: Polynomial, { mean, error }: Estimate = { mean: 0, error: 0 }): Polynomial {
  const { coefficients, covariance } = fit;
  return {
    ...fit,
    coefficients: coefficients.with(0, coefficients[0] - mean),
    covariance: covariance.with(0, covariance[0].with(0, covariance[0][0] + error ** 2)),
  };
}

/** Returns the x between two ends at which a rising function passes 0, or the nearer end if it does not. */
function rootOf(rising: (x: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function endsOf({ centre, halfWidth, coefficients }: Polynomial): [lowest: number, highest: number] {
  const reach = halfWidth * (coefficients.length > 3 ? REACH.cubic : REACH.parabola);
  return [centre - reach, centre + reach];
}

function pressureOf(fit: Polynomial, density: number): number {
  return density ** 2 * evaluatePolynomial(fit, density, 1).mean;
}

function densityAt(fit: Polynomial, pressure: number): number {
  return rootOf((density) => pressureOf(fit, density) - pressure, ...endsOf(fit));
}

function enthalpyAt(fit: Polynomial, pressure: number): number {
  const density = densityAt(fit, pressure);
  return evaluatePolynomial(fit, density).mean + pressure / density;
}

/**
 * Gives a tangent its errors. To first order, errors δE of the two fits at the points of contact move the pressure by
 * (δE_crystal − δE_liquid)/(v_liquid − v_crystal). Each density then moves until its own fit has that pressure.
 */
function withErrors(fits: readonly [liquid: Polynomial, crystal: Polynomial], pressure: number): Tangent {
  const densities = fits.map((fit) => densityAt(fit, pressure));
  const volumeChange = 1 / densities[0] - 1 / densities[1];
  const ofPressure = fits.map((fit, phase) =>
    polynomialTerms(fit, densities[phase], 0).map((term) => ((phase === 0 ? -1 : 1) * term) / volumeChange),
  );
  const errorOf = (terms: number[][]): number =>
    Math.hypot(...fits.map((fit, phase) => valueAt(fit, terms[phase]).error));
  const [freezingDensity, meltingDensity] = fits.map((fit, phase) => {
    const density = densities[phase];
    const mismatch = polynomialTerms(fit, density, 1).map((slope, n) => ofPressure[phase][n] - density ** 2 * slope);
    const stiffness = valueAt(fit, stiffnessTerms(fit, density)).mean;
    return { mean: density, error: errorOf(ofPressure.with(phase, mismatch)) / Math.abs(stiffness) };
  });
  return { freezingDensity, meltingDensity, pressure: { mean: pressure, error: errorOf(ofPressure) } };
}

/**
 * Returns the common tangent of two fits of the energy against the density. If there is none within their reach, it names the
 * phase that has the lower enthalpy there.
 */
export function commonTangent(liquid: Polynomial, crystal: Polynomial): Tangent | "liquid" | "crystal" {
  const ends = [liquid, crystal].flatMap((fit) => endsOf(fit).map((density) => pressureOf(fit, density)));
  const lowest = Math.min(...ends);
  const step = (Math.max(...ends) - lowest) / PRESSURE_STEPS;
  const liquidExcess = (pressure: number): number => enthalpyAt(liquid, pressure) - enthalpyAt(crystal, pressure);
  const starts = range(PRESSURE_STEPS, (index) => lowest + index * step);
  const crossing = starts.find((start) => liquidExcess(start) < 0 && liquidExcess(start + step) >= 0);
  if (crossing === undefined) return liquidExcess(starts[PRESSURE_STEPS / 2]) < 0 ? "liquid" : "crystal";
  return withErrors([liquid, crystal], rootOf(liquidExcess, crossing, crossing + step));
}
