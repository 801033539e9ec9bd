// Runs the test files, one more at once than there are cores, since tests also wait.
import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism, constants } from "node:os";
import { join } from "node:path";
import yargs from "yargs";
import { runFile } from "./test/file.js";

/** These start first, so that none of them runs alone at the end. */
const SLOWEST = /\b(optimize|path|lab|reproducible|ranks|unbiased|reproduce|clusters)\.test\.ts$/;

/** Of a file, of a folder, or of a folder of test/. */
function testFiles(name: string): string[] {
  const path = [join("test", name), name].find((candidate) => existsSync(candidate));
  if (path === undefined) return [];
  const inside = statSync(path).isDirectory() ? readdirSync(path, { recursive: true, encoding: "utf8" }) : [""];
  return inside.map((file) => join(path, file)).filter((file) => file.endsWith(".test.ts"));
}

const args = yargs(process.argv.slice(2))
  .scriptName("npm test --")
  .usage("$0 [FOLDER or FILE…]")
  .option("skip", {
    type: "boolean",
    default: ["", "0", "false"].includes(process.env.CI ?? ""),
    defaultDescription: "unless CI is set",
    describe: "Skip a test whose tool is missing; --no-skip fails it",
  })
  .option("limit", { type: "number", default: 180, describe: "Seconds that a test may take" })
  .check(({ _: names, limit }) => {
    const empty = names.find((name) => testFiles(String(name)).length === 0);
    if (empty !== undefined) return `There are no tests in ${empty}.`;
    return limit > 0 || "--limit must be a positive number.";
  })
  .version(false)
  .strictOptions()
  .parseSync();

const isSlow = (file: string): number => Number(SLOWEST.test(file));
const files = (args._.length > 0 ? args._.map(String) : ["."])
  .flatMap(testFiles)
  .sort((one, other) => isSlow(other) - isSlow(one) || one.localeCompare(other));
const total = { passed: 0, failed: 0, skipped: [] as string[] };

async function work(): Promise<void> {
  for (let file = files.shift(); file !== undefined; file = files.shift()) {
    const start = performance.now();
    const { passed, failed, skipped, output } = await runFile(file, args.limit);
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    console.log(`${file.padEnd(50)} ${passed} of ${passed + failed + skipped.length} in ${seconds} s`);
    if (failed > 0) console.log(output);
    total.passed += passed;
    total.failed += failed;
    total.skipped.push(...skipped);
  }
}

// The files' processes are detached, so only the hook on `exit` ends them.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));

const { passed, skipped } = total;
if (skipped.length > 0) {
  console.log(`\n${args.skip ? "Skipped" : "Failed, since no test may be skipped"}:`);
  for (const line of skipped.sort()) console.log(`  ${line}`);
  console.log("On Debian, `npm run test:all` installs the tools and runs every test.\n");
}
const failed = total.failed + (args.skip ? 0 : skipped.length);
console.log(`${passed} passed, ${failed} failed, ${args.skip ? skipped.length : 0} skipped`);
process.exitCode = failed > 0 ? 1 : 0;
