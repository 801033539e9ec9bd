// Checks the biases that diffusion counts, and that the advice in its warnings can be followed.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  meanStepOfAncestors,
  warnOfUncountedBiases,
  type DiffusionEvidence,
} from "../../../src/methods/dmc/analysis.js";
import { diffusionChecks } from "../../../src/methods/dmc/checks.js";
import { COLUMNS } from "../../../src/methods/dmc/energy.js";
import type { DiffusionParameters } from "../../../src/methods/dmc/tuning.js";
import { scalarColumns } from "../../../src/statistics/columns.js";
import { addSamples, createSeries, type Series } from "../../../src/statistics/series.js";
import { assertClose } from "../../helpers/statistics.js";

/** The memory lasts 0.8 K⁻¹. */
const PARAMETERS: DiffusionParameters = {
  timeScale: 2,
  timeSteps: [0.002, 0.001, 0.0005],
  interval: 0.004,
  memory: 200,
  reference: -6,
  variance: 50,
  safeStep: 0.002,
  safePopulation: 100,
};

/** Returns a walker's series that holds one sample, with the given sums. */
function seriesWith(sums: Record<string, number>): Series {
  const series = createSeries(scalarColumns(0, ...Object.keys(sums)), 1);
  addSamples(series, Float64Array.from(Object.values(sums)), 1);
  return series;
}

test("pure estimates count the longest step for the first 7/8 of each walker's first memory", () => {
  const stepAfter = (...times: number[]): number =>
    meanStepOfAncestors(
      times.map((time) => seriesWith({ [COLUMNS.time]: time })),
      PARAMETERS,
    );
  assertClose(stepAfter(...Array<number>(14).fill(0.7)), 0.002, 1e-12);
  assertClose(stepAfter(7), 0.1 * 0.002 + 0.9 * 0.0005, 1e-12);
  assertClose(stepAfter(0.3, 9.7), 0.1 * 0.002 + 0.9 * 0.0005, 1e-12);
});

test("a population that is too small is named whoever chose it, with one that would be accepted", () => {
  const warning = (population: number | undefined, safePopulation: number, atoms: number): string =>
    warnOfUncountedBiases({ population }, { ...PARAMETERS, safePopulation }, atoms, 1e-5).join();
  assert.is(warning(undefined, 100, 64), "");
  assert.match(warning(10, 100, 64), /^--population 10 may bias.*Leave it out, or give 100\.$/);
  assert.match(warning(10, 5000, 64), /Give --population 3125\.$/);
  assert.match(warning(undefined, 2000, 64), /limited to 1000, may bias.*Give --population 2000\.$/);
  assert.match(warning(undefined, 2000, 500), /limited to 400, may bias.*Use fewer --atoms/);
});

test("unequal weights are blamed on the time step only if it has lengthened the interval", () => {
  const sums = { [COLUMNS.wastedShare]: 0.6, [COLUMNS.persistentSteps]: 0, [COLUMNS.stepsBelowLimit]: 0 };
  const series = [seriesWith({ ...sums, AtomMoves: 64, Samples: 1 })];
  const warning = (timeSteps: number[]): string => {
    const evidence = { system: { atoms: 64 }, series, tuning: { diffusion: { ...PARAMETERS, timeSteps } } };
    return String(diffusionChecks.health?.(evidence as unknown as DiffusionEvidence));
  };
  assert.match(warning(PARAMETERS.timeSteps), /wastes 60% of it\. Use fewer --atoms/);
  assert.match(warning([0.02]), /wastes 60% of it\. Give a --time-step under 0.002/);
});

test.run();
