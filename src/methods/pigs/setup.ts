// The settings of a path integral, their defaults, and what it refuses.
import { observes } from "../../estimators/estimator.js";
import { number } from "../../settings/fields.js";
import { flagName, type Setting } from "../../settings/setting.js";
import { InputError } from "../../support/errors.js";
import { isFermionic } from "../../system/system.js";
import type { WaveFunctionName } from "../../wavefunctions/forms.js";
import type { Calculation, Draft, MethodSetup, WaveFunctionHints } from "../method.js";
import { jastrowServes } from "../projection/ground-state.js";
import { shadowWaveFunctionFor } from "../vmc/setup.js";
import { combineTechniques } from "../vmc/techniques/combine.js";
import {
  MAX_BEADS,
  MAX_PROJECTION_TIME,
  pathLayerCount,
  usualProjectionTime,
  usualTimeStep,
  type PathSettings,
} from "./shape.js";

export const PROJECTION_TIME_SETTING: Setting<number> = {
  ...number(0, MAX_PROJECTION_TIME),
  group: "Method",
  help: "For pigs: the imaginary time from each end of the path to its middle",
  unit: "K⁻¹",
  byDefault: "tuned to the slowest excitation for bosons; what the sign allows for fermions",
};

function defaultWaveFunction(hints: WaveFunctionHints): WaveFunctionName {
  // A vacancy, or a path that is cut open for n(k), moves atoms from site to site. Shadows hold such a crystal best.
  const needsShadows = hints.asksForShadows || hints.hasVacancies || (observes(hints, "nk") && hints.isCrystal());
  return !needsShadows && jastrowServes(hints) ? "jastrow" : shadowWaveFunctionFor(hints);
}

function checkObservables({ system, given, settings }: Draft<PathSettings>): void {
  const refuse = (message: string): never => {
    throw new InputError(message, "observables");
  };
  if (observes(settings, "fkt") && isFermionic(system))
    refuse(
      "--observables fkt needs a longer path than the sign of fermions allows. Give --isotope he4, or leave it out.",
    );
  if (observes(settings, "nk") && isFermionic(system))
    refuse("--observables nk under pigs is for bosons: an open path of fermions loses its sign. Use --method vmc.");
  if (observes(settings, "nk") && given.nosanow !== undefined)
    refuse(
      "--observables nk under pigs exchanges atoms, which --nosanow ties to their sites. Leave it out, and give --wavefunction swf.",
    );
}

/** Refuses the sampling settings that a path cannot use, and a path that is too large for a walker's memory. */
function checkSampling(calculation: Calculation<PathSettings>): void {
  const { system, settings } = calculation;
  if (settings.technique !== "auto")
    throw new InputError(
      `--technique ${settings.technique} is for vmc. Leave it out: a path has auto's groups.`,
      "technique",
    );
  const unused = (["atomStep", "acceptance"] as const).find((name) => settings[name] !== undefined);
  if (unused)
    throw new InputError(
      `--${flagName(unused)} has no effect on a path, which moves by bridges. Leave it out.`,
      unused,
    );
  const layers = pathLayerCount(calculation);
  const maxLayers = Math.floor(MAX_BEADS / system.atoms);
  if (layers > maxLayers)
    throw new InputError(
      `The paths would have ${layers} layers, and ${system.atoms} atoms allow ${maxLayers}: layers × atoms is limited to ${MAX_BEADS}. Give a shorter --projection-time, a longer --time-step or fewer --atoms.`,
      "projectionTime",
    );
}

export const pathSetup: MethodSetup<PathSettings> = {
  ownSettings: ["timeStep", "projectionTime"],
  chosenByPilot: ["timeStep", "projectionTime"],
  defaultWaveFunction,
  defaultCorrelations: "optimized",
  // Ends without sites let a crystal melt, but the open path of n(k) has to exchange atoms.
  sitePolicy: (settings) => (observes(settings, "nk") ? "forbidden" : "needed"),
  // The sign sets the length of a path of fermions, so no pilot is needed for that.
  derivedSettings: (system, settings) =>
    isFermionic(system)
      ? { timeStep: usualTimeStep(system), projectionTime: usualProjectionTime(system, settings) }
      : {},
  check: checkObservables,
  plan(calculation) {
    checkSampling(calculation);
    return combineTechniques(calculation);
  },
  whyNotOptimized:
    "The optimiser lowers the variational energy. Leave out --method, and give its result to the pigs run as --correlations.",
  whyNotCompared:
    "A path integral has only one way to sample, so there are no techniques to compare. Leave out --method pigs, or use run.",
};
