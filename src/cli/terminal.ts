// All that is written to the terminal.
import { SingleBar } from "cli-progress";
import type { Result } from "../run/result/result.js";
import { describeResult } from "../run/result/text.js";
import { wrapText } from "../support/wrap.js";
import type { Arguments } from "./command.js";
import { describeStructure } from "./structure-text.js";

/** Shows one live line on standard error while some work runs: on a terminal, and never in a pipe. */
export async function withStatusLine<T>(work: (show?: (line: string) => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const bar = new SingleBar({ format: "{line}", stream: process.stderr, clearOnComplete: true, gracefulExit: false });
  bar.start(1, 0, { line: "starting" });
  try {
    return await work((line) => {
      bar.update(0, { line });
    });
  } finally {
    bar.stop();
  }
}

/** A remark, on standard error. A terminal gets it wrapped, and a log on one line, for grep. */
export function note(message: string): void {
  const { isTTY, columns } = process.stderr;
  process.stderr.write(`${isTTY ? wrapText(message, columns || undefined) : message}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${warning}`);
}

/** A command's outcome on standard output: the document under --json, and otherwise the text. */
export function print({ json }: Arguments, document: unknown, text: string): void {
  process.stdout.write(`${json === true ? JSON.stringify(document, undefined, 2) : wrapText(text)}\n`);
}

export function printResult(args: Arguments, result: Result): void {
  print(args, result, describeResult(result) + describeStructure(result));
  warn(result.warnings);
}
