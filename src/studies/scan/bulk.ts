// Extrapolates a scan over the number of atoms to the bulk, which has infinitely many.
import { systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList } from "../../support/format.js";
import { dropletRadius } from "../../system/droplet.js";
import { bulkFreeEnergy, freeEnergy } from "../../system/fermi-sea.js";
import { surfaceOf } from "../../system/geometry.js";
import { isFermionic } from "../../system/system.js";
import { hasAtomsOf } from "../../wavefunctions/shipped-sets.js";
import { coefficientEstimates, fitLinear, poorFitWarnings, ROUNDING_ERROR, type LinearFit } from "./least-squares.js";

/**
 * A box should be at least this many mean spacings wide. In a narrower one, the cutoff at half the box falls inside the
 * shell of nearest neighbours, and the energy does not follow 1/N.
 */
const MIN_SIDE_IN_SPACINGS = 2.9;

/**
 * A fit of E_N = E_∞ + a/N to the energies per atom. Fermions at a single twist get the further term b (T_N − T_∞),
 * where T is the kinetic energy of the free gas. Droplets follow E_∞ + a x + c x² instead, with x = N^(−1/3).
 */
export interface Bulk extends LinearFit {
  /** E_∞, in K per atom. */
  energy: Estimate;
  /** The coefficient a, in K. */
  slope: Estimate;
  /** The coefficient b, which has no unit. */
  shellFactor?: Estimate;
  /** The droplets' coefficient c, in K. */
  curvature?: Estimate;
  /** For droplets of helium-4, a over the surface of one atom's volume at the measured density, in K Å⁻². */
  surfaceTension?: Estimate;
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

/** Returns the variable that goes to 0 in the bulk: 1/N in a box, and N^(−1/3) for a droplet. */
export function smallnessOf({ atoms, boundary }: Config): number {
  return boundary === "droplet" ? 1 / Math.cbrt(atoms) : 1 / atoms;
}

/** Returns the factors of E_∞, a and c at a value of that variable. */
export function smoothTerms({ boundary }: Config, x: number): number[] {
  return boundary === "droplet" ? [1, x, x * x] : [1, x];
}

function termsOf(config: Config): number[] {
  const shell = shellEffect(config);
  return [...smoothTerms(config, smallnessOf(config)), ...(shell === undefined ? [] : [shell])];
}

/** A droplet of fewer atoms than this has no interior, and does not follow the fit. */
const SMALLEST_DROPLET = 20;

function smallDropletWarnings([smallest]: readonly Config[]): string[] {
  if (smallest.boundary !== "droplet" || smallest.atoms >= SMALLEST_DROPLET) return [];
  return [
    `A droplet of ${smallest.atoms} atoms is all surface, and does not follow the fit. Scan from ${SMALLEST_DROPLET} atoms up.`,
  ];
}

/**
 * Droplets are far from the bulk, so the fit's form matters more than their noise. Each coefficient therefore takes the error that
 * it has in a fit with one more power, and the distance to its value there.
 */
function withErrorOfForm(fit: LinearFit, configs: readonly Config[], energies: readonly Estimate[]): Estimate[] {
  if (fit.degreesOfFreedom === 0) return coefficientEstimates(fit);
  const withCube = configs.map((config) => [...termsOf(config), 1 / config.atoms]);
  const longer = coefficientEstimates(fitLinear(withCube, energies));
  return fit.coefficients.map((mean, n) => ({ mean, error: Math.hypot(longer[n].error, longer[n].mean - mean) }));
}

/** Names the coefficients of a fit to droplets beyond the first two, and gives the surface tension if the bulk's density is known. */
function ofDroplets(config: Config, slope: Estimate, curvature: Estimate): Partial<Bulk> {
  const system = systemOf(config);
  const area = surfaceOf(system.geometry, dropletRadius({ ...system, atoms: 1 }));
  const surfaceTension = { mean: slope.mean / area, error: slope.error / area };
  return { curvature, ...(hasAtomsOf("he4", system) && { surfaceTension }) };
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
  const hasShells = shellEffect(config) !== undefined;
  const remedy = `Scan ${termCount + 1} sizes or more${hasShells ? ", or 3 with --twist average" : ""}.`;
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
  const [energy, slope, third] =
    config.boundary === "droplet" ? withErrorOfForm(fit, configs, energies) : coefficientEstimates(fit);
  const warnings = [
    ...(fit.degreesOfFreedom === 0 ? [`The sizes are too few to test the fit for the bulk. ${remedy}`] : []),
    ...smallBoxWarnings(configs),
    ...smallDropletWarnings(configs),
    ...mixedNetworkWarnings(configs),
    ...poorFitWarnings(fit, `Leave out the smallest sizes${hasShells ? ", or use --twist average" : ""}.`),
  ];
  const atoms = configs.map((one) => one.atoms);
  const further = config.boundary === "droplet" ? ofDroplets(config, slope, third) : { shellFactor: third };
  return { bulk: { energy, slope, ...further, atoms, reliable: warnings.length === 0, ...fit }, warnings };
}
