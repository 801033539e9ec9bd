// Holds the reflections technique to the oracle over a stretch of sampling.
//
// Its weights have no finite variance, so a statistical test would let a lost sign pass. But reflecting is a change of
// variables, so the technique is unbiased if it samples the right density and gives each sample the oracle's weight.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { takeSamples } from "../../../../src/methods/vmc/tuning.js";
import { range, sum } from "../../../../src/support/arrays.js";
import { buildKernel, layersOf } from "../../../helpers/kernels.js";
import { FREE_GAS } from "../../../helpers/references.js";
import { tunedKernel } from "../../../helpers/sampling.js";
import { assertClose } from "../../../helpers/statistics.js";
import { createModel } from "../../../oracle/model.js";
import { sampleAt } from "../../../oracle/variational-sample.js";

const SAMPLES = 150;
/** The shadows have no cores, so no table of steps enters a weight. The springs are soft enough to mix the signs. */
const FREE_GAS_ON_SOFT_SPRINGS = { ...FREE_GAS.settings, C: 0.8 };

for (const [technique, withoutReflections] of [
  ["reflections", "naive"],
  ["gaussian-determinant,reflections", "gaussian-determinant"],
]) {
  test(`${technique} walks as ${withoutReflections} does, and sums the oracle's weights and energies`, () => {
    const { kernel, tuning } = tunedKernel({ ...FREE_GAS_ON_SOFT_SPRINGS, technique });
    const plain = buildKernel({ ...FREE_GAS_ON_SOFT_SPRINGS, technique: withoutReflections });
    plain.calculation.method.sampling.applyTuning(plain, tuning);
    plain.restore(kernel.snapshot());
    const model = createModel(kernel.calculation.settings);
    for (const one of [kernel, plain]) one.operations.recompute();
    kernel.block.fill(0);

    const exact = range(SAMPLES, () => {
      for (const one of [kernel, plain]) takeSamples(one, tuning, 1);
      return sampleAt(model, { techniques: technique.split(",") }, layersOf(kernel, model));
    });
    assert.equal(kernel.snapshot(), plain.snapshot());

    const meanEnergy = (weightOf) => sum(exact.map((one) => weightOf(one) * one.energy)) / sum(exact.map(weightOf));
    const energy = meanEnergy(({ weight }) => weight);
    assertClose(kernel.sum("Weight") / sum(exact.map(({ weight }) => weight)), 1, 1e-3, "Σ w");
    assertClose(kernel.sum("Energy") / kernel.sum("Weight"), energy, 0.01, "energy");
    assert.ok(
      Math.abs(meanEnergy(({ weight }) => Math.abs(weight)) - energy) > 0.1,
      "the signs matter in this stretch",
    );
  });
}

test.run();
