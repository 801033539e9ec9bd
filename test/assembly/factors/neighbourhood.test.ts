// A search for neighbours leaves out no partner: every ratio, value and energy is that of the pass over all pairs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Kernel } from "../../../src/kernel/kernel.js";
import { startingSnapshot } from "../../../src/methods/sampler.js";
import { createRun } from "../../../src/run/state.js";
import { assertClose } from "../../helpers/statistics.js";

const SHORT = { wavefunction: "swf", shadowRange: 4.2, triplet: [0.6, 0.5, 0.4, 0.3, 0.3], seed: 1 };

for (const system of [
  { atoms: 201 },
  { atoms: 256, box: [1, 1.2, 2.5] },
  { atoms: 70, dimensions: 2 },
  { atoms: 130, density: 0.002 },
]) {
  test(JSON.stringify(system), () => {
    const { config, plan } = createRun({ ...SHORT, ...system }, 1);
    const [near, all] = [true, false].map((searches) => new Kernel(config, { ...plan, derivatives: !searches }));
    const reaches = ({ layers }) => [layers[0].factors.at(-1).reach, layers[1].factors[0].reach].filter(Boolean);
    assert.equal([reaches(near).length, reaches(all).length], [2, 0]);
    near.setSteps(2, 1.3);
    near.restore(startingSnapshot(near, 0));
    near.operations.recompute();
    near.operations.sweep(100);
    near.operations.recompute();
    near.operations.sweep(30);
    all.restore(near.snapshot());
    all.operations.recompute();
    assertClose(near.operations.logDensity(), all.operations.logDensity(), 0.005, "after its updates");
    const [ours, theirs] = [near, all].map((kernel) => {
      kernel.setSteps(2, 1.3);
      kernel.operations.sweep(1);
      kernel.operations.measure(0, 1);
      return kernel;
    });
    assert.ok(String(ours.snapshot().positions) === String(theirs.snapshot().positions), "the same moves");
    assertClose(ours.sum("Energy"), theirs.sum("Energy"), 1e-4);
  });
}

test.run();
