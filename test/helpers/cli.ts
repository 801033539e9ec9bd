import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/node/cli.js");

/** A command line as one text, split at spaces, or as its words. */
const wordsOf = (args: string | string[]) => (typeof args === "string" ? args.split(" ").filter(Boolean) : args);

/** Runs the built command to its end. */
export function cli(args: string | string[], options = {}) {
  return spawnSync(process.execPath, [CLI, ...wordsOf(args)], { encoding: "utf8", maxBuffer: 1e8, ...options });
}

/** Runs it with --json, expects success, and returns the document. */
export function cliJson(args: string | string[], options = {}) {
  const { status, stdout, stderr } = cli([...wordsOf(args), "--json"], options);
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

/** Starts it; `done` gives its status and output. */
export function startCli(args: string | string[], options = {}) {
  const child = spawn(process.execPath, [CLI, ...wordsOf(args)], options);
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on("close", (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

/** Expects exit status 2, and a message that matches and has no stack trace. */
export function assertRefused(args: string | string[], message: RegExp, options = {}) {
  const { status, stdout, stderr } = cli(args, options);
  assert.is(status, 2, `${args}: ${stderr}`);
  assert.match(stderr, message);
  assert.not.match(stderr, /\n\s+at |NaN/);
  assert.is(stdout, "");
}

const scratchRoot = mkdtempSync(join(tmpdir(), "shadow-vmc-test-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new empty folder, removed when the tests end. */
export function scratch() {
  return mkdtempSync(join(scratchRoot, "case-"));
}

/** Variables under which each worker thread dies after so many answers: by an "exit", an "error" or for "memory". */
export const mortalThreads = (death: string, answers: number) => ({
  DEATH: death,
  ANSWERS: String(answers),
  NODE_OPTIONS: `--max-old-space-size=128 --require ${JSON.stringify(join(ROOT, "test/helpers/mortal-threads.cjs"))}`,
});
