// The settings that take a name or a file. A run keeps a file's numbers, never its path.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { SCHEMA, type ParsedSettings } from "../../config/schema.js";
import { InputError } from "../../support/errors.js";
import { suggestion } from "../../support/nearest.js";
import { readCorrelations } from "./correlations-file.js";
import { readPotential } from "./potential-file.js";
import { STANDARD_INPUT } from "./read-text.js";
import { readStart } from "./start-file.js";

const NAMES = ["potential", "start", "correlations"] as const;

/** The file that a setting names, if it is none of its choices. */
function pathIn(settings: ParsedSettings, name: (typeof NAMES)[number]): string | undefined {
  const value = settings[name];
  return value === undefined || SCHEMA[name].choices?.includes(value) ? undefined : value;
}

/** The files that a settings file names are looked for beside it. */
export function besideFile(settings: ParsedSettings, file: string): ParsedSettings {
  const moved = NAMES.flatMap((name) => {
    const path = pathIn(settings, name);
    return path === undefined || isAbsolute(path) ? [] : [[name, join(dirname(file), path)] as const];
  });
  return { ...settings, ...Object.fromEntries(moved) };
}

/** Settings in which each file's name has given way to what it holds. */
export function withFiles(given: ParsedSettings, warn: (warnings: string[]) => void): ParsedSettings {
  const [potential, start, correlations] = NAMES.map((name) => {
    const path = pathIn(given, name);
    if (path === undefined || path === STANDARD_INPUT || existsSync(path)) return path;
    const { choices = [] } = SCHEMA[name];
    const remedy = suggestion(path.replace(/.*[/\\]/, ""), choices) || " Check its path.";
    throw new InputError(
      `--${name} must be ${choices.join(", ")} or a file, and there is no file ${path}.${remedy}`,
      name,
    );
  });
  let settings = given;
  if (potential !== undefined) settings = { ...settings, ...readPotential(potential, warn) };
  if (start !== undefined) settings = readStart(start, settings);
  return correlations === undefined
    ? settings
    : readCorrelations(correlations, { ...settings, correlations: undefined });
}
