// Checks the verdict on sound and on broken runs, with one seed of each kind. `npm run validate` has all of them, with many seeds.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { seriesOf } from "../../../src/methods/state.js";
import { mergeRuns } from "../../../src/run/merge/merge.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { columnTotal } from "../../../src/statistics/series.js";
import { BROKEN, SOUND } from "../../helpers/chains.js";
import { finishedResult, sampledResult, sampledRun } from "../../helpers/runs.js";

const SWF = { wavefunction: "swf", atoms: 32 };

test("a broken run of each kind is unreliable, and names its cause", () => {
  // A Map keeps the last entry of each cause, which is the one with the fewest sweeps.
  const longestFirst = BROKEN.toSorted(([, a], [, b]) => b.sweeps - a.sweeps);
  for (const [cause, settings] of new Map(longestFirst)) {
    const { reliable, warnings } = sampledResult(settings);
    assert.not.ok(reliable, cause.name);
    assert.match(warnings.join("\n"), cause.says);
  }
});

test("frozen shadows are not told to run longer, and a target error does not wait for them", async () => {
  const { reliable, warnings } = await finishedResult({ ...SWF, c2: 0.6, targetError: 1e-4, walkers: 2 });
  assert.equal([reliable, warnings.length], [false, 1]);
  assert.match(warnings[0], /^The shadows are frozen/);
  assert.not.match(warnings[0], /longer/);
});

test("frozen runs do not become reliable by being merged", () => {
  const runs = [1, 2, 3, 4].map((seed) => sampledRun({ ...SWF, c2: 0.6, sweeps: 2000, walkers: 4, seed }));
  const { reliable, warnings } = mergeRuns(runs);
  assert.not.ok(reliable);
  assert.match(warnings[0], /frozen/);
});

test("sound runs of 64 short walkers are reliable, liquid or solid", () => {
  for (const settings of SOUND.filter(({ walkers, sweeps }) => walkers === 64 && sweeps < 2e4))
    assert.equal(sampledResult(settings).warnings, [], JSON.stringify(settings));
});

test("a warm-up that ended at its limit is named, and counts against a run that does not outweigh it", () => {
  const state = sampledRun({ wavefunction: "jastrow", atoms: 16, sweeps: 4e4, walkers: 2 });
  for (const [warmupSweeps, reliable] of [
    [1000, true],
    [5000, false],
  ]) {
    const result = resultOf({
      ...state,
      walkers: [{ ...state.walkers[0], unsettled: true, warmupSweeps }, state.walkers[1]],
    });
    assert.is(result.reliable, reliable);
    assert.match(result.warnings.join(), /warm-up of 1 of 2 walkers ended at its limit/);
  }
});

test("a sign near 1 is never given above it, though the sums of selected groups can be", () => {
  const states = [1, 2, 3, 4, 5, 6].map((seed) => sampledRun({ C: 30, sweeps: 1000, walkers: 1, seed }));
  const ratioIn = (state) => columnTotal(seriesOf(state), "Weight") / columnTotal(seriesOf(state), "AbsoluteWeight");
  assert.ok(states.some((state) => ratioIn(state) > 1));
  assert.ok(states.every((state) => resultOf(state).sign.mean <= 1));
});

test("S(k) from a few measurements has no small error bar", () => {
  const { sk } = sampledResult({ wavefunction: "jastrow", observables: "sk", sweeps: 600, walkers: 1 });
  assert.ok(sk.error.every((error) => error >= 1));
});

test.run();
