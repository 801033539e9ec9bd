// Checks the errors that runs infer from a sign which they have in common.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { inferErrors } from "../../../src/studies/paper/inference.js";
import { asInPaper } from "../../../src/studies/paper/items/techniques.js";
import { errorAt, gainPerSweep } from "../../../src/studies/paper/measurements.js";
import { finishedRun } from "../../helpers/runs.js";
import { assertAgrees, assertClose } from "../../helpers/statistics.js";

async function outcomeOf(settings) {
  const run = await finishedRun(settings);
  return { run, result: resultOf(run) };
}

/** A soft spring keeps the sign of 14 atoms small. */
const SYSTEM = { atoms: 14, C: 0.45 };

test("a run that infers its error from its own sign and energy finds its own error, with or without a guide", async () => {
  for (const technique of ["naive", "jsd-guide"]) {
    const outcome = await outcomeOf({ ...asInPaper(technique), sweeps: 3e5 });
    inferErrors([outcome]);
    assert.ok(outcome.inferred, technique);
    assertClose(errorAt(outcome).mean / outcome.result.energy.error, 1, 1e-6, technique);
  }
});

test("runs of one kind of spring are compared without their sign, and none borrows another kind's", async () => {
  const [lender, naive, summed, confined] = await Promise.all(
    [
      { sweeps: 1e5 },
      { technique: "naive", sweeps: 3e4 },
      { technique: "gaussian-determinant", sweeps: 3000 },
      { technique: "gaussian-determinant,r-domain", sweeps: 3000 },
    ].map((settings, index) => outcomeOf({ ...SYSTEM, ...settings, seed: 1 + index })),
  );
  inferErrors([naive, summed]);
  assert.is(gainPerSweep(summed, naive), undefined);
  inferErrors([lender, naive, summed, confined]);
  assert.ok(errorAt(naive) && !errorAt(summed) && summed.inferred.family.lengthening > 1);
  assert.is(gainPerSweep(summed, naive), undefined);
  assertClose(
    gainPerSweep(confined, summed).mean,
    (summed.inferred.noise.mean / confined.inferred.noise.mean) ** 2,
    1e-9,
  );
  assert.is(lender.inferred, undefined);
  assertAgrees(naive.inferred.family.sign, naive.result.sign, 0.05);
});

test.run();
