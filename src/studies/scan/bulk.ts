// The limit of infinitely many atoms, from a scan over their number.
import { systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import type { Estimate } from "../../statistics/ratio.js";
import { formatList } from "../../support/format.js";
import { bulkFreeEnergy, freeEnergy } from "../../system/fermi-sea.js";
import { isFermionic } from "../../system/system.js";
import { checkFit, EXACT, fitLinear, valueAt, type LinearFit } from "./least-squares.js";

/** In mean spacings. Half of a shorter side cuts into the shell of nearest neighbours, which 1/N does not describe. */
const SHORTEST_SIDE = 2.9;

/** E_N = E_∞ + a/N, and for fermions at one twist + b (T_N − T_∞), with the free gas's T. In K per atom. */
export interface Bulk extends LinearFit {
  energy: Estimate;
  /** a and b */
  slope: Estimate;
  shellFactor?: Estimate;
  /** The sizes that were fitted, rising. */
  atoms: number[];
  /** False if they are too few or too small, or the fit is poor. */
  reliable: boolean;
}

/** T_N − T_∞, where the energy follows it from one size to the next. */
export function shellEffect(config: Config): number | undefined {
  if (!isFermionic(systemOf(config)) || config.twist === "average") return undefined;
  return freeEnergy(systemOf(config)) - bulkFreeEnergy(systemOf(config));
}

function termsOf(config: Config): number[] {
  const shell = shellEffect(config);
  return [1, 1 / config.atoms, ...(shell === undefined ? [] : [shell])];
}

function checkSizes(configs: readonly Config[]): string[] {
  const small = configs.filter(
    (config) => systemOf(config).geometry.shortestSide < SHORTEST_SIDE * systemOf(config).spacing,
  );
  if (small.length === 0) return [];
  const [{ atoms, dimensions }] = small;
  const fewest = Math.ceil(
    atoms * ((SHORTEST_SIDE * systemOf(small[0]).spacing) / systemOf(small[0]).geometry.shortestSide) ** dimensions,
  );
  return [
    `With ${formatList(
      small.map((config) => config.atoms),
      "and",
    )} atoms the box is too small to follow 1/N, so the bulk's energy may be off by more than its error. Scan from ${fewest} atoms up.`,
  ];
}

/** `results` are the reliable ones of a scan that has `config` at one of its points. */
export function extrapolate(config: Config, results: readonly Result[]): { bulk?: Bulk; warnings: string[] } {
  if (config.spinUp !== undefined)
    return {
      warnings: ["With --spin-up each size has another polarisation, so there is no bulk limit. Leave it out."],
    };
  const terms = termsOf(config).length;
  const remedy = `Scan ${terms + 1} sizes or more${terms > 2 ? ", or 3 with --twist average" : ""}.`;
  if (results.length < terms)
    return {
      warnings: [`The sizes with reliable energies are too few for the bulk: its fit has ${terms} terms. ${remedy}`],
    };
  const sorted = results.toSorted((a, b) => a.config.atoms - b.config.atoms);
  const configs = sorted.map((result) => result.config);
  const energies = sorted.map(({ energy: { mean, error } }) => ({ mean, error: Math.max(error, EXACT) }));
  const fit = fitLinear(configs.map(termsOf), energies);
  const [energy, slope, shellFactor] = fit.coefficients.map((_, own) =>
    valueAt(
      fit,
      fit.coefficients.map((_, index) => Number(index === own)),
    ),
  );
  const warnings = [
    ...(fit.degreesOfFreedom === 0 ? [`The sizes are too few to test the fit for the bulk. ${remedy}`] : []),
    ...checkSizes(configs),
    ...checkFit(fit, `Leave out the smallest sizes${terms > 2 ? ", or use --twist average" : ""}.`),
  ];
  const atoms = configs.map((one) => one.atoms);
  return { bulk: { energy, slope, shellFactor, atoms, reliable: warnings.length === 0, ...fit }, warnings };
}
