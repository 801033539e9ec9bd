// Checks settings from outside, each by itself.
import { complaint, quoted, type Field } from "../settings/fields.js";
import { flagName } from "../settings/setting.js";
import { spelledAs } from "../settings/spelling.js";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/nearest.js";
import { SCHEMA, SETTINGS, type ParsedSettings, type SettingName } from "./schema.js";

const NAMES = SETTINGS.map(([name]) => name);

/** Checks one value, which may be text. `name` is the setting or flag, in camelCase. */
export function parseValue<T>(name: string, field: Field<T, unknown>, value: unknown): T {
  const parsed = field.parser.safeParse(value);
  if (!parsed.success) throw new InputError(`--${flagName(name)} ${complaint(field, value)}`, name);
  return parsed.data;
}

/** Returns the setting that a key stands for. The key may be a flag's name, the same in camelCase, or another spelling. */
export function settingNamed(key: string): SettingName {
  const name = spelledAs(key, NAMES);
  if (name) return name;
  const known = key === flagName(key) ? NAMES.map(flagName) : NAMES;
  const remedy = didYouMean(key, known, quoted) || ' "shadow-vmc run --help" lists the settings.';
  throw new InputError(`Unknown setting ${quoted(key)}.${remedy}`);
}

function entriesIn(given: unknown): [key: string, value: unknown][] {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError('Settings must be names with values, such as { "atoms": 14 }.');
  }
  return Object.entries(given);
}

/** Splits off the values of some keys that are no settings of a run, in any spelling, from all the others. */
export function splitSettings<Name extends string>(
  given: unknown,
  names: readonly Name[],
): [Partial<Record<Name, unknown>>, Record<string, unknown>] {
  const own: Partial<Record<Name, unknown>> = {};
  const rest: Record<string, unknown> = {};
  for (const [key, value] of entriesIn(given)) {
    const name = spelledAs(key, names);
    if (name) own[name] = value;
    else rest[key] = value;
  }
  return [own, rest];
}

/** Checks settings from outside, one by one. */
export function parseSettings(given: unknown): ParsedSettings {
  const parsed: Record<string, unknown> = {};
  for (const [key, value] of entriesIn(given)) {
    const name = settingNamed(key);
    if (value === undefined) continue;
    if (name in parsed)
      throw new InputError(`${quoted(key)} sets --${flagName(name)} a second time. Give it once.`, name);
    parsed[name] = parseValue<unknown>(name, SCHEMA[name], value);
  }
  return parsed;
}
