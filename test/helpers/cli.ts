// Runs the built command for a test: inside the test's process, which is quick, or as a process of its own.
import {
  spawn,
  spawnSync,
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
  type SpawnSyncOptions,
  type SpawnSyncReturns,
} from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { SHORT_PROCESS_FLAGS } from "../../scripts/test/test-process.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/node/cli.js");
const PROGRAM_URL = pathToFileURL(join(ROOT, "dist/node/program.js")).href;

/** A command line, as a list of words or as one text that is split at spaces. */
export type CommandLine = string | readonly string[];

/** What a finished command has left. The status is null if a signal has killed its process. */
export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A document that --json has printed. Each test knows its shape. */
type JsonDocument = ReturnType<typeof JSON.parse>;

function wordsOf(args: CommandLine): readonly string[] {
  return typeof args === "string" ? args.split(" ").filter(Boolean) : args;
}

function nodeArguments(args: CommandLine): string[] {
  return [...SHORT_PROCESS_FLAGS, CLI, ...wordsOf(args)];
}

function successfulOutput({ status, stdout, stderr }: Outcome): string {
  assert.is(status, 0, stderr);
  return stdout;
}

function assertIsRefusal(args: CommandLine, { status, stdout, stderr }: Outcome, message: RegExp): void {
  assert.is(status, 2, `${String(args)}: ${stderr}`);
  assert.match(stderr, message);
  assert.not.match(stderr, /\n\s+at |NaN/);
  assert.is(stdout, "");
}

export interface InProcessOptions {
  /** The working folder. */
  cwd?: string;
  /** The whole environment, as for `spawn`. */
  env?: NodeJS.ProcessEnv;
  /** Asks the command to finish, as Ctrl-C does. The exit status stays 0. */
  signal?: AbortSignal;
  /** Receives each piece of standard output as it is written. */
  onOutput?: (text: string) => void;
}

async function execute(args: CommandLine, options: InProcessOptions): Promise<Outcome> {
  const { runProgram } = (await import(PROGRAM_URL)) as typeof import("../../src/cli/program.js");
  const output = { stdout: "", stderr: "" };
  const recorder = (name: keyof typeof output): Writable =>
    new Writable({
      write(chunk: Buffer, _encoding, done): void {
        output[name] += String(chunk);
        if (name === "stdout") options.onOutput?.(String(chunk));
        done();
      },
    });
  const streams = { stdout: recorder("stdout"), stderr: recorder("stderr") };
  const ownFolder = process.cwd();
  const ownEnvironment = process.env;
  try {
    process.chdir(options.cwd ?? ownFolder);
    process.env = options.env ?? ownEnvironment;
    const status = await runProgram(wordsOf(args), streams, options.signal ?? new AbortController().signal);
    return { status, ...output };
  } finally {
    process.env = ownEnvironment;
    process.chdir(ownFolder);
  }
}

/** The commands share the process's working folder and environment, so each waits for the one before it. */
let previousCommand: Promise<unknown> = Promise.resolve();

/** Holds, for each call that nothing has awaited yet, an error whose stack shows the call. */
const unawaitedCalls = new Set<Error>();

process.on("exit", () => {
  for (const call of unawaitedCalls) console.error(call);
  if (unawaitedCalls.size > 0) process.exitCode = 1;
});

/** A promise that knows whether it was awaited. `await` calls `then` only on a subclass of Promise. */
class WatchedPromise<T> extends Promise<T> {
  call?: Error;

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    if (this.call) unawaitedCalls.delete(this.call);
    return super.then(onValue, onError);
  }
}

/** Queues a command and a check of its outcome. The test file fails if nothing awaits the result. */
function enqueue<T>(args: CommandLine, options: InProcessOptions, check: (outcome: Outcome) => T): Promise<T> {
  const outcome = previousCommand.then(() => execute(args, options));
  previousCommand = outcome.catch(() => undefined);
  const result = new WatchedPromise<T>((resolve) => resolve(outcome.then(check)));
  result.call = new Error(`A test did not await the command "${wordsOf(args).join(" ")}".`);
  unawaitedCalls.add(result.call);
  return result;
}

/** Runs the command in this process, and returns its status and output. */
export function runCommand(args: CommandLine, options: InProcessOptions = {}): Promise<Outcome> {
  return enqueue(args, options, (outcome) => outcome);
}

/** Runs the command in this process, expects success, and returns its standard output. */
export function commandOutput(args: CommandLine, options: InProcessOptions = {}): Promise<string> {
  return enqueue(args, options, successfulOutput);
}

/** Runs the command in this process with --json, expects success, and returns the document. */
export function commandJson(args: CommandLine, options: InProcessOptions = {}): Promise<JsonDocument> {
  return enqueue([...wordsOf(args), "--json"], options, (outcome) => JSON.parse(successfulOutput(outcome)));
}

/** Runs the command in this process, and expects status 2, no output, and a matching message without a stack trace. */
export function assertCommandRefused(
  args: CommandLine,
  message: RegExp,
  options: InProcessOptions = {},
): Promise<void> {
  return enqueue(args, options, (outcome) => assertIsRefusal(args, outcome, message));
}

/** Runs the command to its end, as a process of its own. */
export function cli(args: CommandLine, options: SpawnSyncOptions = {}): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, nodeArguments(args), { maxBuffer: 1e8, ...options, encoding: "utf8" });
}

/** Runs the command as a process with --json, expects success, and returns the document. */
export function cliJson(args: CommandLine, options: SpawnSyncOptions = {}): JsonDocument {
  return JSON.parse(successfulOutput(cli([...wordsOf(args), "--json"], options)));
}

/** Runs the command as a process, and expects status 2, no output, and a matching message without a stack trace. */
export function assertRefused(args: CommandLine, message: RegExp, options: SpawnSyncOptions = {}): void {
  assertIsRefusal(args, cli(args, options), message);
}

export interface StartedCommand {
  child: ChildProcessWithoutNullStreams;
  /** What the command has written so far. */
  output: { stdout: string; stderr: string };
  done: Promise<Outcome>;
}

/** Starts the command as a process of its own, and does not wait for it. */
export function startCli(args: CommandLine, options: SpawnOptionsWithoutStdio = {}): StartedCommand {
  const child = spawn(process.execPath, nodeArguments(args), options);
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const done = new Promise<Outcome>((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, output, done };
}

const scratchRoot = mkdtempSync(join(tmpdir(), "shadow-vmc-test-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

/** Creates an empty folder, which is removed when the tests end. */
export function scratch(): string {
  return mkdtempSync(join(scratchRoot, "case-"));
}

/** Returns environment variables that make each worker thread die in this way, once it has given `answers` answers. */
export function mortalThreads(death: "exit" | "error" | "memory", answers: number): Record<string, string> {
  return {
    DEATH: death,
    ANSWERS: String(answers),
    NODE_OPTIONS: `--max-old-space-size=128 --require ${JSON.stringify(join(ROOT, "test/helpers/mortal-threads.cjs"))}`,
  };
}
