// Checks the configurations that a walker should never reach, but may start from.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { buildKernel, kernelSample, layersOf, setLayers, startedKernel } from "../../helpers/kernels.js";
import { assertClose } from "../../helpers/statistics.js";
import { createModel } from "../../oracle/model.js";
import { shifted } from "../../oracle/points.js";
import { sampleAt } from "../../oracle/variational-sample.js";

const SYSTEMS = [
  ...["jastrow", "swf", "jsd", "aswf", "fswf"].map((wavefunction) => ({ wavefunction })),
  { wavefunction: "aswf", potential: "lennard-jones" },
  { potential: "none", b: 0 },
  ...["gaussian-determinant", "quartet", "permutation-moves", "r-domain", "shadow-average"].map((technique) => ({
    technique,
  })),
];

/** Each function turns the positions of an ordinary start into extreme ones. */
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
  test(`${name}: every sum stays finite, and the walker finds its way out`, () => {
    for (const settings of SYSTEMS) {
      const label = JSON.stringify(settings);
      const kernel = startedKernel({ technique: "naive", ...settings });
      const config = kernel.calculation.settings;
      const model = createModel(config);
      setLayers(kernel, model, layersOf(kernel, model).map(start));
      assertFinite(kernel, label);
      setSteps(kernel, 1.5, 1.5);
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

// The unused lanes of a vector hold particles at the origin, and the centre is the farthest point from them.
test("the centre of the box is a position like any other", () => {
  const kernel = buildKernel({ wavefunction: "jastrow", atoms: 2 });
  const model = createModel(kernel.calculation.settings);
  const centre = [0, 1, 2].map(() => model.cutoff);
  setLayers(kernel, model, [[centre, shifted(centre, 0, 2)]]);
  const exact = sampleAt(model, { techniques: [] }, layersOf(kernel, model));
  assertClose(kernelSample(kernel).logDensity, exact.logDensity, 0.01);
});

test.run();
