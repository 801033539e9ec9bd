import yargs, { type Argv } from "yargs";
import { toggle } from "../config/fields.js";
import { parseValue } from "../config/parse.js";
import { InputError, messageOf, RunError } from "../support/errors.js";
import { nearestWord } from "../support/nearest.js";
import { VERSION } from "../support/version.js";
import type { Arguments, Command } from "./command.js";
import { stopOnSignals } from "./signals.js";
import { note } from "./terminal.js";

declare module "yargs" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The two declarations merge only with the same parameter.
  interface Argv<T> {
    /** yargs has this, and its types do not. */
    usageConfiguration(options: { "hide-types": boolean }): this;
  }
}

const PROGRAM = "shadow-vmc";

/** `run` is often brief and called from scripts, so it does not wait for the other commands to load. */
const COMMANDS: readonly Command[] =
  process.argv[2] === "run"
    ? [(await import("./commands/run.js")).run]
    : (await import("./commands/index.js")).COMMANDS;

function nameOf({ usage }: Command): string {
  return usage.split(" ")[0];
}

/** Turns what yargs refused into the cause and a remedy. */
function explain(problem: string, words: readonly string[]): string {
  const command = COMMANDS.find((candidate) => nameOf(candidate) === words[0]);
  if (!command) {
    if (words.length === 0 || words[0].startsWith("-"))
      return `Name a command first, such as "${PROGRAM} run". "${PROGRAM} --help" lists them.`;
    return `Unknown command ${JSON.stringify(words[0])}. Did you mean "${nearestWord(words[0], COMMANDS.map(nameOf))}"?`;
  }
  const known = [...Object.keys(command.flags), "json", "help"];
  const typed = words.filter((word) => /^--?[a-z]/i.test(word)).map((word) => word.split("=")[0]);
  const unknown = typed.find((flag) => flag !== "-h" && !known.includes(flag.replace(/^--(no-)?/, "")));
  if (unknown && problem.startsWith("Unknown"))
    return `Unknown flag ${unknown}. Did you mean --${nearestWord(unknown.replace(/^-+/, ""), known)}?`;
  const cause = problem
    .replace(/^Not enough arguments following: (.*)/, "--$1 needs a value")
    .replace(/^Not enough non-option.*/, `The usage is "${PROGRAM} ${command.usage}"`);
  return `${cause}. See "${PROGRAM} ${nameOf(command)} --help".`;
}

function declare(parser: Argv, { positionals = {}, flags, examples }: Command): Argv {
  for (const [name, describe] of Object.entries(positionals)) parser.positional(name, { describe, type: "string" });
  for (const [example, purpose] of examples) parser.example(`$0 ${example}`, purpose);
  for (const [name, flag] of Object.entries(flags)) {
    // Every value is text to yargs, so its hints of types are hidden, and its hints of defaults go with them.
    const byDefault = flag.defaultDescription ?? (flag.default as string | undefined);
    const hints = [
      flag.choices?.join(", "),
      byDefault !== undefined && `default: ${byDefault}`,
      flag.demandOption && "required",
    ];
    parser.option(name, {
      ...flag,
      describe: [flag.describe, ...hints.filter(Boolean).map((hint) => `[${String(hint)}]`)].join(" "),
    });
  }
  return parser.option("json", { type: "boolean", describe: "Print one JSON document and nothing else" });
}

/** A flag that is given twice counts as its last, unless it takes a list. */
function lastWins(args: Arguments, { flags }: Command): Arguments {
  const isRepeated = (name: string, value: unknown): value is unknown[] =>
    Array.isArray(value) && name in flags && !flags[name].array;
  return Object.fromEntries(
    Object.entries(args).map(([name, value]) => [name, isRepeated(name, value) ? value.at(-1) : value]),
  );
}

/** yargs takes every value of a switch but "true" for false, so --polarized=yes is read here. */
function withPlainSwitch(word: string): string {
  const [, name, value] = /^--([^=]+)=(.*)$/s.exec(word) ?? [word, "", ""];
  const isSwitch = name === "json" || COMMANDS.some(({ flags }) => name in flags && flags[name].type === "boolean");
  return isSwitch ? `--${name}=${String(parseValue(name, toggle(), value))}` : word;
}

async function main(words: string[]): Promise<void> {
  if (words.includes("--")) throw new InputError('Nothing reads what follows "--". Leave the two dashes out.');
  const parser = yargs(words)
    .scriptName(PROGRAM)
    .usage("Variational Monte Carlo for helium with shadow wave functions.\n\n$0 <command> [flags]")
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
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .exitProcess(false)
    .fail((problem: string | null, error: Error | undefined) => {
      throw error && error.name !== "YError" ? error : new InputError(explain(problem ?? "", words));
    });
  for (const command of COMMANDS) {
    parser.command(
      command.usage,
      command.summary,
      (inner) => declare(inner, command),
      (args) => command.execute(lastWins(args, command), stopOnSignals()),
    );
  }
  await parser.parseAsync();
}

// A reader that has had enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await main(process.argv.slice(2).map(withPlainSwitch));
} catch (error) {
  note(
    `${PROGRAM}: ${messageOf(error)}${error instanceof RunError ? "" : "\nThat is unexpected. Please report it, with the command that you ran."}`,
  );
  process.exitCode ??= error instanceof InputError ? 2 : 1;
}
