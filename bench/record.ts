// A benchmark run as JSON and as a table.
import * as z from "zod/mini";
import { readText } from "../src/io/readers/read-text.js";
import type { Estimate } from "../src/statistics/ratio.js";
import { InputError } from "../src/support/errors.js";
import { formatEstimate, formatNumber, formatPercent, formatTable } from "../src/support/format.js";
import type { Timing } from "./measure.js";

export interface BenchRecord {
  formatVersion: 1;
  engine: string;
  processor: string;
  timings: Timing[];
}

const EARLIER = z.object({
  formatVersion: z.literal(1),
  timings: z.array(
    z.object({
      kernel: z.string(),
      atoms: z.number(),
      nanoseconds: z.object({ mean: z.number().check(z.positive()), error: z.number() }),
    }),
  ),
});

export type Earlier = z.infer<typeof EARLIER>;

export function readRecord(path: string): Earlier {
  const text = readText(path);
  try {
    return EARLIER.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${path} is not a benchmark record. Write one with --out FILE.`);
  }
}

/** Within this many errors, or this share, two timings are the same: runs differ by more than their own scatter. */
const SAME_ERRORS = 4;
const SAME_SHARE = 0.03;

function describeChange(now: Estimate, before: Estimate | undefined): string {
  if (!before) return "";
  const speed = before.mean / now.mean;
  const error = speed * Math.hypot(before.error / before.mean, now.error / now.mean);
  const verdict =
    Math.abs(speed - 1) < Math.max(SAME_ERRORS * error, SAME_SHARE) ? "the same" : speed > 1 ? "faster" : "slower";
  return `${formatEstimate({ mean: speed, error })}× ${verdict}`;
}

export function describeRecord({ engine, processor, timings }: BenchRecord, earlier?: Earlier): string {
  const rows = timings.map(({ kernel, atoms, nanoseconds, shareOfLimit, oracleNanoseconds }) => [
    kernel,
    String(atoms),
    formatEstimate(nanoseconds),
    formatPercent(shareOfLimit),
    oracleNanoseconds ? `${formatNumber(oracleNanoseconds.mean / nanoseconds.mean)}×` : "",
    describeChange(
      nanoseconds,
      earlier?.timings.find((timing) => timing.kernel === kernel && timing.atoms === atoms)?.nanoseconds,
    ),
  ]);
  const hasOracle = timings.some(({ oracleNanoseconds }) => oracleNanoseconds);
  const header = [
    "kernel",
    "atoms",
    "ns per call",
    "of the limit",
    hasOracle ? "gain over oracle" : "",
    earlier ? "speed against earlier" : "",
  ];
  return `${engine} on ${processor}\n\n${formatTable([header, ...rows])}`;
}
