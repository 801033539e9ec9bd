// Holds the variational sweep of a backflow wave function, which moves all atoms at once, to the oracle.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { LEAPFROG_STEPS } from "../../../src/methods/vmc/costs.js";
import {
  assertSameDraws,
  layersOf,
  startedKernel,
  toAngstroms,
  toGrid,
  upcomingRandomNumbers,
} from "../../helpers/kernels.js";
import { assertSamePositions } from "../../helpers/tolerances.js";
import { BACKFLOW_SPLINE } from "../../oracle/list.js";
import { createModel } from "../../oracle/model.js";
import { followTrajectory } from "../../oracle/trajectory.js";

/** The longest leapfrog step, in Å. */
const STEP = 0.9;

test("a sweep is one trajectory with a random step", () => {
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
  const seen = { accepted: 0, refused: 0 };
  for (let sweep = 0; sweep < 80; sweep++) {
    const [positions] = layersOf(kernel, model);
    const random = upcomingRandomNumbers(kernel);
    const step = STEP * (1 - random.uniform() / 2);
    const momenta = random.forSweep(positions.length, 1).steps;
    const onGrid = (points) => toAngstroms(toGrid(points, model), model);
    const { end, acceptance } = followTrajectory(
      model,
      { positions, momenta },
      { step, count: LEAPFROG_STEPS },
      onGrid,
    );
    const isAccepted = random.isLess(random.uniform(), acceptance, 0.05);
    kernel.operations.sweep(1);
    assertSameDraws(kernel, random);
    if (random.hadCloseCall) continue;
    // A trajectory that grazes a node magnifies a difference of one grid step.
    assertSamePositions(layersOf(kernel, model)[0], isAccepted ? end : positions, 0.05);
    seen[isAccepted ? "accepted" : "refused"]++;
  }
  assert.ok(Math.min(...Object.values(seen)) > 0, JSON.stringify(seen));
});

test.run();
