// Finds the spin susceptibility χ from a scan over the number of spins up.
//
// Polarising a Fermi liquid by a small ζ = |N↑ − N↓|/N costs χ₀/χ times the energy that it costs the free gas, whose
// susceptibility is χ₀. In three dimensions that is (E_F/3) (χ₀/χ) ζ².
import { systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { Estimate } from "../../statistics/ratio.js";
import { averagedFreeEnergy, bulkFreeEnergy } from "../../system/fermi-sea.js";
import { polarizationOf, type System } from "../../system/system.js";
import { coefficientEstimates, fitLinear, poorFitWarnings, ROUNDING_ERROR, type LinearFit } from "./least-squares.js";

/** A fit gets a term in ζ⁴ if it has this many different polarisations. With fewer, that term would be mostly noise. */
const POLARIZATIONS_FOR_QUARTIC = 5;
/** χ₀/χ must lie this many errors from 0. Otherwise its inverse has no error bar, since it could be infinite. */
const RESOLVED_DEVIATIONS = 3;

/** This is a fit of E(ζ) = E(0) + (χ₀/χ) (T(ζ) − T(0)) + c ζ⁴, where T is the energy per atom of the free gas in the bulk. */
export interface SpinFit extends LinearFit {
  /** This is χ₀/χ. It is negative if the wave function would rather be polarised. */
  inverseSusceptibility: Estimate;
}

export interface Magnetism {
  spinFit?: SpinFit;
  /** This is χ/χ₀. It is missing if the fit is poor or untested, or if it cannot tell χ₀/χ from 0. */
  susceptibility?: Estimate;
}

/** Returns the first `count` of the factors of E(0), χ₀/χ and c at a polarisation. */
export function spinTerms(system: System, polarization: number, count: number): number[] {
  const freeGasAt = (zeta: number): number => bulkFreeEnergy(system, [(1 + zeta) / 2, (1 - zeta) / 2]);
  return [1, freeGasAt(polarization) - freeGasAt(0), polarization ** 4].slice(0, count);
}

/** Returns a twist average's energy, less what the free gas has in the same box beyond its energy in the bulk. */
export function bulkSpinEnergy({ config, energy }: Result): Estimate {
  const system = systemOf(config);
  const freeGasInBox = averagedFreeEnergy(system);
  return {
    mean: energy.mean - freeGasInBox.mean + bulkFreeEnergy(system),
    error: Math.max(energy.error, ROUNDING_ERROR),
  };
}

/** Fits the susceptibility to a scan's reliable results. `config` is that of any point of the scan. */
export function fitSusceptibility(config: Config, results: readonly Result[]): Magnetism & { warnings: string[] } {
  if (config.twist !== "average")
    return {
      warnings: [
        "At a single twist the shells hide the cost of polarising. For a susceptibility, give --twist average.",
      ],
    };
  const polarizations = results.map((result) => polarizationOf(systemOf(result.config)));
  const differentCount = new Set(polarizations).size;
  const tooFew = "A susceptibility needs three different polarisations or more whose energies are reliable.";
  if (differentCount < 3) return { warnings: [tooFew] };

  const termCount = differentCount < POLARIZATIONS_FOR_QUARTIC ? 2 : 3;
  const rows = polarizations.map((polarization) => spinTerms(systemOf(config), polarization, termCount));
  const fit = fitLinear(rows, results.map(bulkSpinEnergy));
  // The wave function's quality differs from point to point, so the points may scatter by more than their errors.
  const excessScatter = Math.sqrt(Math.max(fit.chiSquared / fit.degreesOfFreedom, 1));
  const [, { mean, error }] = coefficientEstimates(fit);
  const inverse = { mean, error: excessScatter * error };
  const spinFit = { inverseSusceptibility: inverse, ...fit };
  const warnings = poorFitWarnings(fit, "It gives no susceptibility. Scan smaller polarisations, or five or more.");
  if (warnings.length > 0) return { spinFit, warnings };
  if (Math.abs(inverse.mean) < RESOLVED_DEVIATIONS * inverse.error)
    return {
      spinFit,
      warnings: [
        "The energy's change with the polarisation is within its noise, so there is no susceptibility. Run longer, or widen the range.",
      ],
    };
  const susceptibility = { mean: 1 / inverse.mean, error: inverse.error / inverse.mean ** 2 };
  const unstable = "The susceptibility is negative: with this wave function the unpolarised liquid is unstable.";
  return { spinFit, susceptibility, warnings: susceptibility.mean < 0 ? [unstable] : [] };
}
