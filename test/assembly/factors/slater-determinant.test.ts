import { test } from "uvu";
import { layersOf, setLayers } from "../../oracle/bridge.js";
import { createModel } from "../../oracle/model.js";
import { shifted } from "../../helpers/configurations.js";
import { tunedKernel } from "../../helpers/sampling.js";
import { assertClose } from "../../helpers/statistics.js";

test("a recompute in mid-sweep leaves the later particles' proposals as they were", () => {
  const { kernel } = tunedKernel({ wavefunction: "jsd", atoms: 38, technique: "naive" });
  const { operations } = kernel;
  const model = createModel(kernel.config);
  // The first move leaves a node, by a ratio too large for an update.
  const [atoms] = layersOf(kernel, model);
  setLayers(kernel, model, [atoms.with(0, shifted(atoms[1], 0, 2e-4))]);
  operations.sweep(1);
  const tracked = kernel.logDeterminant(0);
  operations.recompute();
  assertClose(tracked, kernel.logDeterminant(0), 1e-3);
});

test.run();
