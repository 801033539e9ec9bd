// The settings of diffusion Monte Carlo, their defaults, and what it refuses.
import { observes } from "../../estimators/estimator.js";
import { integer } from "../../settings/fields.js";
import { tunedSetting } from "../../settings/setting.js";
import { InputError } from "../../support/errors.js";
import { isFermionic } from "../../system/system.js";
import type { Draft, MethodSetup, SamplingSettings } from "../method.js";
import { jastrowServes } from "../projection/ground-state.js";
import { refusePathObservables } from "../vmc/setup.js";
import { combineTechniques } from "../vmc/techniques/combine.js";

export interface DiffusionSettings extends SamplingSettings {
  /** The one time step to run at, in K⁻¹. Without it, three are tuned and extrapolated to zero. */
  timeStep?: number;
  population?: number;
}

const POPULATION_LIMITS = { min: 2, max: 1e5 };

/** A walker is a whole simulation, which has one population of this size for each size of time step. */
export const POPULATION_SETTING = tunedSetting(
  integer(POPULATION_LIMITS.min, POPULATION_LIMITS.max),
  "Configurations in each walker of diffusion, for each size of time step",
);

/** Population × atoms is limited to this. A walker then takes some 60 MB, mostly for the ancestors of forward walking. */
const MAX_POPULATION_ATOMS = 200_000;

/** Returns the largest --population that is accepted for a number of atoms. */
export function largestPopulation(atoms: number): number {
  return Math.min(Math.floor(MAX_POPULATION_ATOMS / atoms), POPULATION_LIMITS.max);
}

function check(draft: Draft<DiffusionSettings>): void {
  const { system, form, settings } = draft;
  refusePathObservables(draft);
  if (observes(settings, "nk"))
    throw new InputError(
      "--observables nk has no pure estimate in diffusion. Use --method pigs for bosons, or vmc.",
      "observables",
    );
  if (form.hasShadows) {
    const instead = isFermionic(system) ? "network or jsd" : "jastrow, whose result is exact all the same";
    throw new InputError(
      `${form.name} cannot guide diffusion: its gradient is an integral over the shadows. Use --wavefunction ${instead}.`,
      "wavefunction",
    );
  }
  if ((settings.population ?? 0) * system.atoms > MAX_POPULATION_ATOMS) {
    throw new InputError(
      `Population × atoms is limited to ${MAX_POPULATION_ATOMS}. Give --population ${largestPopulation(system.atoms)} or less, and more --walkers.`,
      "population",
    );
  }
}

export const diffusionSetup: MethodSetup<DiffusionSettings> = {
  ownSettings: ["timeStep", "population"],
  // Helium-4 and crystals need no determinant, unless the user asks for spins.
  defaultWaveFunction: (hints) => (jastrowServes(hints) ? "jastrow" : "jsd"),
  defaultCorrelations: "optimized",
  // A guide without sites lets a crystal melt.
  sitePolicy: () => "needed",
  check,
  plan: combineTechniques,
  whyNotOptimized:
    "The optimiser lowers the variational energy. Leave out --method, and give its result to the dmc run as --correlations.",
};
