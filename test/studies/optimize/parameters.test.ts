// Follows parameters that are arrays from a flag's text to the optimiser's vector, and back.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseValue } from "../../../src/config/parse.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { startingParameters } from "../../../src/optimizer/valid-steps.js";
import { numbers } from "../../../src/settings/fields.js";
import { freeParameters } from "../../../src/studies/optimize/free-parameters.js";
import { flattened, labelsOf, movedBy, shapedLike, stepsBetween } from "../../../src/wavefunctions/parameter-vector.js";

test("an array is read from a comma list, an array or one number, and each entry is checked", () => {
  const read = (value) => parseValue("bumps", numbers(-1, 1), value);
  assert.equal(["0.5, -1d-1", ["0.5", -0.1], 0.5].map(read), [[0.5, -0.1], [0.5, -0.1], [0.5]]);
  for (const bad of ["0.5,2", "0.5,x", "", []])
    assert.throws(() => read(bad), /--bumps must be a comma list, each a number from -1 to 1/);
});

test("a search moves each entry by its own step, and keeps the shapes", () => {
  const from = { b: 2, bumps: [1, -4, 3], C: 1 };
  const free = ["bumps", "b"];
  assert.equal(labelsOf(from, free), ["bumps[0]", "bumps[1]", "bumps[2]", "b"]);
  assert.equal(shapedLike(from, free, flattened(from, free)), { bumps: [1, -4, 3], b: 2 });
  const steps = [2, 0.5, 1, 4].map(Math.log);
  const to = movedBy(from, free, steps);
  assert.equal(to, { b: 8, bumps: [2, -2, 3], C: 1 });
  assert.equal(stepsBetween(from, to, free), steps);
});

test("a spline's coefficients move by sums, so that they can start from zero and change their signs", () => {
  const from = { b: 2, pair: [0, 0.1] };
  const to = movedBy(from, ["pair"], [0.25, -0.1]);
  assert.equal(to, { b: 2, pair: [0.5, -0.1] });
  assert.equal(stepsBetween(from, to, ["pair"]), [0.25, -0.1]);
});

test("--free all is what the wave function has, and --free pair goes by spin", () => {
  const free = (names, settings) => freeParameters(names, resolveConfig(settings, 1)).join();
  assert.is(free("all", {}), "b,exponent,pair,likePair,triplet,c1,c2,shadowPair,C");
  assert.is(free("all", { wavefunction: "jastrow" }), "b,exponent,pair,triplet");
  assert.is(free("pair,shadow-pair", {}), "pair,likePair,shadowPair");
  assert.is(free("pair", { polarized: true, atoms: 19 }), "pair");
  assert.is(free(undefined, { correlations: "optimized" }), "b,c1,c2,C");
  assert.throws(() => free("like-pair", { wavefunction: "swf" }), /like-pair: this system has no such factor/);
  assert.throws(() => free("shadow-pair", { wavefunction: "jsd" }), /jsd has no shadows/);
});

test("a scan over b frees the exponent, since nothing else can move", () => {
  const config = resolveConfig({ wavefunction: "jastrow" }, 1);
  assert.equal(freeParameters(undefined, config, "b"), ["exponent"]);
  assert.throws(() => freeParameters("b", config, "b"), /--vary sets it. Name others in --free/);
});

test("a free spline is lengthened for its box, and does not start where the energy has no slope", () => {
  const start = (settings) =>
    startingParameters(resolveConfig({ wavefunction: "jastrow", atoms: 32, ...settings }, 1), ["pair", "triplet"]);
  assert.equal(start({ pair: [0.5] }).pair, [0.5, ...Array(9).fill(0)]);
  assert.equal(start({ triplet: [0, 0] }), start({}));
  assert.ok(start({}).triplet[1] > 0.1);
});

test.run();
