// Holds the oracle, which judges the kernel, to finite differences, symmetries and known values.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { forAllSystems, freePosition, randomLayers } from "../helpers/configurations.js";
import { createRandom } from "../helpers/random.js";
import { assertClose } from "../helpers/statistics.js";
import { atomJastrow, gaussianDeterminant, imageSpring, slaterDeterminant, spring } from "./factors.js";
import { Determinant, PlainWalker } from "./metropolis.js";
import { createModel, POTENTIALS } from "./model.js";
import { chinAction, delayedAcceptance, propagateCollision } from "./path.js";
import { addUp, exchanged, shifted } from "./points.js";
import { valueRatio } from "./values.js";
import { gamma, gammaValue, localEnergy } from "./wave-function.js";

const modelOf = (settings) => createModel(resolveConfig(settings, 1));

/** Each function of R and S is tried on one wave function. Exchanging two atoms and their shadows multiplies it by its parity. */
const FUNCTIONS = [
  { name: "J_p", f: atomJastrow, wavefunction: "jastrow", parity: 1 },
  { name: "the spring", f: spring, wavefunction: "swf", parity: 1 },
  { name: "the periodic spring", f: imageSpring, wavefunction: "swf", parity: 1 },
  { name: "the Slater determinant", f: slaterDeterminant, wavefunction: "jsd", parity: -1 },
  { name: "the Gaussian determinant", f: gaussianDeterminant, wavefunction: "fswf", parity: 1 },
  { name: "jastrow", f: gamma, wavefunction: "jastrow", parity: 1 },
  { name: "swf", f: gamma, wavefunction: "swf", parity: 1 },
  { name: "jsd", f: gamma, wavefunction: "jsd", parity: -1 },
  { name: "aswf", f: gamma, wavefunction: "aswf", parity: -1 },
  { name: "fswf", f: gamma, wavefunction: "fswf", parity: -1 },
] as const;

for (const { name, f, wavefunction, parity } of FUNCTIONS) {
  test(`${name}: derivatives match finite differences, and the symmetries hold`, () => {
    // The exchange needs two atoms of one spin. Fermions get them because a technique is named.
    const areBosons = wavefunction === "jastrow" || wavefunction === "swf";
    forAllSystems({ wavefunction, technique: "naive", ...(areBosons && { atoms: 5 }) }, 4, (_, model, random) => {
      const [R, S] = randomLayers(model, random, 2);
      const { log, sign, gradient, laplacian } = f(model, R, S);
      const step = 1e-4;
      let curvature = 0;
      gradient.forEach((slope, index) => {
        if (index % 3 >= model.system.dimensions) return;
        const i = Math.floor(index / 3);
        const [below, above] = [-step, step].map((by) => f(model, R.with(i, shifted(R[i], index % 3, by)), S).log);
        assertClose((above - below) / (2 * step), slope, 1e-5 * (1 + Math.abs(slope)), "gradient");
        curvature += (above + below - 2 * log) / step ** 2;
      });
      assertClose(curvature, laplacian, 1e-4 * (1 + Math.abs(laplacian)), "Laplacian");

      const swapped = f(model, exchanged(R), exchanged(S));
      assertClose(swapped.log, log, 1e-9);
      assert.is(swapped.sign, parity * sign);
      const [farR, farS] = [R, S].map((positions) => positions.with(1, shifted(positions[1], 1, model.sides[1])));
      assertClose(f(model, farR, farS).log, log, 1e-9);
    });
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

test("the values without derivatives are those of the full wave functions", () => {
  for (const wavefunction of ["swf", "aswf", "fswf"]) {
    forAllSystems({ wavefunction, technique: "naive" }, 3, (_, model, random) => {
      const [R, S] = randomLayers(model, random, 2);
      assertClose(valueRatio(gammaValue(model, R, S), gamma(model, R, S)).real, 1, 1e-9);
    });
  }
});

test("a move that is tested in stages obeys detailed balance", () => {
  const random = createRandom(1);
  for (let move = 0; move < 200; move++) {
    const stages = Array.from({ length: 1 + (move % 6) }, () => 2 * random.normal());
    const reverse = stages.map((change) => -change);
    assertClose(Math.log(delayedAcceptance(stages) / delayedAcceptance(reverse)), addUp(stages), 1e-12);
  }
});

test("Chin's action is of the fourth order: halving the step divides the error of two links by about 32", () => {
  // The order shows only for a smooth potential, such as this Gaussian well.
  const model = { V: (r) => -10 * Math.exp(-((r - 5) ** 2)), diffusion: 6 };
  const [long, short] = [0.001, 0.0005].map((timeStep) => {
    const inWell = propagateCollision(model, timeStep, chinAction(model, timeStep)).filter(({ r }) => r > 4);
    return Math.max(...inWell.map(({ ratio }) => Math.abs(ratio - 1)));
  });
  assertClose(Math.log2(long / short), 5, 0.5);
});

test.run();
