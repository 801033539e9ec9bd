// Parses --vary, which names the setting that a scan varies and its values.
import { parseValue } from "../../config/parse.js";
import { SETTINGS, type Config, type SettingName } from "../../config/schema.js";
import { splitList, type Field } from "../../settings/fields.js";
import { flagName } from "../../settings/setting.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/nearest.js";

const MAX_POINTS = 1000;
const USAGE = "Write --vary NAME=FROM:TO:STEP or --vary NAME=A,B,C, such as --vary b=2.8:3.1:0.05.";

/** A numeric setting, and the values that it takes. */
export interface Variation {
  name: keyof Config;
  values: number[];
}

function refuse(message: string): never {
  throw new InputError(message, "vary");
}

/** Expands FROM:TO:STEP into FROM, FROM + STEP, … up to TO, and drops the digits that rounding adds. */
function valuesOfRange(text: string, parse: (value: string) => number): number[] {
  const parts = text.split(":");
  if (parts.length !== 3) refuse(`The range ${text} needs three numbers. ${USAGE}`);
  const from = parse(parts[0]);
  const to = parse(parts[1]);
  const step = Math.abs(Number(parts[2]));
  if (!(step > 0 && step < Infinity)) refuse(`The step of --vary must be a number other than 0. ${USAGE}`);
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  if (count > MAX_POINTS) refuse(`The range ${text} has more than ${MAX_POINTS} points. Take a longer step.`);
  return range(count, (index) => {
    const value = from + Math.sign(to - from) * index * step;
    return parse(Number.isInteger(value) ? String(value) : value.toFixed(12));
  });
}

/** Parses a range such as "b=2.8:3.1:0.05", or a list such as "atoms=14,38,54". */
export function parseVariation(given: unknown): Variation {
  const [, typedName, text] = (typeof given === "string" && /^\s*(?:--)?([^=\s]+)\s*=\s*(\S.*)$/.exec(given)) || [];
  if (!typedName || !text) refuse(`Say what to vary, and over which values. ${USAGE}`);
  const numericSettings = SETTINGS.filter(([, { kind }]) => kind === "number" || kind === "integer");
  const hasTypedName = ([name]: [SettingName, unknown]): boolean => typedName === name || typedName === flagName(name);
  const entry = numericSettings.find(hasTypedName);
  if (!entry) {
    if (SETTINGS.some(hasTypedName))
      refuse(
        `${typedName} is not a number, so it cannot be scanned. Run once for each value; "compare" does it for techniques.`,
      );
    const names = numericSettings.map(([name]) => flagName(name));
    refuse(`--vary knows no setting ${JSON.stringify(typedName)}.${didYouMean(typedName, names) || ` ${USAGE}`}`);
  }
  const [name, field] = entry;
  const parse = (value: string): number => parseValue(name, field as Field<number>, value);
  const values = text.includes(":") ? valuesOfRange(text, parse) : splitList(text).map(parse);
  if (values.length === 0 || values.length > MAX_POINTS) refuse(`--vary takes 1 to ${MAX_POINTS} values. ${USAGE}`);
  const repeated = values.find((value, index) => values.indexOf(value) < index);
  if (repeated !== undefined) refuse(`--vary has ${typedName} = ${repeated} twice. Give each value once.`);
  return { name: name as keyof Config, values };
}
