// Runs a test file in a process of its own, and times it from outside, where no endless loop can stop the clock.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { parseEvent } from "./events.js";
import { killFamily } from "./kill.js";

const PRELOAD = new URL("preload.ts", import.meta.url).href;

export interface Outcome {
  passed: number;
  failed: number;
  /** A line for each test that did not run. */
  skipped: string[];
  output: string;
}

const running = new Set<number>();
process.on("exit", () => running.forEach(killFamily));

/** `limit` is in seconds, for each test, for loading the file, and for ending after its last test. */
export async function runFile(file: string, limit: number): Promise<Outcome> {
  const child = spawn(process.execPath, ["--import", "tsx", "--import", PRELOAD, file], {
    detached: true,
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
    stdio: ["ignore", "pipe", "pipe"],
  });
  await once(child, "spawn");
  const id = child.pid as number;
  running.add(id);

  let output = "";
  let title = "(loading the file)";
  const skips = new Map<string, string>();
  const count = (label: string): number => Number(new RegExp(`^ +${label}: +(\\d+)$`, "m").exec(output)?.[1] ?? 0);
  const watchdog = setTimeout(() => {
    const cause = count("Total") > 0 ? "something kept the process alive after its last test" : `"${title}"`;
    output += `Killed at the time limit of ${limit} s: ${cause}\n`;
    killFamily(id);
    // A daemon that left the family may still hold the pipes.
    child.stdout.destroy();
    child.stderr.destroy();
  }, 1000 * limit);

  child.stderr.setEncoding("utf8").on("data", (text: string) => (output += text));
  createInterface(child.stdout).on("line", (line) => {
    const { event, text = "" } = parseEvent(line) ?? {};
    if (event === "start") {
      title = text;
      watchdog.refresh();
    } else if (event === "skip") skips.set(title, text);
    else if (!/^[•✘ ]*$/.test(line)) output += `${line}\n`;
  });
  child.on("exit", () => killFamily(id));
  const [status] = (await once(child, "close")) as [number | null];
  clearTimeout(watchdog);
  running.delete(id);

  // A crash, a kill and a file without tests have no count of their own.
  const failed = Math.max(count("Total") - count("Passed"), status !== 0 || count("Total") === 0 ? 1 : 0);
  const skipped = [
    ...Array.from(skips, ([skippedTitle, tools]) => `${file}: "${skippedTitle}" needs ${tools}`),
    ...Array<string>(count("Skipped")).fill(`${file}: a test left out by test.skip or test.only`),
  ];
  return { passed: Math.max(count("Passed") - skips.size, 0), failed, skipped, output };
}
