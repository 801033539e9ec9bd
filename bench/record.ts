// Reads the record of a benchmark run, and formats it as a table.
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

/** A comparison needs only these fields of an earlier record. */
const EARLIER_RECORD = z.object({
  formatVersion: z.literal(1),
  timings: z.array(
    z.object({
      kernel: z.string(),
      atoms: z.number(),
      nanoseconds: z.object({ mean: z.number().check(z.positive()), error: z.number() }),
    }),
  ),
});

export type EarlierRecord = z.infer<typeof EARLIER_RECORD>;

/** Reads a file that --out has written. */
export function readRecord(path: string): EarlierRecord {
  const text = readText(path);
  try {
    return EARLIER_RECORD.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${path} is not a benchmark record. Write one with --out FILE.`);
  }
}

/** Two timings count as the same within this many standard errors. */
const SAME_WITHIN_ERRORS = 4;
/** Two timings also count as the same within this fraction, because runs differ by more than their own scatter. */
const SAME_WITHIN_FRACTION = 0.03;

function describeChange(now: Estimate, before: Estimate | undefined): string {
  if (!before) return "";
  const speed = before.mean / now.mean;
  const error = speed * Math.hypot(before.error / before.mean, now.error / now.mean);
  const verdict =
    Math.abs(speed - 1) < Math.max(SAME_WITHIN_ERRORS * error, SAME_WITHIN_FRACTION)
      ? "the same"
      : speed > 1
        ? "faster"
        : "slower";
  return `${formatEstimate({ mean: speed, error })}× ${verdict}`;
}

/** Formats the timings as a table, with the change of speed if an earlier record is given. */
export function describeRecord({ engine, processor, timings }: BenchRecord, earlier?: EarlierRecord): string {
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
