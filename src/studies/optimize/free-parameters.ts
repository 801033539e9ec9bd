// Decides which parameters a search may change, from the --free flag and the wave function.
import { systemOf } from "../../config/calculation.js";
import { parseValue } from "../../config/parse.js";
import type { Config } from "../../config/schema.js";
import { methodOf, techniquesOf } from "../../methods/index.js";
import { areValid, startingParameters } from "../../optimizer/valid-steps.js";
import { list, splitList } from "../../settings/fields.js";
import { flagName } from "../../settings/setting.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { twistOf } from "../../system/geometry.js";
import { entriesOf } from "../../wavefunctions/factors/factor.js";
import { MOVABLE_NAMES, PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../../wavefunctions/factors/list.js";
import { formOf } from "../../wavefunctions/forms.js";

/**
 * These techniques sample the product Γ of the wave function's factors as it stands, in which a Gaussian exp(−C |r −
 * s|²) ties each shadow to its atom. So their gradients have a finite variance.
 */
const TECHNIQUES_WITH_GRADIENTS = ["auto", "naive", "grouping", "jsd-guide"];

const AT_A_TWIST =
  "at a twist it moves the phase, which the search does not follow. Optimise it at a closed shell, and give that file to --correlations";

/** These are the words that --free accepts. */
export const FREE_NAMES = [...MOVABLE_NAMES.map(flagName), "backflow", "all"];

/** Explains why a search cannot change a parameter, and what to do about it. Returns undefined if it can. */
function whyNotFree(name: ParameterName, config: Config): string | undefined {
  const { needsShadows, movesNodes, spline } = PARAMETERS[name];
  if (needsShadows && !formOf(config).hasShadows)
    return `${config.wavefunction} has no shadows. Leave it out of --free, or choose swf, aswf or fswf`;
  if (name === "weights" && !config.weights) return "it needs --wavefunction network";
  if (config.weights && name !== "weights") return "a network's search moves its weights alone. Give --free all";
  if (name === "weights" && twistOf(systemOf(config).geometry)) return AT_A_TWIST;
  if (name === "weights") return undefined;
  if (movesNodes && !config.backflow) return "it needs --backflow, with --wavefunction jsd";
  if (movesNodes && twistOf(systemOf(config).geometry)) return AT_A_TWIST;
  if (spline)
    return areValid(config, startingParameters(config, [name]))
      ? undefined
      : "this system has no such factor. Leave it out of --free";
  if ((name === "c1" || name === "c2") && config.potential === "none")
    return "it has no effect with --potential none. Leave it out of --free";
  if (config[name] === undefined) return `it has no value to start from. Give --${flagName(name)}`;
  // The exponent and c2 only shape a factor. They have no effect if that factor's strength, b or c1, is 0.
  const strength = name === "exponent" ? "b" : name === "c2" ? "c1" : name;
  if (!entriesOf(config[strength]).includes(0)) return undefined;
  return `the search scales ${strength}, and 0 stays 0. Start from --${flagName(strength)} above 0`;
}

/** Throws an `InputError` unless runs of this config measure the derivatives that a search needs. */
function checkHasGradients(config: Config): void {
  const { whyNotOptimized } = methodOf(config).setup;
  if (whyNotOptimized) throw new InputError(whyNotOptimized, "method");
  if (!techniquesOf(config).every((name) => TECHNIQUES_WITH_GRADIENTS.includes(name)))
    throw new InputError(
      `The optimiser has no derivatives for --technique ${config.technique}. Use ${formatList(TECHNIQUES_WITH_GRADIENTS)}: the best parameters are the same for every technique.`,
      "technique",
    );
}

/** Returns the parameters that the value of --free names. Words for a whole group take only the `available` ones. */
function namedParameters(flagValue: unknown, available: readonly ParameterName[]): ParameterName[] {
  const words = splitList(parseValue("free", list(FREE_NAMES), flagValue));
  const isNamed = (name: ParameterName): boolean =>
    words.includes(flagName(name)) || (name === "eta" && words.includes("backflow"));
  const isInNamedGroup = (name: ParameterName): boolean =>
    available.includes(name) && words.some((word) => word === "all" || word === PARAMETERS[name].freedBy);
  return PARAMETER_NAMES.filter((name) => isNamed(name) || isInNamedGroup(name));
}

/** Returns the parameters that a search changes when --free is not given. */
function defaultParameters(config: Config, available: readonly ParameterName[]): ParameterName[] {
  const usual = available.filter((name) => !PARAMETERS[name].isHeld);
  if (usual.length > 0) return usual;
  // Correlations that start from the two-body solution have no b, and a scan may hold it. Then what is usually held changes.
  const others = available.filter((name) => config[name] !== undefined);
  // If nothing can change, asking for b leads to a refusal that says why.
  return others.length > 0 ? others : ["b"];
}

/**
 * Returns the parameters that a search is to change, given the value of --free. `scanned` is the setting that a scan
 * varies, which the search must leave alone. Throws an `InputError` if one of the parameters cannot be optimised.
 */
export function freeParameters(flagValue: unknown, config: Config, scanned?: string): ParameterName[] {
  checkHasGradients(config);
  // A network has nothing else to optimise, so a reason against its weights must lead to a refusal.
  const available: readonly ParameterName[] = config.weights
    ? ["weights"]
    : MOVABLE_NAMES.filter((name) => name !== scanned && !whyNotFree(name, config));
  const free = flagValue === undefined ? defaultParameters(config, available) : namedParameters(flagValue, available);
  for (const name of free) {
    const reason = name === scanned ? "--vary sets it. Name others in --free" : whyNotFree(name, config);
    if (reason) throw new InputError(`Cannot optimise ${flagName(name)}: ${reason}.`, "free");
  }
  return free;
}
