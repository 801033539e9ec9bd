// Runs the kernel's microbenchmarks, for `npm run bench`.
import Benchmark from "benchmark";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import yargs from "yargs";
import { withStatusLine } from "../src/cli/terminal.js";
import { parseValue } from "../src/config/parse.js";
import { resolveConfig } from "../src/config/resolve.js";
import { list, number, splitList } from "../src/settings/fields.js";
import { BENCHMARK_SIZES, BENCHMARKS, type BenchmarkName } from "../src/studies/microbenchmarks.js";
import { InputError, messageOf } from "../src/support/errors.js";
import { inChromium } from "./chromium.js";
import { measure, type Timing, type TimingRequest } from "./measure.js";
import { describeRecord, readRecord, type BenchRecord } from "./record.js";

const KERNEL_NAMES = BENCHMARKS.map(({ name }) => name);

const parser = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .usage(`Times the kernel's pieces.\n\n${BENCHMARKS.map(({ name, label }) => `${name}: ${label}`).join("\n")}`)
  .options({
    kernels: {
      type: "string",
      default: KERNEL_NAMES.join(","),
      defaultDescription: "all",
      describe: "A comma list of the above",
    },
    atoms: { type: "string", default: BENCHMARK_SIZES.join(","), describe: "A comma list of closed shells" },
    seconds: { type: "string", default: "0.5", describe: "For each timing" },
    oracle: { type: "boolean", default: true, describe: "Time the plain TypeScript oracle too; --no-oracle skips it" },
    chromium: { type: "boolean", describe: "Run in headless Chromium" },
    out: { type: "string", describe: "Write the timings to this JSON file" },
    compare: { type: "string", describe: "Show the change from an earlier --out" },
    json: { type: "boolean", describe: "Print the JSON in place of the table" },
  })
  .example("$0 --out before.json", "Before a change")
  .example("$0 --compare before.json --no-oracle", "After it, and after npm run build")
  .parserConfiguration({ "duplicate-arguments-array": false })
  .strict()
  .version(false)
  .fail((problem) => {
    throw new InputError(`${problem}. See "npm run bench -- --help".`);
  });

/** Times the requests one after another, and shows the progress at a terminal. */
function timeAll(
  engine: string,
  requests: readonly TimingRequest[],
  time: (request: TimingRequest) => Timing | Promise<Timing>,
): Promise<BenchRecord> {
  return withStatusLine(async (show) => {
    const timings: Timing[] = [];
    for (const request of requests) {
      show?.(`${timings.length + 1} of ${requests.length}: ${request.kernel}, ${request.atoms} atoms`);
      // A timing blocks the thread, so the status line is given a moment to be drawn.
      await new Promise((resolve) => setTimeout(resolve, 1));
      timings.push(await time(request));
    }
    return { formatVersion: 1, engine, processor: cpus().at(0)?.model ?? "an unknown processor", timings };
  });
}

try {
  const args = parser.parseSync();
  const seconds = parseValue("seconds", number(0.01, 600), args.seconds);
  const sizes = splitList(args.atoms).map((atoms) => resolveConfig({ atoms }, 1).atoms);
  const kernels = splitList(parseValue("kernels", list(KERNEL_NAMES), args.kernels)) as BenchmarkName[];
  const requests = kernels.flatMap((kernel) => sizes.map((atoms) => ({ kernel, atoms, seconds, oracle: args.oracle })));
  const earlier = args.compare === undefined ? undefined : readRecord(args.compare);
  const record = args.chromium
    ? await inChromium((page, engine) =>
        timeAll(engine, requests, (request) => page.evaluate((one) => window.bench.measure(one), request)),
      )
    : await timeAll(`Node ${process.versions.node}`, requests, (request) => measure(Benchmark, request));
  const json = JSON.stringify(record, undefined, 2);
  console.log(args.json ? json : describeRecord(record, earlier));
  if (args.out !== undefined) writeFileSync(args.out, `${json}\n`);
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
