// Holds the variational sweep of a backflow wave function, which moves all atoms at once, to the oracle.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { range } from "../../../src/support/arrays.js";
import {
  assertSameDraws,
  layersOf,
  startedKernel,
  toAngstroms,
  toGrid,
  upcomingRandomNumbers,
} from "../../helpers/kernels.js";
import { assertSamePositions } from "../../helpers/tolerances.js";
import { crossesNode, langevinAcceptance, proposeLangevinStep } from "../../oracle/langevin.js";
import { BACKFLOW_SPLINE } from "../../oracle/list.js";
import { createModel } from "../../oracle/model.js";

const STEPS_PER_SWEEP = 4;
/** The largest standard deviation of a step's noise, in Å. */
const STEP = 1.5;

test("a sweep is four Langevin steps of random lengths, which may cross the nodes", () => {
  const kernel = startedKernel({
    wavefunction: "jsd",
    dimensions: 2,
    atoms: 5,
    polarized: true,
    b: 0,
    eta: BACKFLOW_SPLINE,
  });
  const model = createModel(kernel.calculation.settings);
  setSteps(kernel, STEP, 0);
  kernel.operations.sweep(50);
  const seen = { accepted: 0, refused: 0, acrossNode: 0 };
  for (let sweep = 0; sweep < 80; sweep++) {
    let [R] = layersOf(kernel, model);
    const random = upcomingRandomNumbers(kernel);
    const outcomes = range(STEPS_PER_SWEEP, () => {
      const variance = STEP ** 2 * random.uniform();
      const proposed = toAngstroms(toGrid(proposeLangevinStep(model, R, variance, random), model), model);
      if (!random.isLess(random.uniform(), langevinAcceptance(model, R, proposed, variance), 0.01)) return "refused";
      const outcome = crossesNode(model, R, proposed) ? "acrossNode" : "accepted";
      R = proposed;
      return outcome;
    });
    kernel.operations.sweep(1);
    assertSameDraws(kernel, random);
    if (random.hadCloseCall) continue;
    assertSamePositions(layersOf(kernel, model)[0], R, 2e-3);
    for (const outcome of outcomes) seen[outcome]++;
  }
  assert.ok(Math.min(...Object.values(seen)) > 0, JSON.stringify(seen));
});

test.run();
