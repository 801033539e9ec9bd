// The oracle judges the kernel, so it is itself held to finite differences, symmetries and known values.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { exchanged, forAllSystems, freePosition, randomLayers, shifted } from "../helpers/configurations.js";
import { createRandom } from "../helpers/random.js";
import { assertClose } from "../helpers/statistics.js";
import { atomJastrow, gaussianDeterminant, imageSpring, slaterDeterminant, spring } from "./factors.js";
import { Determinant, PlainWalker } from "./metropolis.js";
import { createModel, POTENTIALS } from "./model.js";
import { gamma, localEnergy } from "./wave-function.js";

const modelOf = (settings) => createModel(resolveConfig(settings, 1));

/** Each function of R and S, the system that it is tried on, and its sign when two atoms change positions with their shadows. */
const FUNCTIONS = [
  ["J_p", atomJastrow, "jastrow", 1],
  ["the spring", spring, "swf", 1],
  ["the periodic spring", imageSpring, "swf", 1],
  ["the Slater determinant", slaterDeterminant, "jsd", -1],
  ["the Gaussian determinant", gaussianDeterminant, "fswf", 1],
  ["jastrow", gamma, "jastrow", 1],
  ["swf", gamma, "swf", 1],
  ["jsd", gamma, "jsd", -1],
  ["aswf", gamma, "aswf", -1],
  ["fswf", gamma, "fswf", -1],
] as const;

for (const [name, f, wavefunction, parity] of FUNCTIONS) {
  test(`${name}: derivatives match finite differences, and the symmetries hold`, () => {
    // A technique brings two atoms of one spin.
    forAllSystems(
      { wavefunction, technique: "naive", ...(parity > 0 && wavefunction !== "fswf" && { atoms: 5 }) },
      4,
      (_, model, random) => {
        const [R, S] = randomLayers(model, random, 2);
        const { log, sign, gradient, laplacian } = f(model, R, S);
        const h = 1e-4;
        let curvature = 0;
        gradient.forEach((slope, index) => {
          if (index % 3 >= model.system.dimensions) return;
          const i = Math.floor(index / 3);
          const [below, above] = [-h, h].map((by) => f(model, R.with(i, shifted(R[i], index % 3, by)), S).log);
          assertClose((above - below) / (2 * h), slope, 1e-5 * (1 + Math.abs(slope)), "gradient");
          curvature += (above + below - 2 * log) / (h * h);
        });
        assertClose(curvature, laplacian, 1e-4 * (1 + Math.abs(laplacian)), "Laplacian");

        const swapped = f(model, exchanged(R), exchanged(S));
        assertClose(swapped.log, log, 1e-9);
        assert.is(swapped.sign, parity * sign);
        const [farR, farS] = [R, S].map((positions) => positions.with(1, shifted(positions[1], 1, model.sides[1])));
        assertClose(f(model, farR, farS).log, log, 1e-9);
      },
    );
  });
}

test("the potentials and the tail have their known values", () => {
  assertClose(POTENTIALS.hfdhe2(2.9673), -10.79975, 1e-5);
  assertClose(POTENTIALS["hfd-b"](2.963), -10.948, 1e-5);
  assertClose(POTENTIALS["lennard-jones"](2.556 * 2 ** (1 / 6)), -10.22, 1e-12);
  assertClose(modelOf({ atoms: 14 }).tail, -3.6051, 1e-4);
  assertClose(modelOf({ atoms: 66 }).tail, -0.7264, 1e-4);
});

test("the free Fermi gas has the same local energy everywhere", () => {
  const model = modelOf({ wavefunction: "jsd", potential: "none", b: 0 });
  assertClose(localEnergy(model, randomLayers(model, createRandom(1), 1)[0]), 3.04703, 1e-5);
});

test("a determinant's ratios, after updates, are those of fresh determinants", () => {
  forAllSystems({ wavefunction: "jsd" }, 6, (config, model, random) => {
    const [R] = randomLayers(model, random, 1);
    const determinant = new Determinant(model, R);
    for (const i of [0, config.atoms - 1, 0, config.atoms >> 1]) {
      const before = slaterDeterminant(model, R);
      R[i] = freePosition(model, random, [R], 0, i);
      const after = slaterDeterminant(model, R);
      assertClose(determinant.ratio(i, R[i]), after.sign * before.sign * Math.exp(after.log - before.log), 1e-8);
      determinant.accept(i, R[i]);
    }
  });
});

test("the plain walker samples its springs: a free shadow lies √(3/2C) from its atom", () => {
  const model = modelOf({ wavefunction: "swf", atoms: 1, C: 0.5 });
  const walker = new PlainWalker(model, [[0, 0, 0]], createRandom(1).uniform);
  let squares = 0;
  for (let sweep = 0; sweep < 40_000; sweep++) {
    walker.sweep(3);
    squares -= spring(model, walker.layers[0], walker.layers[1]).log / model.C / 40_000;
  }
  assertClose(squares, 3, 0.12);
});

test.run();
