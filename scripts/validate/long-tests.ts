// Runs the tests that take too long for `npm test`. Each file test/**/*.long.ts is a row.
import { bundleTests, findTests } from "../test/bundle.js";
import { runTestFile } from "../test/test-process.js";
import type { Check, Part, Row } from "./part.js";

/** The time that one file may take, in seconds. */
const TIME_LIMIT = 1800;

async function runLongFile(file: string): Promise<Row> {
  const { passed, tests, skips, output } = await runTestFile(await bundleTests([file]), file, TIME_LIMIT);
  if (!passed) console.log(output);
  return { cells: [String(tests)], passed: passed && skips.length === 0 };
}

export const long: Part = {
  header: ["File", "Tests"],
  checks: () => findTests("long", ".").map((file): Check => ({ name: file, run: () => runLongFile(file) })),
};
