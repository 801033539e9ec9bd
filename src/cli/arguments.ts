// Corrects the ways in which yargs would misread a command line, before and after it parses the words.
import { parseValue } from "../config/parse.js";
import { toggle } from "../settings/fields.js";
import { InputError } from "../support/errors.js";
import type { Arguments, Command } from "./command.js";

/** yargs drops a "-" that stands alone, so it is given this word instead, which no command line can hold. */
export const DASH_PLACEHOLDER = "\0";

/** Joins a value with a minus sign to its flag, as in --pair=-0.3,0.1. yargs would take such a list for more flags. */
function joinNegativeValues(words: readonly string[], commands: readonly Command[]): string[] {
  const takesValue = (word: string): boolean =>
    commands.some(({ flags }) =>
      Object.entries(flags).some(([name, flag]) => word === `--${name}` && flag.requiresArg),
    );
  const joined: string[] = [];
  for (const word of words) {
    const last = joined.length - 1;
    if (/^-\.?\d/.test(word) && last >= 0 && takesValue(joined[last])) joined[last] += `=${word}`;
    else joined.push(word);
  }
  return joined;
}

/** Rewrites a switch such as --polarized=yes with "true" or "false". yargs takes every value but "true" for false. */
function normalizeSwitch(word: string, commands: readonly Command[]): string {
  const match = /^--([^=]+)=(.*)$/s.exec(word);
  if (!match) return word;
  const [, name, value] = match;
  const isSwitch = name === "json" || commands.some(({ flags }) => name in flags && flags[name].type === "boolean");
  return isSwitch ? `--${name}=${String(parseValue(name, toggle(), value))}` : word;
}

/** Rewrites the words of a command line so that yargs reads them as the user meant them. */
export function prepareWords(words: readonly string[], commands: readonly Command[]): string[] {
  if (words.includes("--")) throw new InputError('Nothing reads what follows "--". Leave the two dashes out.');
  return joinNegativeValues(words, commands).map((word) =>
    word === "-" ? DASH_PLACEHOLDER : normalizeSwitch(word, commands),
  );
}

function restoreDashes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(restoreDashes);
  return value === DASH_PLACEHOLDER ? "-" : value;
}

/** Returns the arguments that a command sees. Of a flag that is repeated and takes no list, the last value counts. */
export function cleanArguments(parsed: Arguments, { flags }: Command): Arguments {
  const args: Arguments = {};
  for (const [name, value] of Object.entries(parsed)) {
    const isRepeated = Array.isArray(value) && name in flags && !flags[name].array;
    args[name] = restoreDashes(isRepeated ? value.at(-1) : value);
  }
  return args;
}
