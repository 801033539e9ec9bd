// Parses a command line, runs the command that it names, and reports any failure.
import yargs from "yargs";
import { InputError, messageOf, RunError } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { cleanArguments, prepareWords } from "./arguments.js";
import { PROGRAM, type Command } from "./command.js";
import { declareCommand, helpWidth } from "./help.js";
import { note, printLine, setOutputStreams, type OutputStreams } from "./terminal.js";
import { explainUsageError } from "./usage-errors.js";

declare module "yargs" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The two declarations merge only with the same parameter.
  interface Argv<T> {
    /** yargs has this method, but its type declarations lack it. */
    usageConfiguration(options: { "hide-types": boolean }): this;
  }
}

/** Loads the commands. `run` is often brief and called from scripts, so it does not wait for the others to load. */
async function loadCommands(firstWord: string | undefined): Promise<readonly Command[]> {
  if (firstWord === "run") return [(await import("./commands/run.js")).run];
  return (await import("./commands/index.js")).COMMANDS;
}

async function parseAndExecute(commandLine: readonly string[], signal: AbortSignal): Promise<void> {
  const commands = await loadCommands(commandLine.at(0));
  const words = prepareWords(commandLine, commands);
  const parser = yargs()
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
    .wrap(helpWidth())
    .exitProcess(false)
    .fail((complaint: string | null, error: Error | null | undefined) => {
      const isFromCommand = error instanceof Error && error.name !== "YError";
      throw isFromCommand ? error : new InputError(explainUsageError(complaint ?? "", words, commands));
    });
  for (const command of commands) {
    parser.command(
      command.usage,
      command.summary,
      (commandParser) => declareCommand(commandParser, command),
      (parsed) => command.execute(cleanArguments(parsed, command), signal),
    );
  }
  // When it is given a callback, yargs hands over the help or the version instead of printing it.
  await parser.parseAsync(words, {}, (_error, _parsed, text) => {
    if (text) printLine(text);
  });
}

/**
 * Runs one command line, and returns its exit status: 0 for success, 2 for refused input, and 1 for any other failure.
 * The command finishes early when `signal` fires. It uses the environment and the working folder of this process.
 */
export async function runProgram(
  commandLine: readonly string[],
  streams: OutputStreams,
  signal: AbortSignal,
): Promise<number> {
  setOutputStreams(streams);
  try {
    await parseAndExecute(commandLine, signal);
    return 0;
  } catch (error) {
    const bugNotice =
      error instanceof RunError ? "" : "\nThat is unexpected. Please report it, with the command that you ran.";
    note(`${PROGRAM}: ${messageOf(error)}${bugNotice}`);
    return error instanceof InputError ? 2 : 1;
  }
}
