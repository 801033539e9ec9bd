// The tests that take too long for `npm test`: each file test/**/*.long.ts is a row.
import { readdirSync } from "node:fs";
import { runFile } from "../test/file.js";
import type { Check, Part, Row } from "./part.js";

/** In seconds, for each test. */
const LIMIT = 900;

export const long: Part = {
  header: ["File", "Tests"],
  checks: () =>
    readdirSync("test", { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".long.ts"))
      .sort()
      .map((file): Check => ({
        name: `test/${file}`,
        async run(): Promise<Row> {
          const { passed, failed, skipped, output } = await runFile(`test/${file}`, LIMIT);
          if (failed > 0) console.log(output);
          return { cells: [String(passed + failed + skipped.length)], passed: failed + skipped.length === 0 };
        },
      })),
};
