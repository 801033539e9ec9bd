// Checks the optimiser's sampled curvature against the oracle, and its gradient in a case whose answer is known.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../../src/cluster/platform.js";
import { calculationOf } from "../../../src/config/calculation.js";
import { triangleIndex } from "../../../src/estimators/parameter-derivatives.js";
import { seriesOf } from "../../../src/methods/state.js";
import { derivativesOf } from "../../../src/optimizer/derivatives.js";
import { drive } from "../../../src/run/drive.js";
import { withPool } from "../../../src/run/pool.js";
import { createRun } from "../../../src/run/state.js";
import { mean, range, sum, variance } from "../../../src/support/arrays.js";
import { layersOf } from "../../helpers/kernels.js";
import { FREE } from "../../helpers/runs.js";
import { assertAgrees } from "../../helpers/statistics.js";
import { shifted } from "../../oracle/points.js";
import { kernelWithDerivatives } from "./kernel-with-derivatives.js";

test("small random displacements give ∇O · ∇O′ in each layer, and leave the walker where it was", () => {
  const { kernel, model, logDerivatives, atomEntryCount } = kernelWithDerivatives({
    wavefunction: "swf",
    atoms: 8,
    triplet: [0.5, 0.6, 0.4],
  });
  const before = kernel.snapshot().positions;
  const [R, S] = layersOf(kernel, model);
  const step = 1e-3;
  const gradientOf = (logDerivative, isOfAtoms) =>
    range(3 * R.length, (k) => {
      const moved = (points, by) => points.with(Math.floor(k / 3), shifted(points[Math.floor(k / 3)], k % 3, by));
      const at = (by) => (isOfAtoms ? logDerivative(moved(R, by), S) : logDerivative(R, moved(S, by)));
      return (at(step) - at(-step)) / (2 * step);
    });
  const blocks = range(4000, () => {
    kernel.block.fill(0);
    kernel.operations.setSampleIndex(0);
    kernel.operations.measure(0, 1);
    return kernel.block.slice();
  });
  assert.equal(kernel.snapshot().positions, before);
  for (const [column, p, q] of [
    ["AtomStiffness", 0, 0],
    ["AtomStiffness", 4, 4],
    ["AtomStiffness", 4, 0],
    ["ShadowStiffness", 1, 1],
    ["ShadowStiffness", 2, 2],
  ]) {
    const isOfAtoms = column === "AtomStiffness";
    const [first, second] = [p, q].map((index) =>
      gradientOf(logDerivatives[isOfAtoms ? index : atomEntryCount + index], isOfAtoms),
    );
    const samples = blocks.map((block) => {
      kernel.block.set(block);
      return kernel.sum([column, triangleIndex(p, q)]);
    });
    const ours = { mean: mean(samples), error: Math.sqrt(variance(samples) / samples.length) };
    const ceiling = 0.03 * Math.hypot(...first) * Math.hypot(...second);
    assertAgrees(ours, sum(first.map((value, k) => value * second[k])), ceiling, `${column} ${p} ${q}`);
  }
});

for (const wavefunction of ["aswf", "fswf"]) {
  // Γ depends on C, and one shadow's O_C has the variance 3/2 per atom. The integral over the shadows
  // does not depend on C.
  test(`C has no gradient and no overlap where ψ does not depend on it: free ${wavefunction}`, async () => {
    const overlaps = [];
    // The ten runs share their threads, which saves starting them and compiling the kernel each time.
    await withPool(nodePlatform, 2, async (pool) => {
      for (let seed = 1; seed <= 10; seed++) {
        const run = createRun({ wavefunction, ...FREE, C: 1.5, sweeps: 3e4, walkers: 4, seed }, 2);
        run.plan.derivatives = true;
        await drive(run, pool);
        const { gradient, overlap } = derivativesOf(calculationOf(run.config), seriesOf(run), ["C"]);
        assertAgrees(gradient[0], 0, 0.8 * Math.sqrt(2e5 / 3e4));
        overlaps.push(overlap.get(0, 0));
      }
    });
    assertAgrees({ mean: mean(overlaps), error: Math.sqrt(variance(overlaps) / overlaps.length) }, 0, 0.01);
  });
}

test.run();
