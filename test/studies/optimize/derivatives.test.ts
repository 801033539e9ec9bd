// The optimiser's sums, against the oracle and against exact cases.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { triangleIndex } from "../../../src/estimators/parameter-derivatives.js";
import { Kernel } from "../../../src/kernel/kernel.js";
import { startingSnapshot } from "../../../src/methods/sampler.js";
import { seriesOf } from "../../../src/methods/state.js";
import { parameterEntries } from "../../../src/model/wave-function.js";
import { derivativesOf } from "../../../src/optimizer/derivatives.js";
import { createRun } from "../../../src/run/state.js";
import { mean, range, sum, variance } from "../../../src/support/arrays.js";
import { layersOf } from "../../helpers/kernels.js";
import { finishedRun, FREE } from "../../helpers/runs.js";
import { assertAgrees } from "../../helpers/statistics.js";
import { KNOTS } from "../../helpers/tolerances.js";
import { SPLINES } from "../../oracle/list.js";
import { createModel } from "../../oracle/model.js";
import { shifted } from "../../oracle/points.js";
import { gamma, localEnergy } from "../../oracle/wave-function.js";

/** A kernel with derivatives at one configuration, and O there for each entry of the parameters. */
function settled(settings) {
  const { config, plan } = createRun({ seed: 1, technique: "naive", ...settings }, 1);
  const kernel = new Kernel(config, { ...plan, derivatives: true });
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  kernel.setSteps(1.5, 1.5);
  kernel.operations.sweep(300);
  kernel.block.fill(0);
  const { atoms, shadows } = parameterEntries(config, plan);
  const names = [...atoms, ...shadows];
  const slopes = names.map((name, p) => {
    const [step, index] = [1e-5, p - names.indexOf(name)];
    const moved = (by) =>
      Array.isArray(config[name]) ? config[name].with(index, config[name][index] + by) : config[name] + by;
    const [up, down] = [step, -step].map((by) => createModel({ ...config, [name]: moved(by) }));
    return (R, S) => (gamma(up, R, S).log - gamma(down, R, S).log) / (2 * step);
  });
  return { kernel, model: createModel(config), slopes, ofAtoms: atoms.length };
}

for (const [settings, count] of [
  [{ wavefunction: "jastrow", exponent: 6.5 }, 2],
  [{ wavefunction: "swf", atoms: 21, potential: "lennard-jones" }, 5],
  [{ wavefunction: "jsd" }, 2],
  [{ wavefunction: "aswf", potential: "hfd-b" }, 5],
  [{ wavefunction: "fswf" }, 5],
  [{ wavefunction: "fswf", atoms: 38, exponent: 4 }, 5],
  [{ wavefunction: "fswf", ...SPLINES }, 45],
]) {
  test(`the kernel's sums are the oracle's finite differences: ${Object.values(settings).slice(0, 2)}`, () => {
    const { kernel, model, slopes } = settled(settings);
    kernel.operations.measure(0, 1);
    const [R, left = [], right = []] = layersOf(kernel, model);
    const sides = [left, right].map((S) => ({
      energy: localEnergy(model, R, S),
      O: [1, ...slopes.map((slope) => slope(R, S))],
    }));
    const check = (column, index, p, factorOf, weight = "Weight") => {
      const terms = [sides[0].O[p] * factorOf(sides[1]), sides[1].O[p] * factorOf(sides[0])];
      const [ours, expected] = [kernel.sum([column, index]) / kernel.sum(weight), mean(terms)];
      // A coefficient that hardly any pair feels has next to no derivative.
      const floor = "pair" in settings ? 0.1 * (1 + Math.abs(factorOf(sides[0])) + Math.abs(sides[0].O[p])) : 0;
      const share = "pair" in settings && column === "O.E" ? KNOTS : 1e-3;
      const tolerance = share * Math.hypot(...terms, floor);
      assert.ok(Math.abs(ours - expected) < tolerance, `${column}[${index}]: ${ours} is not ${expected}`);
    };
    assert.is(slopes.length, count);
    for (const p of sides[0].O.keys()) {
      check("O", p, p, () => 1);
      check("O.Unsigned", p, p, () => 1, "AbsoluteWeight");
      check("O.E", p, p, (side) => side.energy);
      for (let q = 0; q <= p; q++) check("O.O", triangleIndex(p, q), p, (side) => side.O[q]);
    }
  });
}

test("shakes give ∇O · ∇O′ in each layer, and leave the walker where it was", () => {
  const { kernel, model, slopes, ofAtoms } = settled({ wavefunction: "swf", atoms: 8, triplet: [0.5, 0.6, 0.4] });
  const before = kernel.snapshot().positions;
  const [R, S] = layersOf(kernel, model);
  const step = 1e-3;
  const gradientOf = (slope, isOfAtoms) =>
    range(3 * R.length, (k) => {
      const moved = (points, by) => points.with(Math.floor(k / 3), shifted(points[Math.floor(k / 3)], k % 3, by));
      const at = (by) => (isOfAtoms ? slope(moved(R, by), S) : slope(R, moved(S, by)));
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
    const [first, second] = [p, q].map((index) => gradientOf(slopes[isOfAtoms ? index : ofAtoms + index], isOfAtoms));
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
  // Γ depends on C, and one shadow's O_C has the variance 3/2 per atom. The integral over the shadows does not.
  test(`C has no gradient and no overlap where ψ does not depend on it: free ${wavefunction}`, async () => {
    const overlaps = [];
    for (let seed = 1; seed <= 10; seed++) {
      const run = await finishedRun({ wavefunction, ...FREE, C: 1.5, sweeps: 3e4, seed }, { derivatives: true });
      const { gradient, overlap } = derivativesOf(run, seriesOf(run), ["C"]);
      assertAgrees(gradient[0], 0, 0.8 * Math.sqrt(2e5 / 3e4));
      overlaps.push(overlap.get(0, 0));
    }
    assertAgrees({ mean: mean(overlaps), error: Math.sqrt(variance(overlaps) / overlaps.length) }, 0, 0.01);
  });
}

test.run();
