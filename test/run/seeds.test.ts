// Checks that different seeds give unrelated random numbers.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { randomStream } from "../../src/kernel/kernel.js";
import { mean, range } from "../../src/support/arrays.js";
import { assertClose } from "../helpers/statistics.js";

test("the streams of neighbouring seeds, and of seeds 2³² apart, share no word and half their bits", () => {
  const seeds = [0, 1, 2, -1, 2 ** 32, 2 ** 32 + 1, 2 ** 52, Number.MAX_SAFE_INTEGER];
  const streams = seeds.flatMap((seed) => [-1, 0, 1, 2].map((stream) => [...randomStream(seed, stream)]));
  assert.is(new Set(streams.flat()).size, 16 * streams.length);
  const countOnes = (word: number) => (word >>> 0).toString(2).replaceAll("0", "").length;
  for (const [index, first] of streams.entries()) {
    for (const second of streams.slice(0, index))
      assertClose(mean(first.map((word, k) => countOnes(word ^ second[k]))), 16, 3.5);
  }
});

test("unseeded runs differ, even within a millisecond", () => {
  const seeds = range(200, () => resolveConfig({}, 1).seed);
  assert.is(new Set(seeds).size, 200);
  assert.ok(seeds.every(Number.isSafeInteger) && seeds.some((seed) => seed > 2 ** 32));
});

test.run();
