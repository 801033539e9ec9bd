// Checks that single precision does no harm near the nodes, or through many updates of an inverse.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomLayers } from "../helpers/configurations.js";
import { buildKernel, kernelSample, layersOf, setLayers } from "../helpers/kernels.js";
import { inverseDrift, isHarmless } from "../helpers/precision.js";
import { createRandom } from "../helpers/random.js";
import { assertClose } from "../helpers/statistics.js";
import { slaterDeterminant, slaterValue } from "../oracle/factors.js";
import { createModel } from "../oracle/model.js";
import { pointFrom } from "../oracle/points.js";
import { localEnergy } from "../oracle/wave-function.js";

test("on the way to a node, the local energy's error times ψ² stays negligible", () => {
  const kernel = buildKernel({ wavefunction: "jsd", atoms: 38, technique: "naive" });
  const model = createModel(kernel.calculation.settings);
  let [R] = randomLayers(model, createRandom(1), 1);
  const start = slaterValue(model, R);
  let leastDensity = 1;
  for (let step = 0; step < 12; step++) {
    // Half of Newton's step on SD halves the distance to the node.
    const { gradient } = slaterDeterminant(model, R);
    const length = 0.5 / Math.hypot(...gradient) ** 2;
    R = R.map((position, i) => pointFrom((axis) => position[axis] - length * gradient[3 * i + axis]));
    setLayers(kernel, model, [R]);
    const [onGrid] = layersOf(kernel, model);
    const density = Math.exp(2 * (slaterValue(model, onGrid).log - start.log));
    const error = kernelSample(kernel).energy - localEnergy(model, onGrid);
    assertClose(density * error, 0, 1e-3);
    leastDensity = Math.min(leastDensity, density);
  }
  assert.ok(leastDensity < 1e-6, "the steps came near the node");
});

for (const wavefunction of ["jsd", "fswf"] as const) {
  test(`${wavefunction}: the inverse of 54 atoms stays accurate for 2,000 sweeps, longer than a run keeps it`, () => {
    const drift = inverseDrift({ wavefunction, atoms: 54 }, 2000, 5);
    assert.ok(isHarmless(drift) && drift.worstLog < 1e-2, JSON.stringify(drift));
  });
}

test("near a node a ratio loses digits by its condition number, and a fresh inverse loses no more than that", () => {
  const drift = inverseDrift({ wavefunction: "fswf", atoms: 38 }, 5, 400);
  assert.ok(drift.worstRatio > 30 * drift.typicalRatio && drift.conditionOfWorst > 10, JSON.stringify(drift));
  // The kernel's cosines are good to 1e-6.
  assert.ok(drift.backward.fresh < 1e-5, JSON.stringify(drift));
});

test.run();
