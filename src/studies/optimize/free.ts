// Which parameters a search moves, and where its new splines start.
import { list, splitList } from "../../settings/fields.js";
import { parseValue } from "../../config/parse.js";
import { flagName, type Config } from "../../config/schema.js";
import { entriesOf } from "../../model/factors/factor.js";
import { MOVABLE_NAMES, PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../../model/factors/list.js";
import { hasShadows } from "../../physics/helium.js";
import { twistOf } from "../../physics/twists.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { techniquesOf } from "../../techniques/combine.js";
import { areValid, startingParameters } from "../../optimizer/parameters.js";

/** These sample Γ itself, with the plain spring: their gradients have a finite variance. */
const DIFFERENTIABLE = ["auto", "naive", "grouping", "jsd-guide"];

export const FREE_NAMES = [...MOVABLE_NAMES.map(flagName), "backflow", "all"];

/** Why a search cannot move a parameter, with the remedy. */
function obstacle(name: ParameterName, config: Config): string | undefined {
  if (PARAMETERS[name].needsShadows && !hasShadows(config))
    return `${config.wavefunction} has no shadows. Leave it out of --free, or choose swf, aswf or fswf`;
  if (PARAMETERS[name].movesNodes && !config.backflow) return "it needs --backflow, with --wavefunction jsd";
  if (PARAMETERS[name].movesNodes && twistOf(config))
    return "at a twist it moves the phase, which the search does not follow. Optimise it at a closed shell, and give that file to --correlations";
  if (PARAMETERS[name].spline)
    return areValid(config, startingParameters(config, [name]))
      ? undefined
      : "this system has no such factor. Leave it out of --free";
  if ((name === "c1" || name === "c2") && config.potential === "none")
    return "it has no effect with --potential none. Leave it out of --free";
  if (config[name] === undefined) return `it has no value to start from. Give --${flagName(name)}`;
  const strength = name === "exponent" ? "b" : name === "c2" ? "c1" : name;
  if (!entriesOf(config[strength]).includes(0)) return undefined;
  return `the search scales ${strength}, and 0 stays 0. Start from --${flagName(strength)} above 0`;
}

/** The parameters that `--free` names; by default, all that can move and are not held. `held` is a scan's. */
export function freeParameters(given: unknown, config: Config, held?: string): ParameterName[] {
  if (config.method !== "vmc")
    throw new InputError(
      `The optimiser lowers the variational energy. Leave out --method, and give its result to the ${config.method} run as --correlations.`,
      "method",
    );
  if (!techniquesOf(config).every((name) => DIFFERENTIABLE.includes(name))) {
    throw new InputError(
      `The optimiser has no derivatives for --technique ${config.technique}. Use ${formatList(DIFFERENTIABLE)}: the best parameters are the same for every technique.`,
      "technique",
    );
  }
  const movable = MOVABLE_NAMES.filter((name) => name !== held && !obstacle(name, config));
  const usual = movable.filter((name) => !PARAMETERS[name].isHeld);
  // Correlations that start from the two-body solution have no b, and then the splines are all there is to move.
  const splines = movable.filter((name) => config[name] !== undefined);
  const words = given === undefined ? undefined : splitList(parseValue("free", list(FREE_NAMES), given));
  const isNamed = (name: ParameterName): boolean =>
    words?.includes(name === "eta" && !words.includes(name) ? "backflow" : flagName(name)) === true ||
    (movable.includes(name) && words?.some((word) => word === "all" || word === PARAMETERS[name].freedBy) === true);
  const free = words
    ? PARAMETER_NAMES.filter(isNamed)
    : ([usual, splines].find(({ length }) => length > 0) ?? (["b"] as const));
  for (const name of free) {
    const reason = name === held ? "--vary sets it. Name others in --free" : obstacle(name, config);
    if (reason) throw new InputError(`Cannot optimise ${flagName(name)}: ${reason}.`, "free");
  }
  return [...free];
}
