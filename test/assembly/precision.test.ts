import { test } from "uvu";
import * as assert from "uvu/assert";
import { Kernel } from "../../src/kernel/kernel.js";
import { createRun } from "../../src/run/state.js";
import { range } from "../../src/support/arrays.js";
import { kernelSample, layersOf, setLayers } from "../oracle/bridge.js";
import { sampleAt } from "../oracle/estimator.js";
import { slaterDeterminant } from "../oracle/factors.js";
import { createModel } from "../oracle/model.js";
import { densityShift, inverseDrift, isHarmless, localEnergyErrors } from "../oracle/precision.js";
import { randomLayers } from "../helpers/configurations.js";
import { createRandom } from "../helpers/random.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";

for (const [wavefunction, ceiling] of Object.entries({ jastrow: 2e-3, swf: 4e-3, jsd: 2e-3, aswf: 4e-3, fswf: 0.03 })) {
  test(`${wavefunction}: tables and single precision move the energy by under 1e-3 K`, () => {
    // The FSWF's shift is divided by its average sign, which takes more samples to resolve.
    const { shift, nearNodes = 0 } = localEnergyErrors({ wavefunction }, wavefunction === "fswf" ? 4000 : 500);
    assert.ok(Math.abs(shift.mean) + 4 * shift.error < 1e-4, JSON.stringify(shift));
    assert.ok(nearNodes < 1e-3, `${nearNodes} K near nodes`);
    // A thousand samples resolve the density's share only for the two without shadows; `npm run validate` has the rest.
    assertAgrees(densityShift({ wavefunction }, 1000), 0, ceiling);
  });
}

test("with the optimised splines and triplets, the local energy is the oracle's on average", () => {
  const { shift } = localEnergyErrors({ wavefunction: "aswf", correlations: "optimized" }, 300);
  assertAgrees(shift, 0, 1e-3);
});

test("on the way to a node, the local energy's error times ψ² stays negligible", () => {
  const { config, plan } = createRun({ wavefunction: "jsd", atoms: 38, technique: "naive" }, 1);
  const [kernel, model] = [new Kernel(config, plan), createModel(config)];
  const [R] = randomLayers(model, createRandom(1), 1);
  const start = slaterDeterminant(model, R);
  let positions = R;
  let depth = 0;
  // Newton's steps on SD, cut to a half, halve the distance to the node each time.
  range(12, () => {
    const { gradient } = slaterDeterminant(model, positions);
    const size = 0.5 / gradient.reduce((sum, slope) => sum + slope * slope, 0);
    positions = positions.map((position, i) => position.map((x, axis) => x - size * gradient[3 * i + axis]));
    setLayers(kernel, model, [positions]);
    const layers = layersOf(kernel, model);
    const share = Math.exp(2 * (slaterDeterminant(model, layers[0]).log - start.log));
    const error = kernelSample(kernel).energy - sampleAt(model, { techniques: [] }, layers).energy;
    assertClose(share * error, 0, 1e-3);
    depth = Math.min(depth, Math.log(share) / 2);
  });
  assert.ok(depth < Math.log(1e-3), "the path came near the node");
});

for (const wavefunction of ["jsd", "fswf"] as const) {
  test(`${wavefunction}: the inverse of 54 atoms stays true for 2,000 sweeps, longer than it is ever kept`, () => {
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
