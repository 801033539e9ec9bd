// All that is written to the terminal.
import { SingleBar } from "cli-progress";
import type { Result } from "../run/result/result.js";
import { describeResult } from "../run/result/text.js";
import { wrapText } from "../support/wrap.js";
import type { Arguments } from "./command.js";
import { describeStructure } from "./structure-text.js";

/** A stream that the program writes to. Only a terminal has `isTTY` and `columns`. */
export type OutputStream = NodeJS.WritableStream & { isTTY?: boolean; columns?: number };

export interface OutputStreams {
  stdout: OutputStream;
  stderr: OutputStream;
}

let streams: OutputStreams = process;

/** Sends all further output to these streams. */
export function setOutputStreams(replacement: OutputStreams): void {
  streams = replacement;
}

/** Returns the width of standard output in columns, if it is a terminal that knows its width. */
export function outputColumns(): number | undefined {
  return streams.stdout.columns || undefined;
}

/** Writes a text and a line break to standard output. */
export function printLine(text: string): void {
  streams.stdout.write(`${text}\n`);
}

/** Shows one live line on standard error while some work runs: on a terminal, and never in a pipe. */
export async function withStatusLine<T>(work: (show?: (line: string) => void) => Promise<T>): Promise<T> {
  if (!streams.stderr.isTTY) return work();
  const bar = new SingleBar({ format: "{line}", stream: streams.stderr, clearOnComplete: true, gracefulExit: false });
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
  const { isTTY, columns } = streams.stderr;
  streams.stderr.write(`${isTTY ? wrapText(message, columns || undefined) : message}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${warning}`);
}

/** A command's outcome on standard output: the document under --json, and otherwise the text. */
export function print({ json }: Arguments, document: unknown, text: string): void {
  printLine(json === true ? JSON.stringify(document, undefined, 2) : wrapText(text));
}

export function printResult(args: Arguments, result: Result): void {
  print(args, result, describeResult(result) + describeStructure(result));
  warn(result.warnings);
}
