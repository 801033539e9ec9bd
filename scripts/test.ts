// Runs the tests, with several files at once.
import { availableParallelism, constants } from "node:os";
import yargs from "yargs";
import { bundleTests, findTests, type Tier } from "./test/bundle.js";
import { runTestFile } from "./test/test-process.js";

/** The number of files that run at once. It exceeds the cores, because tests also wait. */
const PARALLEL_FILES = availableParallelism() + 2;
const ALL_TIERS = ["deterministic", "statistical", "system"] as const;

/**
 * Each lane runs one file at a time, from the first of its tiers that has any left. System tests spend much of their time
 * waiting, so half of the lanes run statistical tests beside them and keep the cores busy.
 */
const LANES: Tier[][] = Array.from({ length: PARALLEL_FILES }, (_, lane) =>
  lane % 2 === 0 ? ["deterministic", "statistical", "system"] : ["deterministic", "system", "statistical"],
);

const args = yargs(process.argv.slice(2))
  .scriptName("npm test --")
  .usage("$0 [FOLDER or FILE…]")
  .option("tier", { choices: ALL_TIERS, defaultDescription: "all three", describe: "Run only this tier" })
  .option("skip", {
    type: "boolean",
    default: ["", "0", "false"].includes(process.env.CI ?? ""),
    defaultDescription: "unless CI is set",
    describe: "Skip a test whose tool is missing; --no-skip fails it",
  })
  .option("limit", { type: "number", default: 600, describe: "Seconds that a file may take" })
  .check(({ _: names, tier, limit }) => {
    const empty = names.map(String).find((name) => filesOf(tiersOf(tier), [name]).length === 0);
    if (empty !== undefined) return `There are no ${tier ? `${tier} ` : ""}tests in ${empty}.`;
    return limit > 0 || "--limit must be a positive number.";
  })
  .version(false)
  .strictOptions()
  .parseSync();

/** Returns the tiers that --tier asks for. Yargs makes a repeated flag an array. */
function tiersOf(chosen: Tier | Tier[] | undefined): Tier[] {
  return ALL_TIERS.filter((tier) => chosen === undefined || [chosen].flat().includes(tier));
}

function filesOf(tiers: Tier[], names: string[]): string[] {
  return [...new Set(tiers.flatMap((tier) => names.flatMap((name) => findTests(tier, name))))];
}

const formatDuration = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

// The files' processes are detached, so a signal reaches them only through the handlers of `exit`.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

const tiers = tiersOf(args.tier);
const names = args._.length > 0 ? args._.map(String) : ["."];
// esbuild has already printed its errors when it rejects.
const bundles = await bundleTests(filesOf(tiers, names)).catch(() => process.exit(1));
const failedFiles: string[] = [];
const skippedTests: string[] = [];

/** How far a tier has come. Its times are those of `performance.now()`. */
interface TierProgress {
  queue: string[];
  files: number;
  tests: number;
  firstStart: number;
  lastEnd: number;
}

const progressByTier = new Map<Tier, TierProgress>(
  tiers.map((tier) => [tier, { queue: filesOf([tier], names), files: 0, tests: 0, firstStart: Infinity, lastEnd: 0 }]),
);

/** Runs a tier's files one after another, until this lane and the others have emptied its queue. */
async function runQueue(progress: TierProgress): Promise<void> {
  for (let file = progress.queue.shift(); file !== undefined; file = progress.queue.shift()) {
    const start = performance.now();
    const { passed, tests, skips, output } = await runTestFile(bundles, file, args.limit);
    const end = performance.now();
    console.log(`${passed ? "pass" : "FAIL"}  ${file.padEnd(60)} ${formatDuration(end - start).padStart(7)}`);
    if (!passed) console.log(output);
    if (!passed || (skips.length > 0 && !args.skip)) failedFiles.push(file);
    skippedTests.push(...skips);
    progress.files++;
    progress.tests += tests - skips.length;
    progress.firstStart = Math.min(progress.firstStart, start);
    progress.lastEnd = end;
  }
}

async function runLane(lane: Tier[]): Promise<void> {
  for (const progress of lane.flatMap((tier) => progressByTier.get(tier) ?? [])) await runQueue(progress);
}

await Promise.all(LANES.map(runLane));

if (skippedTests.length > 0) {
  console.log(`\n${args.skip ? "Skipped" : "Failed, since no test may be skipped"}:`);
  for (const line of skippedTests.sort()) console.log(`  ${line}`);
  console.log("On Debian, `npm run test:all` installs the tools and runs every test.");
}
console.log();
for (const [tier, { tests, files, firstStart, lastEnd }] of progressByTier)
  if (files > 0)
    console.log(`${tier}: ${tests} tests of ${files} files ran in ${formatDuration(lastEnd - firstStart)}`);
console.log(`Total: ${formatDuration(performance.now())}`);
console.log(failedFiles.length > 0 ? `Failed: ${failedFiles.sort().join(", ")}` : "No test failed.");
process.exitCode = failedFiles.length > 0 ? 1 : 0;
