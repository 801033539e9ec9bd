// Parses the command line, runs the command and reports its failure.
import yargs from "yargs";
import { quoted, toggle } from "../settings/fields.js";
import { parseValue } from "../config/parse.js";
import { spelledAs } from "../settings/spelling.js";
import { InputError, messageOf, RunError } from "../support/errors.js";
import { suggestion } from "../support/nearest.js";
import { VERSION } from "../support/version.js";
import type { Arguments, Command } from "./command.js";
import { declare, HELP_WIDTH, PROGRAM } from "./help.js";
import { stopSignal } from "./signals.js";
import { note } from "./terminal.js";

declare module "yargs" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The two declarations merge only with the same parameter.
  interface Argv<T> {
    /** yargs has this, and its types do not. */
    usageConfiguration(options: { "hide-types": boolean }): this;
  }
}

/** yargs loses a "-" that stands alone, so it gets this word, which no command line can hold, in its place. */
const LONE_DASH = "\0";

/** `run` is often brief and called from scripts, so it does not wait for the other commands to load. */
const COMMANDS: readonly Command[] =
  process.argv[2] === "run"
    ? [(await import("./commands/run.js")).run]
    : (await import("./commands/index.js")).COMMANDS;

function nameOf({ usage }: Command): string {
  return usage.split(" ")[0];
}

/** The first flag that was typed and is not among the known. One dash is enough before a letter: -b 2.8, -b2.8. */
function unknownFlag(words: readonly string[], known: readonly string[]): string | undefined {
  return words
    .filter((word) => /^--?\p{L}/u.test(word))
    .map((word) => word.split("=")[0])
    .find((flag) => !known.includes(/^--(?:no-)?(.*)/s.exec(flag)?.[1] ?? /^-(.)[\d.]*$/.exec(flag)?.[1] ?? ""));
}

/** Turns what yargs refused into the cause and a remedy. */
function explain(problem: string, words: readonly string[]): string {
  const command = COMMANDS.find((candidate) => nameOf(candidate) === words[0]);
  if (!command) {
    const list = `"${PROGRAM} --help" lists them.`;
    if (words.length === 0 || words[0].startsWith("-"))
      return `Name a command first, such as "${PROGRAM} run". ${list}`;
    const remedy = suggestion(words[0], COMMANDS.map(nameOf), quoted) || ` ${list}`;
    return `Unknown command ${quoted(words[0])}.${remedy}`;
  }
  const help = ` See "${PROGRAM} ${nameOf(command)} --help".`;
  const known = [...Object.keys(command.flags), "json", "help", "version"];
  // An unknown flag takes the next word for its value, so it is the cause of whatever else is then missing.
  const unknown = unknownFlag(words, [...known, "h"]);
  if (unknown) {
    const typed = unknown.replace(/^-+/, "");
    return `Unknown flag ${unknown}.${suggestion(spelledAs(typed, known) ?? typed, known, (name) => `--${name}`) || help}`;
  }
  const cause = problem
    .replace(/^Not enough arguments following: (.*)/, "--$1 needs a value")
    .replace(/^Not enough non-option.*/, `The usage is "${PROGRAM} ${command.usage}"`)
    .replaceAll(LONE_DASH, "-");
  return `${cause}.${help}`;
}

/** A flag that is given twice counts as its last, unless it takes a list. */
function lastWins(args: Arguments, { flags }: Command): Arguments {
  const isRepeated = (name: string, value: unknown): value is unknown[] =>
    Array.isArray(value) && name in flags && !flags[name].array;
  return Object.fromEntries(
    Object.entries(args).map(([name, value]) => [name, withDashes(isRepeated(name, value) ? value.at(-1) : value)]),
  );
}

function withDashes(value: unknown): unknown {
  return Array.isArray(value) ? value.map(withDashes) : value === LONE_DASH ? "-" : value;
}

/** yargs takes every value of a switch but "true" for false, so --polarized=yes is read here. */
function withPlainSwitch(word: string): string {
  const [, name, value] = /^--([^=]+)=(.*)$/s.exec(word) ?? [word, "", ""];
  const isSwitch = name === "json" || COMMANDS.some(({ flags }) => name in flags && flags[name].type === "boolean");
  return isSwitch ? `--${name}=${String(parseValue(name, toggle(), value))}` : word;
}

/** yargs takes a list that starts with a minus sign for flags, so it is joined to its own: --pair=-0.3,0.1. */
function withSignedValues(words: readonly string[]): string[] {
  const isJoined = (index: number): boolean =>
    /^-\.?\d/.test(words[index] ?? "") &&
    COMMANDS.some(({ flags }) =>
      Object.keys(flags).some((name) => `--${name}` === words[index - 1] && flags[name].requiresArg),
    );
  return words.flatMap((word, index) =>
    isJoined(index) ? [] : isJoined(index + 1) ? `${word}=${words[index + 1]}` : word,
  );
}

async function main(words: string[]): Promise<void> {
  if (words.includes("--")) throw new InputError('Nothing reads what follows "--". Leave the two dashes out.');
  const parser = yargs(words.map((word) => (word === "-" ? LONE_DASH : word)))
    .scriptName(PROGRAM)
    .usage("Quantum Monte Carlo for helium with shadow wave functions.\n\n$0 <command> [flags]")
    .locale("en")
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "greedy-arrays": false,
    })
    .usageConfiguration({ "hide-types": true })
    .strict()
    .demandCommand(1)
    .version(VERSION)
    .alias("help", "h")
    .wrap(HELP_WIDTH)
    .exitProcess(false)
    .fail((problem: string | null, error: Error | undefined) => {
      throw error && error.name !== "YError" ? error : new InputError(explain(problem ?? "", words));
    });
  for (const command of COMMANDS) {
    parser.command(
      command.usage,
      command.summary,
      (inner) => declare(inner, command),
      (args) => command.execute(lastWins(args, command), stopSignal),
    );
  }
  await parser.parseAsync();
}

// A reader that has had enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await main(withSignedValues(process.argv.slice(2)).map(withPlainSwitch));
} catch (error) {
  note(
    `${PROGRAM}: ${messageOf(error)}${error instanceof RunError ? "" : "\nThat is unexpected. Please report it, with the command that you ran."}`,
  );
  process.exitCode ??= error instanceof InputError ? 2 : 1;
}
