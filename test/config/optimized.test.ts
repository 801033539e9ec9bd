// Which optimised correlations a system gets.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { borrowedCorrelations, FAMILIES } from "../../src/config/optimized.js";
import { resolveConfig } from "../../src/config/resolve.js";
import { parametersOf } from "../../src/model/factors/list.js";
import { paperEnergy } from "../../src/physics/known-energies.js";
import { assertClose } from "../helpers/statistics.js";

const optimized = (settings) => resolveConfig({ correlations: "optimized", seed: 1, ...settings }, 1);

function systemOf({ wavefunction, isotope, polarized, dimensions, phase, backflow, fromAtoms }) {
  const atoms = fromAtoms ?? (dimensions === 2 ? 30 : isotope === "he4" ? 32 : polarized ? 33 : 38);
  const lattice = dimensions === 2 ? "triangular" : "fcc";
  return { wavefunction, polarized, dimensions, backflow, atoms, start: phase === "solid" ? lattice : "liquid" };
}

test("each family's own systems get its sets as they are, and no warning", () => {
  assert.is(FAMILIES.length, 15);
  for (const family of FAMILIES) {
    for (const { density, parameters } of family.sets) {
      const config = optimized({ ...systemOf(family), density });
      assert.equal(parametersOf(config), parameters);
      assert.equal(borrowedCorrelations(config), []);
    }
  }
});

test("between two sets the splines are interpolated", () => {
  for (const family of FAMILIES) {
    const [, below, above] = family.sets;
    const config = optimized({ ...systemOf(family), density: 0.75 * below.density + 0.25 * above.density });
    for (const [name, value] of Object.entries(below.parameters)) {
      if (!Array.isArray(value)) assertClose(config[name], 0.75 * value + 0.25 * above.parameters[name], 1e-5);
      else value.forEach((one, k) => assertClose(config[name][k], 0.75 * one + 0.25 * above.parameters[name][k], 1e-5));
    }
    assert.equal(borrowedCorrelations(config), []);
  }
});

test("elsewhere it is the nearest set, with a warning that says what that was made for", () => {
  const warning = (settings) => borrowedCorrelations(optimized(settings)).join();
  assert.match(warning({}), "nearest set: that for 32 atoms or more");
  assert.match(warning({ atoms: 38, density: 0.005 }), "the liquid at 0.013 Å⁻³");
  assert.match(warning({ wavefunction: "swf", atoms: 32, density: 0.035 }), "the liquid at 0.0262 Å⁻³");
  assert.match(warning({ wavefunction: "swf", atoms: 32, density: 0.05, start: "fcc" }), "the solid at 0.04 Å⁻³");
  assert.match(warning({ wavefunction: "swf", atoms: 64, isotope: "he3", density: 0.02 }), "for helium-4.");
  assert.match(warning({ wavefunction: "jsd", atoms: 38, potential: "hfd-b" }), "the potential hfdhe2");
  assert.equal(optimized({ atoms: 38, density: 0.005 }).pair, optimized({ atoms: 38, density: 0.013 }).pair);
  assert.equal(borrowedCorrelations(resolveConfig({ pair: [0.1] }, 1)), []);
});

test("a config holds the numbers and not the preset's name, and a given parameter overrides the set's", () => {
  const config = optimized({ atoms: 38, C: 2 });
  assert.not.match(JSON.stringify(config), /correlations|optimized/);
  assert.equal(resolveConfig(JSON.parse(JSON.stringify(config)), 1), config);
  assert.equal({ ...optimized({ atoms: 38 }), C: 2 }, config);
});

test("the default is the paper's function, and only that has the paper's energy", () => {
  const papers = { b: 2.76, exponent: 5, c1: 0.11, c2: 0.88, C: 0.55 };
  for (const settings of [{}, { correlations: "simple" }])
    assert.equal(parametersOf(resolveConfig(settings, 1)), papers);
  assert.ok(paperEnergy(resolveConfig({}, 1)));
  assert.not.ok(paperEnergy(resolveConfig({ triplet: [0.1] }, 1)));
});

test("a spline without its factor, and a file where none can be read, are refused", () => {
  assert.throws(() => resolveConfig({ wavefunction: "swf", likePair: [1] }, 1), /--like-pair has no factor here/);
  assert.throws(() => resolveConfig({ wavefunction: "jsd", shadowPair: [1] }, 1), /--shadow-pair is for shadows/);
  assert.throws(() => resolveConfig({ correlations: "best.toml" }, 1), /a browser reads no file/);
});

test.run();
