// Declares a command's flags to yargs, and lays out its help.
import type { Argv, Options } from "yargs";
import { PAGE_WIDTH, wrapLine } from "../support/wrap.js";
import { PROGRAM, type Command } from "./command.js";
import { outputColumns } from "./terminal.js";

const MAX_HELP_WIDTH = 120;
/** A shell reads the next line as part of a line that ends in this. */
const CONTINUATION = " \\";

/** Returns the width of the help, in columns. */
export function helpWidth(): number {
  return Math.min(outputColumns() ?? PAGE_WIDTH, MAX_HELP_WIDTH);
}

/** Lays out an example. A long command is continued with a backslash before a flag, so that it can still be pasted. */
function exampleLines([command, purpose]: Command["examples"][number]): string[] {
  const [start, ...flags] = `  ${PROGRAM} ${command}`.split(/(?= --)/);
  const lines: string[] = [];
  let line = start;
  flags.forEach((flag, index) => {
    const isLast = index === flags.length - 1;
    const maxLength = helpWidth() - (isLast ? 0 : CONTINUATION.length);
    if (line.length + flag.length > maxLength) {
      lines.push(line + CONTINUATION);
      line = "   ";
    }
    line += flag;
  });
  return [...lines, line, ...wrapLine(`      ${purpose}`, helpWidth())];
}

/**
 * Returns a flag's help with its choices and its default. The program hides the hints of yargs, which would call every
 * number a string, and that setting hides these hints too.
 */
function describeFlag(flag: Options): string {
  const defaultValue = flag.defaultDescription ?? (flag.default as string | undefined);
  const hints: string[] = [];
  if (flag.choices) hints.push(`[${flag.choices.join(", ")}]`);
  if (defaultValue !== undefined) hints.push(`[default: ${defaultValue}]`);
  if (flag.demandOption) hints.push("[required]");
  return [flag.describe, ...hints].join(" ");
}

/** Tells yargs of a command's positionals, flags and examples. */
export function declareCommand(parser: Argv, { positionals = {}, flags, examples }: Command): Argv {
  for (const [name, describe] of Object.entries(positionals)) parser.positional(name, { describe, type: "string" });
  for (const [name, flag] of Object.entries(flags)) parser.option(name, { ...flag, describe: describeFlag(flag) });
  // The `example` of yargs sets a command beside its purpose and wraps both, so that the command cannot be pasted.
  parser.epilogue(["Examples:", ...examples.flatMap(exampleLines)].join("\n"));
  return parser.option("json", { type: "boolean", describe: "Print one JSON document and nothing else" });
}
