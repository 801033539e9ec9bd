import { test } from "uvu";
import * as assert from "uvu/assert";
import { comb } from "../../../src/run/diffusion/population.js";
import { mean, range, sum } from "../../../src/support/arrays.js";
import { assertClose } from "../../helpers/statistics.js";

test("the comb gives each configuration its share of copies within one, exactly so on average, and moves no survivor", () => {
  const weights = [0.01, 3.3, 0, 1, 0.4, 0.7, 2.2, 1e-9];
  const copies = range(1000, (k) => {
    const parents = [...comb(weights, (k + 0.5) / 1000)];
    assert.ok(parents.every((parent) => parents[parent] === parent));
    return weights.map((_, index) => parents.filter((parent) => parent === index).length);
  });
  weights.forEach((weight, index) => {
    const share = (weight * weights.length) / sum(weights);
    assert.ok(copies.every((counts) => Math.abs(counts[index] - share) < 1));
    assertClose(mean(copies.map((counts) => counts[index])), share, 1.1e-3);
  });
});

test.run();
