// Extrapolates a scan over the number of atoms to the bulk, which has infinitely many.
import { systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList } from "../../support/format.js";
import { bulkFreeEnergy, freeEnergy } from "../../system/fermi-sea.js";
import { isFermionic } from "../../system/system.js";
import { coefficientEstimates, fitLinear, poorFitWarnings, ROUNDING_ERROR, type LinearFit } from "./least-squares.js";

/**
 * A box should be at least this many mean spacings wide. In a narrower one, the cutoff at half the box falls inside the
 * shell of nearest neighbours, and the energy does not follow 1/N.
 */
const MIN_SIDE_IN_SPACINGS = 2.9;

/**
 * A fit of E_N = E_∞ + a/N to the energies per atom. Fermions at a single twist get the further term b (T_N − T_∞),
 * where T is the kinetic energy of the free gas.
 */
export interface Bulk extends LinearFit {
  /** E_∞, in K per atom. */
  energy: Estimate;
  /** The coefficient a, in K. */
  slope: Estimate;
  /** The coefficient b, which has no unit. */
  shellFactor?: Estimate;
  /** The numbers of atoms that were fitted, in rising order. */
  atoms: number[];
  /** The fit is not reliable if the sizes are too few or too small, or if its χ² is poor. */
  reliable: boolean;
}

/** Returns T_N − T_∞ in K per atom. Bosons and twist averages have no such shell effect. */
export function shellEffect(config: Config): number | undefined {
  if (!isFermionic(systemOf(config)) || config.twist === "average") return undefined;
  return freeEnergy(systemOf(config)) - bulkFreeEnergy(systemOf(config));
}

/** Returns the factors of E_∞, a and b at one size. */
function termsOf(config: Config): number[] {
  const shell = shellEffect(config);
  return [1, 1 / config.atoms, ...(shell === undefined ? [] : [shell])];
}

/** Warns of the boxes that are too small for the fit. */
function smallBoxWarnings(configs: readonly Config[]): string[] {
  const small = configs.filter(
    (config) => systemOf(config).geometry.shortestSide < MIN_SIDE_IN_SPACINGS * systemOf(config).spacing,
  );
  if (small.length === 0) return [];
  const [{ atoms, dimensions }] = small;
  const fewest = Math.ceil(
    atoms *
      ((MIN_SIDE_IN_SPACINGS * systemOf(small[0]).spacing) / systemOf(small[0]).geometry.shortestSide) ** dimensions,
  );
  return [
    `With ${formatList(
      small.map((config) => config.atoms),
      "and",
    )} atoms the box is too small to follow 1/N, so the bulk's energy may be off by more than its error. Scan from ${fewest} atoms up.`,
  ];
}

/** Warns if the sizes have different shipped networks, whose energies do not lie on one line. */
function mixedNetworkWarnings(configs: readonly Config[]): string[] {
  const changed = configs.find(({ reach }) => String(reach) !== String(configs[0].reach));
  if (!changed) return [];
  return [
    `From ${changed.atoms} atoms on the network has another reach, which puts a step into the fit for the bulk. Leave out the smaller sizes.`,
  ];
}

/** Fits the bulk's energy to a scan's reliable results. `config` is that of any point of the scan. */
export function extrapolateToBulk(config: Config, results: readonly Result[]): { bulk?: Bulk; warnings: string[] } {
  if (config.spinUp !== undefined)
    return {
      warnings: ["With --spin-up each size has another polarisation, so there is no bulk limit. Leave it out."],
    };
  const termCount = termsOf(config).length;
  const remedy = `Scan ${termCount + 1} sizes or more${termCount > 2 ? ", or 3 with --twist average" : ""}.`;
  if (results.length < termCount)
    return {
      warnings: [
        `The sizes with reliable energies are too few for the bulk: its fit has ${termCount} terms. ${remedy}`,
      ],
    };
  const sorted = results.toSorted((a, b) => a.config.atoms - b.config.atoms);
  const configs = sorted.map((result) => result.config);
  const energies = sorted.map(({ energy: { mean, error } }) => ({ mean, error: Math.max(error, ROUNDING_ERROR) }));
  const fit = fitLinear(configs.map(termsOf), energies);
  const [energy, slope, shellFactor] = coefficientEstimates(fit);
  const warnings = [
    ...(fit.degreesOfFreedom === 0 ? [`The sizes are too few to test the fit for the bulk. ${remedy}`] : []),
    ...smallBoxWarnings(configs),
    ...mixedNetworkWarnings(configs),
    ...poorFitWarnings(fit, `Leave out the smallest sizes${termCount > 2 ? ", or use --twist average" : ""}.`),
  ];
  const atoms = configs.map((one) => one.atoms);
  return { bulk: { energy, slope, shellFactor, atoms, reliable: warnings.length === 0, ...fit }, warnings };
}
