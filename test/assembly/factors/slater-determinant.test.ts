// Checks what the harness cannot reach in the Slater determinant: a recomputation in the middle of a sweep.
import { test } from "uvu";
import { logDeterminantOf } from "../../../src/methods/vmc/jsd-guide.js";
import { layersOf, setLayers } from "../../helpers/kernels.js";
import { tunedKernel } from "../../helpers/sampling.js";
import { assertClose } from "../../helpers/statistics.js";
import { createModel } from "../../oracle/model.js";
import { shifted } from "../../oracle/points.js";

test("a recomputation during a sweep leaves the later particles' proposals as they were", () => {
  const { kernel } = tunedKernel({ wavefunction: "jsd", atoms: 38, technique: "naive" });
  const { operations } = kernel;
  const model = createModel(kernel.calculation.settings);
  // The first atom starts almost on a node. Its move has a ratio too large for an update, and forces a recomputation.
  const [atoms] = layersOf(kernel, model);
  setLayers(kernel, model, [atoms.with(0, shifted(atoms[1], 0, 2e-4))]);
  operations.sweep(1);
  const tracked = logDeterminantOf(kernel, 0);
  operations.recompute();
  assertClose(tracked, logDeterminantOf(kernel, 0), 1e-3);
});

test.run();
