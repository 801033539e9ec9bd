// Tests that a series of blocks keeps every sample, in bounded memory.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scalarColumns } from "../../src/statistics/columns.js";
import { ratioSeriesOf } from "../../src/statistics/ratio.js";
import { estimateRatio } from "../../src/statistics/reblocking.js";
import {
  addSamples,
  blockCount,
  columnTotal,
  createSeries,
  MAX_BLOCKS,
  roomInBlock,
} from "../../src/statistics/series.js";
import { mean } from "../../src/support/arrays.js";
import { assertClose } from "../helpers/statistics.js";

test("the mean uses every sample, whatever the lengths of the walkers", () => {
  const walkers = fc.array(
    fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2, maxLength: 1500, size: "max" }),
    {
      minLength: 1,
      maxLength: 3,
    },
  );
  const property = fc.property(walkers, (all) => {
    const series = all.map((values) => {
      const one = createSeries(scalarColumns(1, "value", "weight"));
      for (const value of values) addSamples(one, [value, 1], 1);
      return one;
    });
    const { mean: found, error } = estimateRatio(ratioSeriesOf(series, "value", "weight"));
    assertClose(found, mean(all.flat()), 1e-12);
    assert.ok(Number.isFinite(error));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("memory stays bounded over 10¹² samples, and none is lost", () => {
  const series = createSeries(scalarColumns(0, "count"));
  while (series.samples < 1e12) addSamples(series, [roomInBlock(series)], roomInBlock(series));
  assert.ok(series.sums.length <= MAX_BLOCKS && blockCount(series) >= MAX_BLOCKS / 2);
  assert.is(columnTotal([series], "count"), series.samples);
  const wide = [{ name: "bins", power: 1, labels: Array(600).fill(0) }];
  assert.ok(128 * createSeries(wide, 128).capacity * 600 * 8 <= 64e6, "many wide series keep fewer blocks");
});

test.run();
