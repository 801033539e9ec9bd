// Runs one test file in a process of its own. The exit status is the verdict, and the runner keeps the time.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Bundles } from "./bundle.js";
import { killProcessTree } from "./kill.js";

/** A test process says which test it has started, and which tools that test lacks. */
type TestEvent = { started: string } | { lacks: string };

/** Sends an event from a test process to the runner. A file that is run by hand prints the event instead. */
export function tellRunner(event: TestEvent): void {
  writeSync(Number(process.env.TEST_EVENTS_FD ?? process.stderr.fd), `${JSON.stringify(event)}\n`);
}

export interface TestFileOutcome {
  passed: boolean;
  /** The number of tests that started. */
  tests: number;
  /** A line for each test that lacked a tool. */
  skips: string[];
  output: string;
}

/**
 * Node 20 optimises JavaScript so eagerly that a process of a few seconds spends up to half of its CPU time on compiling.
 * This flag makes it wait for hotter functions, and does not touch the kernel. Later releases of Node have no such flag.
 */
export const SHORT_PROCESS_FLAGS: readonly string[] = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1000000"]
  : [];

const running = new Set<number>();
process.on("exit", () => running.forEach(killProcessTree));

/** Runs a bundled test file. It is killed after `limit` seconds, and whatever it started is killed when it ends. */
export async function runTestFile(bundles: Bundles, file: string, limit: number): Promise<TestFileOutcome> {
  const flags = [...SHORT_PROCESS_FLAGS, "--enable-source-maps", "--import", bundles.guardUrl];
  const child = spawn(process.execPath, [...flags, bundles.pathOf(file)], {
    detached: true,
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, TEST_EVENTS_FD: "3" },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  await once(child, "spawn");
  const id = child.pid as number;
  running.add(id);

  const [, stdout, stderr, events] = child.stdio as Readable[];
  let output = "";
  for (const stream of [stdout, stderr]) stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  const titles: string[] = [];
  const skips = new Map<number, string>();
  createInterface(events).on("line", (line) => {
    const event = JSON.parse(line) as TestEvent;
    if ("started" in event) titles.push(event.started);
    else skips.set(titles.length, `${file}: "${titles.at(-1) ?? ""}" needs ${event.lacks}`);
  });

  const timer = setTimeout(() => {
    output += `\nKilled at the time limit of ${limit} s. The last test to start was "${titles.at(-1) ?? ""}".\n`;
    killProcessTree(id);
    // A daemon that has left the process tree may still hold the pipes open.
    for (const stream of [stdout, stderr, events]) stream.destroy();
  }, 1000 * limit);
  child.on("exit", () => killProcessTree(id));
  const [status] = (await once(child, "close")) as [number | null];
  clearTimeout(timer);
  running.delete(id);
  return { passed: status === 0, tests: titles.length, skips: [...skips.values()], output };
}
