// Checks the kernel's sums for the optimiser against the oracle's finite differences, at one configuration.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { triangleIndex } from "../../../src/estimators/parameter-derivatives.js";
import { mean } from "../../../src/support/arrays.js";
import { layersOf } from "../../helpers/kernels.js";
import { KNOTS } from "../../helpers/tolerances.js";
import { SPLINES } from "../../oracle/list.js";
import { localEnergy } from "../../oracle/wave-function.js";
import { kernelWithDerivatives } from "./kernel-with-derivatives.js";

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
    const { kernel, model, logDerivatives } = kernelWithDerivatives(settings);
    kernel.operations.measure(0, 1);
    const [R, left = [], right = []] = layersOf(kernel, model);
    const sides = [left, right].map((S) => ({
      energy: localEnergy(model, R, S),
      O: [1, ...logDerivatives.map((logDerivative) => logDerivative(R, S))],
    }));
    const check = (column, index, p, factorOf, weight = "Weight") => {
      const terms = [sides[0].O[p] * factorOf(sides[1]), sides[1].O[p] * factorOf(sides[0])];
      const ours = kernel.sum([column, index]) / kernel.sum(weight);
      const expected = mean(terms);
      // A coefficient that hardly any pair feels has next to no derivative.
      const floor = "pair" in settings ? 0.1 * (1 + Math.abs(factorOf(sides[0])) + Math.abs(sides[0].O[p])) : 0;
      const relativeTolerance = "pair" in settings && column === "O.E" ? KNOTS : 1e-3;
      const tolerance = relativeTolerance * Math.hypot(...terms, floor);
      assert.ok(Math.abs(ours - expected) < tolerance, `${column}[${index}]: ${ours} is not ${expected}`);
    };
    assert.is(logDerivatives.length, count);
    for (const p of sides[0].O.keys()) {
      check("O", p, p, () => 1);
      check("O.Unsigned", p, p, () => 1, "AbsoluteWeight");
      check("O.E", p, p, (side) => side.energy);
      for (let q = 0; q <= p; q++) check("O.O", triangleIndex(p, q), p, (side) => side.O[q]);
    }
  });
}

test.run();
