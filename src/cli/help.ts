// Lays out a command's help.
import type { Argv } from "yargs";
import { PAGE_WIDTH, wrapLine } from "../support/wrap.js";
import type { Command } from "./command.js";
import { outputColumns } from "./terminal.js";

export const PROGRAM = "shadow-vmc";

/** Returns the width of the help, in columns. */
export function helpWidth(): number {
  return Math.min(outputColumns() ?? PAGE_WIDTH, 120);
}

/** A command that is too long for a line goes on after a backslash, before a flag, so that it can still be pasted. */
function exampleLines([command, purpose]: Command["examples"][number]): string[] {
  const [first, ...flags] = `  ${PROGRAM} ${command}`.split(/(?= --)/);
  const lines = [first];
  flags.forEach((flag, index) => {
    const room = helpWidth() - (index < flags.length - 1 ? " \\".length : 0);
    if (lines[lines.length - 1].length + flag.length <= room) lines[lines.length - 1] += flag;
    else lines.push(`${lines.pop() ?? ""} \\`, `   ${flag}`);
  });
  return [...lines, ...wrapLine(`      ${purpose}`, helpWidth())];
}

/** Tells yargs of a command's positionals and flags, with their help. */
export function declare(parser: Argv, { positionals = {}, flags, examples }: Command): Argv {
  for (const [name, describe] of Object.entries(positionals)) parser.positional(name, { describe, type: "string" });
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
  // The examples of yargs share their lines with their purposes, which breaks them up.
  parser.epilogue(["Examples:", ...examples.flatMap(exampleLines)].join("\n"));
  return parser.option("json", { type: "boolean", describe: "Print one JSON document and nothing else" });
}
