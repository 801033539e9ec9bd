// Parameters that are arrays, from a flag's text to the optimiser's vector and back.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { numbers } from "../../../src/config/fields.js";
import { parseValue } from "../../../src/config/parse.js";
import { flattened, labelsOf, scaledBy, shapedLike, stepsBetween } from "../../../src/studies/optimize/parameters.js";

test("an array is read from a comma list, an array or one number, and each entry is checked", () => {
  const read = (value) => parseValue("bumps", numbers(-1, 1), value);
  assert.equal(["0.5, -1d-1", ["0.5", -0.1], 0.5].map(read), [[0.5, -0.1], [0.5, -0.1], [0.5]]);
  for (const bad of ["0.5,2", "0.5,x", "", []])
    assert.throws(() => read(bad), /--bumps must be a comma list, each a number from -1 to 1/);
});

test("a search moves each entry by its own step, and keeps the shapes", () => {
  const [from, free] = [{ b: 2, bumps: [1, -4, 3], C: 1 }, ["bumps", "b"]];
  assert.equal(labelsOf(from, free), ["bumps[0]", "bumps[1]", "bumps[2]", "b"]);
  assert.equal(shapedLike(from, free, flattened(from, free)), { bumps: [1, -4, 3], b: 2 });
  const steps = [2, 0.5, 1, 4].map(Math.log);
  const to = scaledBy(from, free, steps);
  assert.equal(to, { b: 8, bumps: [2, -2, 3], C: 1 });
  assert.equal(stepsBetween(from, to, free), steps);
});

test.run();
