// Configurations that a chain should never reach, but may start from.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Kernel } from "../../../src/kernel/kernel.js";
import { startingSnapshot } from "../../../src/methods/sampler.js";
import { createRun } from "../../../src/run/state.js";
import { shifted } from "../../helpers/configurations.js";
import { assertClose } from "../../helpers/statistics.js";
import { kernelSample, layersOf, setLayers } from "../../oracle/bridge.js";
import { sampleAt } from "../../oracle/estimator.js";
import { createModel } from "../../oracle/model.js";

const SYSTEMS = [
  ...["jastrow", "swf", "jsd", "aswf", "fswf"].map((wavefunction) => ({ wavefunction })),
  { wavefunction: "aswf", potential: "lennard-jones" },
  { potential: "none", b: 0 },
  ...["gaussian-determinant", "quartet", "permutation-moves", "r-domain", "shadow-average"].map((technique) => ({
    technique,
  })),
];

/** Each makes one layer's positions from those of an ordinary start. */
const STARTS = {
  "two atoms 1e-6 Å apart": (positions) => positions.with(1, shifted(positions[0], 0, 1e-6)),
  "two atoms a grid step apart": (positions) => positions.with(1, shifted(positions[0], 0, 1.5e-4)),
  "a singular determinant: all in one plane": (positions) => positions.map(([x, y]) => [x, y, 0]),
  "all in one point": (positions) => positions.map(() => [0, 0, 0]),
};

function assertFinite(kernel, label) {
  const { logDensity } = kernelSample(kernel);
  assert.ok([logDensity, ...kernel.block].every(Number.isFinite), `${label}: ${logDensity}, ${kernel.block}`);
}

for (const [name, start] of Object.entries(STARTS)) {
  test(`${name}: no NaN, and the chain finds its way out`, () => {
    for (const settings of SYSTEMS) {
      const label = JSON.stringify(settings);
      const { config, plan } = createRun({ technique: "naive", seed: 1, ...settings }, 1);
      const [kernel, model] = [new Kernel(config, plan), createModel(config)];
      kernel.restore(startingSnapshot(kernel, 0));
      setLayers(kernel, model, layersOf(kernel, model).map(start));
      assertFinite(kernel, label);
      kernel.setSteps(1.5, 1.5);
      for (let round = 0; round < 4; round++) {
        kernel.operations.recompute();
        kernel.operations.sweep(100);
        assertFinite(kernel, label);
      }
      const exact = sampleAt(model, { techniques: config.technique.split(",") }, layersOf(kernel, model));
      assert.ok(exact.logDensity > -100, `${label} is stuck at ln density ${exact.logDensity}`);
      assertClose(kernelSample(kernel).energy, exact.energy, 0.1, label);
    }
  });
}

test("the centre of the box, which is farthest from the vectors' padding, is a position like any other", () => {
  const { config, plan } = createRun({ wavefunction: "jastrow", atoms: 2, seed: 1 }, 1);
  const [kernel, model] = [new Kernel(config, plan), createModel(config)];
  const centre = [0, 1, 2].map(() => model.cutoff);
  setLayers(kernel, model, [[centre, shifted(centre, 0, 2)]]);
  const exact = sampleAt(model, { techniques: [] }, layersOf(kernel, model));
  assertClose(kernelSample(kernel).logDensity, exact.logDensity, 0.01);
});

test.run();
