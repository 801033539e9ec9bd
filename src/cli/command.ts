// Defines what a command, such as `run` or `scan`, gives to the program.
import type { Options } from "yargs";

/** The command line, by the names of its flags and positionals. Numbers are still text, which the settings' schema reads. */
export type Arguments = Record<string, unknown>;

/** One command of the program. Every command also gets the flags --json and --help. */
export interface Command {
  /** The command's name and its positionals, in the notation of yargs: "run [file]". */
  usage: string;
  /** One line that says what the command does. */
  summary: string;
  /** The help text of each positional. */
  positionals?: Record<string, string>;
  flags: Record<string, Options>;
  /** The examples at the end of the help. Each command is given without the program's name. */
  examples: [command: string, purpose: string][];
  /** Does the work. When `signal` fires, as it does on Ctrl-C, the command finishes quickly with what it has. */
  execute(args: Arguments, signal: AbortSignal): Promise<void> | void;
}

/** The name under which the program is installed. */
export const PROGRAM = "shadow-vmc";

/** Returns the word that a user types to run a command. */
export function commandName({ usage }: Command): string {
  return usage.split(" ")[0];
}
