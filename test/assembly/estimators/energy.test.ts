// Holds the energies that a run reports to the oracle's means over the same configurations.
import { test } from "uvu";
import { setSteps } from "../../../src/methods/sampler.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { createRun } from "../../../src/run/state.js";
import { addSamples, createSeries } from "../../../src/statistics/series.js";
import { range } from "../../../src/support/arrays.js";
import { layersOf, measureAsItIs, startedKernel } from "../../helpers/kernels.js";
import { assertClose } from "../../helpers/statistics.js";
import { createModel } from "../../oracle/model.js";
import { addUp } from "../../oracle/points.js";
import { sampleAt } from "../../oracle/variational-sample.js";

for (const wavefunction of ["jastrow", "jsd", "fswf"]) {
  test(`${wavefunction}: the kinetic energy is the weighted mean of −D ∇²ψ/ψ, and the potential energy that of V`, () => {
    // Stiff springs keep the FSWF's average sign far from zero.
    const springs = wavefunction === "fswf" && { C: 2 };
    const settings = { wavefunction, atoms: 14, technique: "naive", walkers: 1, seed: 1, ...springs };
    const kernel = startedKernel(settings);
    const model = createModel(kernel.calculation.settings);
    const series = createSeries(kernel.columns);
    setSteps(kernel, 1.5, 1);
    const exact = range(40, () => {
      kernel.operations.sweep(20);
      kernel.operations.recompute();
      measureAsItIs(kernel);
      addSamples(series, kernel.block, 1);
      return sampleAt(model, { techniques: [] }, layersOf(kernel, model));
    });
    const meanOf = (term) => addUp(exact.map((one) => one.weight * term(one))) / addUp(exact.map((one) => one.weight));
    const exactKinetic = meanOf(({ energy, potential }) => energy - potential);
    const exactPotential = meanOf(({ potential }) => potential);

    const run = createRun(settings, 1);
    run.walkers[0].series = series;
    const result = resultOf(run);
    assertClose(result.kinetic.mean, exactKinetic, 1e-3, "kinetic energy");
    assertClose(result.potential.mean, exactPotential, 1e-3, "potential energy");
  });
}

test.run();
