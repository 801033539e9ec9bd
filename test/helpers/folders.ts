import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nodePlatform } from "../../src/cluster/platform.js";
import { mergeFolders } from "../../src/io/folders/merge.js";
import { runInFolder } from "../../src/io/folders/open.js";
import { readFolder } from "../../src/io/folders/read.js";
import { Pool } from "../../src/run/pool.js";
import { runIn } from "../../src/run/run.js";
import { ROOT, scratch } from "./cli.js";

export const SAMPLE = join(ROOT, "test/samples/run-1");

/** What a stored config gains, if its release did not have them. */
export const LATER_SETTINGS = { method: "vmc", dimensions: 3, backflow: false };

export const newFolder = () => join(scratch(), "run");

/** Runs in this process, on threads that last as long as a file's tests: much cheaper than a command each. */
export function runnerFor(suite) {
  let pool: Pool;
  suite.before(() => void (pool = new Pool(nodePlatform, 2)));
  suite.after(() => pool.close());
  return (settings, folder?: string) => (folder ? runInFolder(pool, folder, settings) : runIn(pool, settings));
}

/** What `analyze --json` prints. */
export const analyzed = (...folders: string[]) => JSON.parse(JSON.stringify(mergeFolders(folders)));

export function copyOf(folder: string) {
  const copy = newFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** All of a result that the seed fixes: not its times, nor the threads that made it. */
export function digitsOf(result) {
  const varying = ["cpuSeconds", "warmupSeconds", "efficiency", "efficiencyError", "cpuSecondsNeeded", "threads"];
  const json = JSON.stringify(result, (key, value) => (varying.includes(key) ? undefined : value));
  return JSON.parse(json.replace(/That takes about .*? of CPU time/g, ""));
}

/** Every entry of a folder with its bytes, to show that nothing has changed. */
export function contentsOf(folder: string) {
  return readdirSync(folder, { withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() && readFileSync(join(folder, entry.name), "base64"),
  ]);
}

/** The walkers as they are saved now. */
export function savedStates(folder: string) {
  return existsSync(join(folder, "run.json")) ? readFolder(folder).records.map(({ walker }) => walker) : [];
}

export const savedSamples = (folder: string) =>
  savedStates(folder).reduce((total, { series }) => total + (series?.samples ?? 0), 0);

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 60_000; !condition(); await sleep(10))
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
}

/** Does something beside a command that would not end by itself, and kills it afterwards. */
export async function beside({ child, done }, work: () => Promise<void>) {
  try {
    await work();
  } finally {
    child.kill("SIGKILL");
    await done;
  }
}
