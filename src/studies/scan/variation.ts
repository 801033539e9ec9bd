// Reads --vary.
import { parseValue } from "../../config/parse.js";
import { SETTINGS, type Config, type SettingName } from "../../config/schema.js";
import { splitList, type Field } from "../../settings/fields.js";
import { flagName } from "../../settings/setting.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { suggestion } from "../../support/nearest.js";

const MOST_POINTS = 1000;
const USAGE = "Write --vary NAME=FROM:TO:STEP or --vary NAME=A,B,C, such as --vary b=2.8:3.1:0.05.";

/** A numeric setting, and the values that it takes. */
export interface Variation {
  name: keyof Config;
  values: number[];
}

function refuse(message: string): never {
  throw new InputError(message, "vary");
}

/** FROM, FROM + STEP, … as far as TO, without the digits that rounding adds. */
function valuesOfRange(text: string, parse: (value: string) => number): number[] {
  const parts = text.split(":");
  if (parts.length !== 3) refuse(`The range ${text} needs three numbers. ${USAGE}`);
  const [from, to, step] = [parse(parts[0]), parse(parts[1]), Math.abs(Number(parts[2]))];
  if (!(step > 0 && step < Infinity)) refuse(`The step of --vary must be a number other than 0. ${USAGE}`);
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  if (count > MOST_POINTS) refuse(`The range ${text} has more than ${MOST_POINTS} points. Take a longer step.`);
  return range(count, (index) => {
    const value = from + Math.sign(to - from) * index * step;
    return parse(Number.isInteger(value) ? String(value) : value.toFixed(12));
  });
}

/** Reads "b=2.8:3.1:0.05" or "atoms=14,38,54". */
export function parseVariation(given: unknown): Variation {
  const [, typed, text] = (typeof given === "string" && /^\s*(?:--)?([^=\s]+)\s*=\s*(\S.*)$/.exec(given)) || [];
  if (!typed || !text) refuse(`Say what to vary, and over which values. ${USAGE}`);
  const numeric = SETTINGS.filter(([, { kind }]) => kind === "number" || kind === "integer");
  const isMeant = ([name]: [SettingName, unknown]): boolean => typed === name || typed === flagName(name);
  const entry = numeric.find(isMeant);
  if (!entry) {
    if (SETTINGS.some(isMeant))
      refuse(
        `${typed} is not a number, so it cannot be scanned. Run once for each value; "compare" does it for techniques.`,
      );
    const names = numeric.map(([name]) => flagName(name));
    refuse(`--vary knows no setting ${JSON.stringify(typed)}.${suggestion(typed, names) || ` ${USAGE}`}`);
  }
  const [name, field] = entry;
  const parse = (value: string): number => parseValue(name, field as Field<number>, value);
  const values = text.includes(":") ? valuesOfRange(text, parse) : splitList(text).map(parse);
  if (values.length === 0 || values.length > MOST_POINTS) refuse(`--vary takes 1 to ${MOST_POINTS} values. ${USAGE}`);
  const repeated = values.find((value, index) => values.indexOf(value) < index);
  if (repeated !== undefined) refuse(`--vary has ${typed} = ${repeated} twice. Give each value once.`);
  return { name: name as keyof Config, values };
}
