// What a result's energy is: a bound or exact, of which particles, and how it stands to the experiment.
import type { Config } from "../../config/schema.js";
import { hasSplines } from "../../model/factors/list.js";
import { startsAsCrystal } from "../../physics/crystal.js";
import { hasPath, isFermionic, ISOTOPES } from "../../physics/helium.js";
import { isRealHelium } from "../../physics/known-energies.js";
import { usualProjectionTime } from "../../physics/path.js";
import { formatNumber } from "../../support/format.js";

export interface Meaning {
  /** "exact" is within the error bar, for this box and potential, and but for the bias of a time step that diffusion was given. */
  kind: "upper bound" | "fixed-node bound" | "exact";
  statistics: "bosons" | "fermions";
  /** An atom's, in u. */
  mass: number;
  /** For a liquid of real helium: its measured energy in K per atom, at zero pressure and this density in Å⁻³. */
  measured?: { energy: number; density: number };
  /** For the same: the one flag that lowers the energy towards that, if any does. */
  nearer?: string;
}

function kindOf(config: Config, upperBound: boolean | undefined): Meaning["kind"] {
  if (config.method === "vmc" || upperBound === true) return "upper bound";
  return config.method === "dmc" && isFermionic(config) ? "fixed-node bound" : "exact";
}

function nearerFlag(config: Config, kind: Meaning["kind"]): string | undefined {
  const { method, wavefunction, backflow, projectionTime = 0 } = config;
  if (kind === "exact") return undefined;
  if (hasPath(config)) return `--projection-time ${formatNumber(2 * projectionTime)}`;
  if (method === "dmc") return backflow ? undefined : "--backflow";
  if (!hasSplines(config)) return "--correlations optimized";
  if (method === "pigs") return `--projection-time ${usualProjectionTime(config)}`;
  if (wavefunction === "jsd") return backflow ? "--method dmc" : "--backflow";
  return wavefunction === "aswf" ? "--wavefunction fswf" : "--method pigs";
}

export function meaningOf({ config, upperBound }: { config: Config; upperBound?: boolean }): Meaning {
  const { mass = ISOTOPES[config.isotope].mass } = config;
  const kind = kindOf(config, upperBound);
  const nearer = nearerFlag(config, kind);
  const isRealLiquid = isRealHelium(config) && !startsAsCrystal(config);
  return {
    kind,
    statistics: isFermionic(config) ? "fermions" : "bosons",
    mass,
    ...(isRealLiquid && { measured: ISOTOPES[config.isotope].measured, ...(nearer && { nearer }) }),
  };
}

/** The same in a sentence or two. */
export function describeMeaning(result: { config: Config; upperBound?: boolean; reliable?: boolean }): string[] {
  const { kind, statistics, mass, measured, nearer } = meaningOf(result);
  const { isotope, nosanow, method, timeStep } = result.config;
  const subject = result.reliable === false ? "If the run were reliable, its energy would be" : "The energy is";
  const step = method === "dmc" && timeStep !== undefined ? " but for the bias of its time step" : "";
  const what = { exact: "exact", "upper bound": "an upper bound", "fixed-node bound": "a fixed-node upper bound" }[
    kind
  ];
  const sites = nosanow === undefined ? "" : ", which keep to their sites and never exchange";
  return [
    `${subject} ${what}${step}, for ${statistics} of mass ${Number(mass.toPrecision(5))} u${sites}.`,
    ...(measured
      ? [
          `Liquid ${ISOTOPES[isotope].label} is measured at ${formatNumber(measured.energy)} K and ${measured.density} Å⁻³.${nearer ? ` To come nearer, give ${nearer}.` : ""}`,
        ]
      : []),
  ];
}
