// --correlations FILE: the parameters that an optimisation has found.
import { statSync } from "node:fs";
import { join } from "node:path";
import { usualIsotope, usualWaveFunction } from "../../config/defaults.js";
import { parseSettings } from "../../config/parse.js";
import { withDefaults } from "../../config/resolve.js";
import { flagName, type Config, type ParsedSettings } from "../../config/schema.js";
import { PARAMETER_NAMES, PARAMETERS, parametersOf } from "../../model/factors/list.js";
import { hasShadows } from "../../physics/helium.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import { nameOfFile, readText } from "./read-text.js";
import { parseSettingsFile } from "./settings-file.js";

/** In an optimisation's folder. */
export const BEST_FILE = "best.toml";

/** Correlations carry over to another size, box, twist, density or potential, but not to another of these. */
const BINDING = ["wavefunction", "isotope", "polarized", "dimensions"] as const;

function refuse(message: string): never {
  throw new InputError(message, "correlations");
}

/** The settings of a result or an optimisation in JSON. */
function settingsOfOutput(path: string, text: string): ParsedSettings {
  try {
    const { config, settings, parameters } = JSON.parse(text) as Partial<Record<string, object>>;
    return parseSettings(config ?? (parameters ? { ...settings, ...parameters } : {}));
  } catch (error) {
    const cause =
      error instanceof InputError ? `damaged: ${error.message}` : "damaged or cut short. Restore it from a copy.";
    return refuse(`${nameOfFile(path)} is ${cause}`);
  }
}

function settingsAt(given: string): ParsedSettings {
  const path = statSync(given, { throwIfNoEntry: false })?.isDirectory() ? join(given, BEST_FILE) : given;
  const text = readText(path);
  if (text.trim() === "") refuse(`${nameOfFile(path)} is empty. Name the ${BEST_FILE} that "optimize --out" wrote.`);
  return /"(formatVersion|config|parameters)"\s*:/.test(text)
    ? settingsOfOutput(path, text)
    : parseSettingsFile(path, text);
}

function bindingOf(settings: ParsedSettings): Config {
  const { spinUp } = settings;
  const wavefunction = settings.wavefunction ?? usualWaveFunction(settings);
  const isotope = settings.isotope ?? usualIsotope({ named: settings.wavefunction });
  const deciding = (["method", "start", "atoms", ...BINDING] as const).map((name) => [name, settings[name]]);
  const config = withDefaults({ ...Object.fromEntries(deciding), wavefunction, isotope, threads: 1 } as Config);
  return { ...config, polarized: config.polarized || spinUp === 0 || spinUp === config.atoms };
}

/** The settings with a file's parameters. Those that were given stay. */
export function readCorrelations(path: string, rest: ParsedSettings): ParsedSettings {
  const stored = settingsAt(path);
  const whole = { ...parametersOf(stored), ...rest };
  const [theirs, ours] = [stored, whole].map(bindingOf);
  const needed = PARAMETER_NAMES.filter(
    (name) =>
      name !== "nosanow" &&
      !PARAMETERS[name].isArray &&
      !PARAMETERS[name].isFixed &&
      (hasShadows(theirs) || !PARAMETERS[name].needsShadows),
  );
  const missing = needed.filter((name) => stored[name] === undefined).map(flagName);
  if (missing.length > 0) {
    refuse(
      `${nameOfFile(path)} holds no whole wave function: it lacks ${formatList(missing, "and")}. Name the ${BEST_FILE} that "optimize --out" wrote.`,
    );
  }
  const differing = BINDING.find((name) => theirs[name] !== ours[name]);
  if (differing) {
    const flag = (config: Config): string =>
      `--${differing}${differing === "polarized" ? "=" : " "}${config[differing]}`;
    refuse(
      `${nameOfFile(path)} holds correlations for ${flag(theirs)}, and this is ${flag(ours)}. Give ${flag(theirs)}, or name another file.`,
    );
  }
  return whole;
}
