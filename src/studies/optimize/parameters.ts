// The parameters that a search may move, as one vector of all their entries.
import { list, splitList } from "../../config/fields.js";
import { parseValue } from "../../config/parse.js";
import { resolveConfig } from "../../config/resolve.js";
import { flagName, type Config } from "../../config/schema.js";
import { entriesOf } from "../../model/factors/factor.js";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName, type Parameters } from "../../model/factors/list.js";
import { hasShadows } from "../../physics/helium.js";
import { techniquesOf } from "../../techniques/combine.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";

/** These sample Γ itself, with the plain spring: their gradients have a finite variance. */
const DIFFERENTIABLE = ["auto", "naive", "grouping", "jsd-guide"];

export function isParameter(name: string): name is ParameterName {
  return (PARAMETER_NAMES as readonly string[]).includes(name);
}

/** All that the wave function has. */
export function parametersOf(config: Parameters): Parameters {
  return Object.fromEntries(
    PARAMETER_NAMES.flatMap((name) => (config[name] === undefined ? [] : [[name, config[name]]])),
  );
}

/** Something for each parameter: one for a number, and an array for an array. */
export type ByParameter<T> = Partial<Record<ParameterName, T | T[]>>;

/** Of the free parameters, entry after entry. */
export function flattened<T>(fields: ByParameter<T>, free: readonly ParameterName[]): T[] {
  return free.flatMap((name) => entriesOf(fields[name]));
}

/** The inverse, in the shape of some parameters. */
export function shapedLike<T>(
  shape: ByParameter<number>,
  free: readonly ParameterName[],
  entries: readonly T[],
): ByParameter<T> {
  const rest = [...entries];
  const take = (like?: number | number[]): T | T[] =>
    Array.isArray(like) ? rest.splice(0, like.length) : rest.splice(0, 1)[0];
  return Object.fromEntries(free.map((name) => [name, take(shape[name])]));
}

/** For each entry: "b", or "pair[3]". */
export function labelsOf(shape: ByParameter<number>, free: readonly ParameterName[]): string[] {
  return free.flatMap((name) =>
    Array.isArray(shape[name]) ? shape[name].map((_, index) => `${name}[${index}]`) : name,
  );
}

/** "b 2.76, c1 0.11" */
export function describeParameters(parameters: Parameters, names: readonly ParameterName[]): string {
  return names.map((name) => `${name} ${String(parameters[name])}`).join(", ");
}

/** Why a search cannot move a parameter, with the remedy. */
function obstacle(name: ParameterName, config: Config): string | undefined {
  if (PARAMETERS[name].needsShadows && !hasShadows(config))
    return `${config.wavefunction} has no shadows. Leave it out of --free, or choose swf, aswf or fswf`;
  if ((name === "c1" || name === "c2") && config.potential === "none")
    return "it has no effect with --potential none. Leave it out of --free";
  if (config[name] === undefined) return `it has no value to start from. Give --${flagName(name)}`;
  const strength = name === "exponent" ? "b" : name === "c2" ? "c1" : name;
  if (!entriesOf(config[strength]).includes(0)) return undefined;
  return `the search scales ${strength}, and 0 stays 0. Start from --${flagName(strength)} above 0`;
}

/** The parameters that `--free` names; by default, all that can move and are not held. */
export function freeParameters(given: unknown, config: Config, held?: string): ParameterName[] {
  if (!techniquesOf(config).every((name) => DIFFERENTIABLE.includes(name))) {
    throw new InputError(
      `The optimiser has no derivatives for --technique ${config.technique}. Use ${formatList(DIFFERENTIABLE)}: the best parameters are the same for every technique.`,
      "technique",
    );
  }
  const named = given === undefined ? undefined : splitList(parseValue("free", list(PARAMETER_NAMES), given));
  const usual = PARAMETER_NAMES.filter((name) => !PARAMETERS[name].isHeld && name !== held && !obstacle(name, config));
  const free = named?.filter(isParameter) ?? (usual.length > 0 ? usual : ["b"]);
  for (const name of free) {
    const reason = name === held ? "--vary sets it. Name others in --free" : obstacle(name, config);
    if (reason) throw new InputError(`Cannot optimise ${name}: ${reason}.`, "free");
  }
  return free;
}

/** Whether `run` would take these parameters. */
export function areValid(config: Config, parameters: Parameters): boolean {
  try {
    resolveConfig({ ...config, ...parameters }, config.threads);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Each free entry times e^step, to four digits: what is reported is then exactly what was used. */
export function scaledBy(parameters: Parameters, free: readonly ParameterName[], steps: readonly number[]): Parameters {
  const scaled = flattened<number>(parameters, free).map((value, p) =>
    Number((value * Math.exp(steps[p])).toPrecision(4)),
  );
  return { ...parameters, ...shapedLike(parameters, free, scaled) } as Parameters;
}

/** ln(to/from) for each free entry: the inverse of `scaledBy`. Where no factor leads from one to the other, it is 0. */
export function stepsBetween(from: Parameters, to: Parameters, free: readonly ParameterName[]): number[] {
  return free.flatMap((name) =>
    entriesOf<number>(from[name]).map((value, index) => {
      const step = Math.log(entriesOf<number>(to[name])[index] / value);
      return Number.isNaN(step) ? 0 : step;
    }),
  );
}
