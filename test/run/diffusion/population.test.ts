// Checks the comb, which resamples diffusion's weighted configurations into a population of the same size.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { comb } from "../../../src/methods/dmc/population.js";
import { mean, range, sum } from "../../../src/support/arrays.js";
import { assertClose } from "../../helpers/statistics.js";

test("the comb gives each configuration its share of copies within one, exactly so on average, and moves no survivor", () => {
  const weights = [0.01, 3.3, 0, 1, 0.4, 0.7, 2.2, 1e-9];
  const copies = range(1000, (k) => {
    const parents = [...comb(weights, [3, 1, 4, 1, 5, 9, 2, 6], (k + 0.5) / 1000)];
    assert.ok(parents.every((parent) => parents[parent] === parent));
    return weights.map((_, index) => parents.filter((parent) => parent === index).length);
  });
  weights.forEach((weight, index) => {
    const share = (weight * weights.length) / sum(weights);
    assert.ok(copies.every((counts) => Math.abs(counts[index] - share) < 1));
    assertClose(mean(copies.map((counts) => counts[index])), share, 1.1e-3);
  });
});

test("the comb's random offset moves the sum of the energies by less than their range", () => {
  // Unsorted, this alternating order would make a comb favour the high energies or the low ones, all at once.
  const energies = range(100, (k) => k % 2);
  const weights = energies.map((energy) => 1.5 - energy);
  const expected = sum(weights.map((weight, k) => weight * energies[k]));
  for (const offset of [0.1, 0.4, 0.6, 0.9])
    assertClose(sum([...comb(weights, energies, offset)].map((parent) => energies[parent])), expected, 1);
});

test.run();
