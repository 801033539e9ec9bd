// The fused loops against the general path: from the same random numbers, they make the same moves.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Kernel } from "../../../src/kernel/kernel.js";
import { startingSnapshot } from "../../../src/methods/sampler.js";
import { createRun } from "../../../src/run/state.js";
import { setGuide } from "../../../src/tuning/guide.js";
import { GUIDE } from "../../oracle/list.js";

const CASES = [
  ...["jastrow", "swf", "jsd", "aswf", "fswf"].flatMap((wavefunction) =>
    ["naive", "auto"].map((technique) => ({ wavefunction, technique })),
  ),
  ...["jsd-guide", "gaussian-determinant,jsd-guide", "permutation-moves"].map((technique) => ({ technique })),
  { wavefunction: "aswf", technique: "shadow-average" },
];

for (const settings of CASES) {
  test(Object.values(settings).join(" "), () => {
    for (const atoms of [14, 38]) {
      const { config, plan } = createRun({ seed: 1, atoms, ...settings }, 1);
      const [fused, general] = [true, false].map((choice) => {
        const kernel = new Kernel(config, plan, { fused: choice });
        if (plan.guided) setGuide(kernel, GUIDE);
        kernel.setSteps(1.5, 1);
        kernel.restore(startingSnapshot(kernel, 0));
        kernel.operations.recompute();
        kernel.operations.sweep(40);
        return kernel;
      });
      assert.ok(fused.sum("AtomAccepts") > 0.1 * fused.sum("AtomMoves"), "the atoms move");
      assert.equal(fused.snapshot(), general.snapshot());
      assert.equal(fused.block, general.block);
    }
  });
}

test.run();
