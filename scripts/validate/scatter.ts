// Holds the error bars of any fields of a run or a study to the scatter of many seeds.
import type { Settings } from "../../src/config/schema.js";
import { Pool } from "../../src/run/pool.js";
import { runIn } from "../../src/run/run.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { range } from "../../src/support/arrays.js";
import { formatEstimate } from "../../src/support/format.js";
import { scatterOverError } from "./calibration.js";
import { MAX_DEVIATION, rowName, type Part, type Row } from "./part.js";

export interface Calibrated {
  name: string;
  /** The fields of the outcome whose error bars are tested. */
  fields: string[];
  seeds: number;
  run(pool: Pool, seed: number): Promise<object>;
}

export function calibratedRuns(settings: Settings, fields: string[], seeds: number): Calibrated {
  return {
    name: rowName(settings),
    fields,
    seeds,
    run: (pool, seed) => runIn(pool, { walkers: 1, correlations: "optimized", ...settings, seed }),
  };
}

/** A row fails if fewer than this share of its seeds give an answer. */
const MIN_ANSWERED_SHARE = 0.8;

/** Divides the scatter of many seeds by the error that they quote. That must be 1 within four of its own errors. */
export function calibrationOf(rows: readonly Calibrated[]): Part {
  return {
    header: ["System", "Seeds", "Answers", "Scatter over error"],
    checks: () =>
      rows.map((row) => ({
        name: row.name,
        async run(pool): Promise<Row> {
          const outcomes: Partial<Record<string, Estimate>>[] = [];
          for (let seed = 1; seed <= row.seeds; seed += pool.size)
            outcomes.push(
              ...(await Promise.all(range(Math.min(pool.size, row.seeds + 1 - seed), (k) => row.run(pool, seed + k)))),
            );
          const columns = row.fields.map((field) => outcomes.flatMap((outcome) => outcome[field] ?? []));
          const answers = Math.min(...columns.map((column) => column.length));
          const ratios = columns.map(scatterOverError);
          return {
            cells: [
              String(row.seeds),
              String(answers),
              ratios.map((ratio, k) => `${row.fields[k]} ${formatEstimate(ratio)}`).join(", "),
            ],
            passed:
              answers >= MIN_ANSWERED_SHARE * row.seeds &&
              ratios.every(({ mean }) => Math.abs(mean - 1) <= MAX_DEVIATION / Math.sqrt(2 * (answers - 1))),
          };
        },
      })),
  };
}
