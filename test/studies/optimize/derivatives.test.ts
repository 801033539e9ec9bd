import { test } from "uvu";
import * as assert from "uvu/assert";
import { Kernel } from "../../../src/kernel/kernel.js";
import { parameterEntries } from "../../../src/model/wave-function.js";
import { startingSnapshot } from "../../../src/kernel/start.js";
import { createRun } from "../../../src/run/state.js";
import { estimate } from "../../../src/statistics/reblocking.js";
import { derivativesOf } from "../../../src/studies/optimize/derivatives.js";
import { layersOf } from "../../oracle/bridge.js";
import { createModel } from "../../oracle/model.js";
import { gamma, localEnergy } from "../../oracle/wave-function.js";
import { assertAgrees } from "../../helpers/statistics.js";
import { finishedRun, FREE } from "../../helpers/runs.js";

for (const settings of [
  { wavefunction: "jastrow", exponent: 6.5 },
  { wavefunction: "swf", atoms: 21, potential: "lennard-jones" },
  { wavefunction: "jsd" },
  { wavefunction: "aswf", potential: "hfd-b" },
  { wavefunction: "fswf" },
  { wavefunction: "fswf", atoms: 38, exponent: 4 },
]) {
  test(`the kernel's sums are the oracle's finite differences: ${Object.values(settings)}`, () => {
    const { config, plan } = createRun({ seed: 1, technique: "naive", ...settings }, 1);
    const kernel = new Kernel(config, { ...plan, derivatives: true });
    const { block, operations } = kernel;
    kernel.restore(startingSnapshot(kernel, 0));
    operations.recompute();
    kernel.setSteps(1.5, 1.5);
    operations.sweep(300);
    block.fill(0);
    operations.measure(0, 1);

    const model = createModel(config);
    const [R, left = [], right = []] = layersOf(kernel, model);
    const slope = (name, S) => {
      const step = 1e-5;
      const logAt = (by) => gamma(createModel({ ...config, [name]: config[name] + by }), R, S).log;
      return (logAt(step) - logAt(-step)) / (2 * step);
    };
    const names = parameterEntries(config, plan);
    const sides = [left, right].map((S) => ({
      energy: localEnergy(model, R, S),
      ...Object.fromEntries(names.map((name) => [name, slope(name, S)])),
    }));
    const check = (entry, name, factorOf, label) => {
      const terms = [sides[0][name] * factorOf(sides[1]), sides[1][name] * factorOf(sides[0])];
      const ours = kernel.sum(entry) / kernel.sum("Weight");
      const expected = (terms[0] + terms[1]) / 2;
      assert.ok(Math.abs(ours - expected) < 1e-3 * Math.hypot(...terms), `${label}: ${ours} is not ${expected}`);
    };
    assert.is(names.length, "C" in config ? 5 : 2);
    for (const [p, name] of names.entries()) {
      check(["O", p], name, () => 1, name);
      check(["O.E", p], name, (side) => side.energy, `${name} × E`);
      for (const [q, other] of names.entries())
        check(["O.O", p * names.length + q], name, (side) => side[other], `${name} × ${other}`);
    }
  });
}

for (const wavefunction of ["aswf", "fswf"]) {
  // Γ depends on C, and one shadow's O_C has the variance 3/2 per atom. The integral over the shadows does not.
  test(`C has no gradient and no overlap where ψ does not depend on it: free ${wavefunction}`, async () => {
    const run = await finishedRun({ wavefunction, ...FREE, C: 1.5, sweeps: 2e5 }, { derivatives: true });
    const { gradient, overlap } = derivativesOf(run, ["C"]);
    assertAgrees(gradient[0], 0, 0.8);
    assertAgrees(estimate(overlap[0][0]), 0, 0.01);
  });
}

test.run();
