// Checks that a run is called unreliable when it is broken, and rarely otherwise.
import type { Settings } from "../../src/config/schema.js";
import type { Pool } from "../../src/run/pool.js";
import type { Result } from "../../src/run/result/result.js";
import { runIn } from "../../src/run/run.js";
import { range } from "../../src/support/arrays.js";
import { formatNumber } from "../../src/support/format.js";
import { BROKEN, SOUND, SOUND_EXACT } from "../../test/helpers/chains.js";
import { rowName, type Part, type Row } from "./part.js";

const SEEDS_PER_BROKEN_RUN = 4;
const SEEDS_PER_SOUND_RUN = 12;
const MAX_FALSE_ALARM_RATE = 0.03;

function runSeeds(pool: Pool, settings: Settings, seeds: number): Promise<Result[]> {
  return Promise.all(range(seeds, (index) => runIn(pool, { ...settings, seed: (Number(settings.seed) || 1) + index })));
}

/** Says whether the energy and the sign are right within two combined standard errors, which is stricter than elsewhere. */
function agrees(result: Result, answer: Pick<Result, "energy" | "sign">): boolean {
  return (["energy", "sign"] as const).every(
    (name) => Math.abs(result[name].mean - answer[name].mean) <= 2 * Math.hypot(result[name].error, answer[name].error),
  );
}

/** Makes runs that are out of equilibrium or too short. Each must be called unreliable for its true cause, or be right. */
export const broken: Part = {
  header: ["Settings", "Cause", "Runs", "Right", "Missed", "Cause not named"],
  checks: () =>
    BROKEN.map(([cause, settings, answer]) => ({
      name: rowName(settings),
      async run(pool): Promise<Row> {
        const results = await runSeeds(pool, settings, SEEDS_PER_BROKEN_RUN);
        const wrong = results.filter((result) => !(answer && result.reliable && agrees(result, answer)));
        const missed = wrong.filter(({ reliable }) => reliable).length;
        const unnamed = wrong.filter(({ warnings }) => !warnings.some((warning) => cause.says.test(warning))).length;
        return {
          cells: [cause.name, ...[results.length, results.length - wrong.length, missed, unnamed].map(String)],
          passed: missed + unnamed === 0,
        };
      },
    })),
};

/** Counts the sound runs that are called unreliable. One row may exceed the allowed rate by four standard errors, but their total may not. */
const falseAlarmsIn = (rows: readonly Settings[]): Part => ({
  header: ["Settings", "Runs", "False alarms"],
  checks() {
    const cache = new Map<Settings, Promise<Result[]>>();
    const resultsOf = (pool: Pool, settings: Settings): Promise<Result[]> => {
      const results = cache.get(settings) ?? runSeeds(pool, settings, SEEDS_PER_SOUND_RUN);
      cache.set(settings, results);
      return results;
    };
    const rowOf = (results: readonly Result[], standardErrors: number): Row => {
      const alarms = results.filter(({ reliable }) => !reliable).length;
      const allowed = MAX_FALSE_ALARM_RATE * results.length;
      const cells = [String(results.length), `${alarms} (${formatNumber((100 * alarms) / results.length)}%)`];
      return { cells, passed: alarms < allowed + standardErrors * Math.sqrt(allowed) };
    };
    return [
      ...rows.map((settings) => ({
        name: rowName(settings),
        run: async (pool: Pool): Promise<Row> => rowOf(await resultsOf(pool, settings), 4),
      })),
      {
        name: "All together",
        run: async (pool: Pool): Promise<Row> =>
          rowOf((await Promise.all(rows.map((settings) => resultsOf(pool, settings)))).flat(), 0),
      },
    ];
  },
});

export const sound = falseAlarmsIn(SOUND);
export const soundDiffusion = falseAlarmsIn(SOUND_EXACT.filter(({ method }) => method === "dmc"));
export const soundPaths = falseAlarmsIn(SOUND_EXACT.filter(({ method }) => method === "pigs"));
