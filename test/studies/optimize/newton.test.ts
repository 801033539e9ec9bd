// Checks Newton's step on a quadratic problem whose answer is known, and the rule that rejects a step.
import { Matrix } from "ml-matrix";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { Newton } from "../../../src/optimizer/newton.js";
import { validStep } from "../../../src/optimizer/valid-steps.js";
import { convergenceWarnings } from "../../../src/studies/optimize/convergence.js";
import { recordIteration } from "../../../src/studies/optimize/iteration.js";
import { range } from "../../../src/support/arrays.js";
import { createRandom } from "../../helpers/random.js";

/**
 * Minimises a quadratic energy whose modes have stiffnesses from 1 to 1000 K. A mixture of the atoms' variables can undo
 * nearly all that the shadows' variables do to ψ, which makes a narrow valley. Returns the energy above the minimum, in K,
 * before the first step and after the last.
 */
function descend(atoms: number, shadows: number, steps: number) {
  const random = createRandom(1);
  const count = atoms + shadows;
  const modes = Matrix.eye(count);
  for (let p = 0; p < atoms; p++) for (let q = atoms; q < count; q++) modes.set(p, q, random.normal() / atoms ** 0.5);
  const form = (diagonal) =>
    modes
      .transpose()
      .mmul(Matrix.diag(range(count, diagonal)))
      .mmul(modes);
  const stiffness = (p) => (p < atoms ? 1000 ** (p / atoms) : 1);
  const hessian = form(stiffness);
  const overlap = form((p) => stiffness(p) / (p < atoms ? 100 : 40));
  const derivatives = {
    isNodeless: range(count, (p) => p < atoms),
    overlap,
    stiffness: Matrix.diag(range(count, (p) => (p < atoms ? stiffness(p) : 30))),
    gradientCovariance: Matrix.zeros(count, count),
  };
  const x = Matrix.columnVector(range(count, () => 0.2 * random.normal()));
  const first = x.dot(hessian.mmul(x));
  const newton = new Newton();
  for (let step = 0; step < steps; step++) {
    const slopes = hessian
      .mmul(x)
      .to1DArray()
      .map((half) => ({ mean: 2 * half, error: 0 }));
    x.add(Matrix.columnVector(newton.step(derivatives, slopes, 1)));
  }
  return { first, last: x.dot(hessian.mmul(x)) };
}

for (const [atoms, shadows] of [
  [2, 2],
  [70, 30],
]) {
  test(`${atoms + shadows} variables reach the bottom of a narrow valley in 25 steps`, () => {
    const { first, last } = descend(atoms, shadows, 25);
    assert.ok(last < 1e-9 * first, `${last} K is left of ${first} K`);
  });
}

test("a step is rejected if the next run finds it surely worse, counting the sign, but not three times in a row", () => {
  const verdicts = (signCost, ...points) => {
    const iterations = [];
    for (const [mean, sign] of points) {
      const assessment = { energy: { reblocking: { mean, error: 0.01 } }, sign: { mean: sign, error: 0 }, series: [] };
      const shortRun = { run: { config: resolveConfig({ wavefunction: "jastrow", b: 3 }, 1) }, assessment, sweeps: 1 };
      iterations.push(recordIteration(shortRun, [{ mean: 0, error: 1 }], { free: ["b"], signCost }, iterations));
    }
    return iterations.map(({ rejected }) => (rejected ? "no" : "yes")).join(" ");
  };
  assert.is(verdicts(0, [-2, 1], [-1.99, 1], [-1.8, 1], [-2.1, 1]), "yes yes no yes");
  assert.is(verdicts(0, [-2, 1], [-1.8, 1], [-1.8, 1], [-1.8, 1]), "yes no no yes");
  assert.is(verdicts(0.2, [-2, 0.1], [-1.8, 0.5], [-1.9, 0.1]), "yes yes no");
  assert.is(verdicts(0, [NaN, 1], [-2, 1], [NaN, 1], [-2, 1]), "no yes no yes");
});

test("derivatives that have overflowed make no step, and leave the later steps as they would have been", () => {
  const stepOf = (newton: Newton, stiffness: number, slope: number): number[] => {
    const slopes = [{ mean: slope, error: 0 }];
    const matrices = {
      overlap: Matrix.eye(1),
      stiffness: new Matrix([[stiffness]]),
      gradientCovariance: Matrix.eye(1),
    };
    return newton.step({ ...matrices, isNodeless: [true], gradient: slopes, signGradient: [] }, slopes, 1);
  };
  const newton = new Newton();
  assert.equal(stepOf(newton, NaN, 1), [0]);
  assert.equal(stepOf(newton, 10, Infinity), [0]);
  assert.equal(stepOf(newton, 10, 1), stepOf(new Newton(), 10, 1));
  assert.equal(validStep(resolveConfig({ wavefunction: "jastrow" }, 1), { b: 3 }, ["b"], [NaN]), { b: 3 });
});

test("a search whose last steps were rejected is not said to have frozen or melted", () => {
  const config = resolveConfig({ wavefunction: "jastrow" }, 1);
  const exact = { mean: 1, error: 0 };
  const usable = { parameters: { b: 3 }, energy: exact, sign: exact, gradient: { b: exact }, sweeps: 1 };
  const warningAfter = (flag: "rejected" | "frozen"): string =>
    convergenceWarnings({ parameters: { b: 3 }, iterations: [usable, { ...usable, [flag]: true }] }, config, [
      "b",
    ]).join();
  assert.match(warningAfter("rejected"), /its last steps were rejected/);
  assert.match(warningAfter("frozen"), /its particles were frozen/);
});

test.run();
