// From settings to a config: the defaults, and the checks of one setting against another.
import { isOptional, MOVABLE_NAMES, PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/factors/list.js";
import { factorsOf } from "../model/wave-function.js";
import { meanSpacing } from "../physics/box.js";
import { hasShadows } from "../physics/helium.js";
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { pow } from "../support/portable-math.js";
import { checkMethod } from "./check-method.js";
import { checkSystem } from "./check-system.js";
import { TWISTS, usualCorrelations, type Context } from "./defaults.js";
import { quoted, splitList } from "./fields.js";
import { parseSettings } from "./parse.js";
import { optimizedPreset, simplePreset } from "./presets.js";
import { CORRELATIONS, flagName, keyName, SCHEMA, SETTINGS, type Config, type ParsedSettings } from "./schema.js";

/** A stored config, with the defaults of the settings that its release did not have. It is not checked again. */
export function withDefaults(stored: Config): Config {
  return fillIn(stored, stored.threads, () => ({}));
}

/** What a setting whose default follows from the system would be, had it not been given. */
export function defaultOf<Name extends "density" | ParameterName>(
  name: Name,
  config: Config,
): NonNullable<Config[Name]> {
  const { derive, byDefault } = SCHEMA[name];
  return (derive ? derive({ ...config, cores: 1 }) : byDefault) as NonNullable<Config[Name]>;
}

/** Checks settings alone and against each other, and fills in the defaults for a machine with so many cores. */
export function resolveConfig(settings: unknown, cores: number): Config {
  const given = parseSettings(settings);
  const config = fillIn(given, cores, (system) => {
    checkMethod(system);
    checkSystem(system);
    return presetFor(given, system);
  });
  checkCore(config);
  checkParameters(config);
  checkRefinement(config);
  return config.twist === "average" ? { ...config, walkers: Math.max(config.walkers, TWISTS.fewest) } : config;
}

/** What --correlations gives the parameters. Node has replaced a file's name by its parameters before this. */
function presetFor(given: ParsedSettings, system: Context): ParsedSettings {
  const correlations = given.correlations ?? usualCorrelations(system);
  if (correlations !== "simple" && correlations !== "optimized") {
    throw new InputError(
      `--correlations must be ${formatList(CORRELATIONS)} here, not ${quoted(correlations)}: a browser reads no file. Give the file's parameters as settings.`,
      "correlations",
    );
  }
  const { parameters, refined } = correlations === "simple" ? simplePreset(system) : optimizedPreset(system);
  // A parameter that was given stays as it is, and a given core takes the place of the two-body solution.
  const core = given.b ? { healing: undefined } : {};
  const free = MOVABLE_NAMES.filter((name) => refined.includes(name) && given[name] === undefined);
  return {
    ...parameters,
    ...core,
    ...(free.length > 0 && { refine: free.map(flagName).join() }),
  };
}

/** `presetOf` sees the system before any parameter is derived from it. */
function fillIn(given: ParsedSettings, cores: number, presetOf: (system: Context) => ParsedSettings): Config {
  const resolved: Record<string, unknown> = {};
  let preset: ParsedSettings = {};
  for (const [name, setting] of SETTINGS) {
    const context = { ...given, ...resolved, named: given.wavefunction, cores } as Context;
    if (name === "correlations") {
      preset = presetOf(context);
    } else if (setting.needsShadows && !hasShadows(context)) {
      if (name in given) {
        throw new InputError(
          `--${flagName(name)} is for shadows, and ${context.wavefunction} has none. Leave it out, or choose swf, aswf or fswf.`,
          name,
        );
      }
    } else if (name !== "out") {
      const value = given[name] ?? preset[name] ?? (setting.derive ? setting.derive(context) : setting.byDefault);
      if (value !== undefined) resolved[name] = value;
    }
  }
  return resolved as unknown as Config;
}

/** A factor needs all its parameters but for the optional, and a parameter its factor. */
function checkParameters(config: Config): void {
  const factors = factorsOf(config);
  for (const name of PARAMETER_NAMES) {
    const isUsed = factors.some(({ parameters }) => name in parameters);
    if (config[name] === undefined ? !isUsed || isOptional(name) : isUsed) continue;
    const problem = isUsed
      ? "is needed with the other parameters of its factor. Give it"
      : "has no factor here. Leave it out, or give its factor's other settings";
    throw new InputError(`--${flagName(name)} ${problem}.`, name);
  }
}

/** The parameters that the run optimises before it starts. */
export function parametersToRefine({ refine }: Config): ParameterName[] {
  return splitList(refine).map(keyName) as ParameterName[];
}

function checkRefinement(config: Config): void {
  const missing = parametersToRefine(config).find((name) => config[name] === undefined || config[name] === 0);
  if (missing === undefined) return;
  if (PARAMETERS[missing].needsShadows && !hasShadows(config))
    throw new InputError(
      `--refine ${flagName(missing)} is for shadows, and ${config.wavefunction} has none. Leave it out of the list.`,
      "refine",
    );
  throw new InputError(
    `--refine ${flagName(missing)} has nothing to start from. Give --${flagName(missing)} ${PARAMETERS[missing].isArray ? "0" : "above 0"}, or leave it out of the list.`,
    "refine",
  );
}

/** Beyond this u_pp between neighbours, the atoms are jammed and their table leaves its range. */
const LARGEST_REPULSION = 30;

function checkCore(config: Config): void {
  if (config.b === 0 && config.healing === undefined && config.potential === "lennard-jones") {
    throw new InputError(
      "With --b 0 nothing keeps atoms apart, and the lennard-jones energy is infinite. Give --b above 0, or --potential none.",
      "b",
    );
  }
  const largest = meanSpacing(config) * pow(LARGEST_REPULSION, 1 / config.exponent);
  if (config.b > largest) {
    throw new InputError(
      `--b ${config.b} jams the atoms at this density and exponent. Keep it under ${largest.toFixed(1)} Å.`,
      "b",
    );
  }
}
