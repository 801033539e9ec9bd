// Checks that the fused loops make the same moves as the general code, given the same random numbers.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { setJsdGuide } from "../../../src/methods/vmc/jsd-guide.js";
import { startedKernel } from "../../helpers/kernels.js";
import { GUIDE } from "../../oracle/list.js";

const CASES = [
  ...["jastrow", "swf", "jsd", "aswf", "fswf"].flatMap((wavefunction) =>
    ["naive", "auto"].map((technique) => ({ wavefunction, technique })),
  ),
  ...["jsd-guide", "gaussian-determinant,jsd-guide", "permutation-moves"].map((technique) => ({ technique })),
  { wavefunction: "aswf", technique: "shadow-average" },
];

function sweptKernel(settings, fused: boolean) {
  const kernel = startedKernel(settings, { options: { fused } });
  if (kernel.plan.jsdGuided) setJsdGuide(kernel, GUIDE);
  setSteps(kernel, 1.5, 1);
  kernel.operations.recompute();
  kernel.operations.sweep(40);
  return kernel;
}

for (const settings of CASES) {
  test(`${Object.values(settings).join(" ")}: the fused loops give the same positions and counts`, () => {
    for (const atoms of [14, 38]) {
      const fused = sweptKernel({ atoms, ...settings }, true);
      const general = sweptKernel({ atoms, ...settings }, false);
      assert.ok(fused.sum("AtomAccepts") > 0.1 * fused.sum("AtomMoves"), "the atoms move");
      assert.equal(fused.snapshot(), general.snapshot());
      assert.equal(fused.block, general.block);
    }
  });
}

test.run();
