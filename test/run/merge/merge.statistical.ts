// Checks how runs and run folders are merged.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mergeFolders } from "../../../src/io/folders/merge.js";
import { readFolder, stateOf } from "../../../src/io/folders/read.js";
import { columnNames } from "../../../src/io/formats/columns.js";
import { blocksOf } from "../../../src/methods/state.js";
import { averageResults } from "../../../src/run/merge/average.js";
import { mergeRuns } from "../../../src/run/merge/merge.js";
import { assertCommandRefused, commandJson } from "../../helpers/cli.js";
import { analyzed, copyOf, digitsOf, newFolder, runnerFor } from "../../helpers/folders.js";
import { FREE_GAS } from "../../helpers/references.js";
import { assertAgrees } from "../../helpers/statistics.js";

/** Free fermions under the FSWF have signed weights, and an energy that is known exactly. */
const SIGNED_GAS = { potential: "none", b: 0, C: 1.5, walkers: 2, sweeps: 60_000 };
const RUNS = {
  first: { ...SIGNED_GAS, seed: 1, technique: "jsd-guide", observables: "sk" },
  second: { ...SIGNED_GAS, seed: 2, technique: "jsd-guide", observables: "sk" },
  brief: { ...SIGNED_GAS, seed: 3, technique: "jsd-guide", observables: "sk", sweeps: 900 },
  naive: { ...SIGNED_GAS, seed: 4, technique: "naive" },
  denser: { ...SIGNED_GAS, seed: 5, density: 0.02, sweeps: 2000 },
};
const folders = {};
const results = {};

const run = runnerFor(test);
test.before(async () => {
  for (const [name, settings] of Object.entries(RUNS))
    results[name] = await run(settings, (folders[name] = newFolder()));
});

const assertRelativelyClose = (actual: number, expected: number, fraction: number) =>
  assert.ok(Math.abs(actual / expected - 1) <= fraction, `${actual} is not ${expected}`);

test("folders merge in any order to the same digits, with the right energy and a smaller error", async () => {
  const { first, second, brief, naive } = folders;
  const merged = await commandJson(["analyze", first, second, brief, naive]);
  assert.equal(merged, analyzed(...[naive, brief, second, first].map(copyOf)));
  assert.is(merged.sweeps, 180_900);
  assert.equal(
    merged.runs.map(({ seed }) => seed),
    [1, 2, 3, 4],
  );
  assertAgrees(merged.energy, FREE_GAS.energy, 0.25);
  const errors = ["first", "second", "naive"].map((name) => results[name].energy.error);
  assertRelativelyClose(merged.energy.error, 1 / Math.hypot(...errors.map((error) => 1 / error)), 0.25);
  assert.is(merged.sk.mean.length, results.first.sk.mean.length);
});

test("the scale of a run's weights does not change its share of the merge", () => {
  const [first, second] = [folders.first, folders.second].map((folder) => stateOf(readFolder(folder)));
  const names = columnNames(second);
  const factorOf = (name: string) =>
    /Squared|Times/.test(name) ? 1e12 : /Samples|Moves|Accepts|Exchanges|Outside/.test(name) ? 1 : 1e6;
  const walkers = second.walkers.map((walker) => {
    const series = blocksOf(walker);
    const sums = series.sums.map((value, index) => value * factorOf(names[index % names.length]));
    return { ...walker, series: { ...series, sums }, remainder: undefined };
  });
  const plain = mergeRuns([first, second]);
  const heavy = mergeRuns([first, { ...second, walkers }]);
  assertRelativelyClose(heavy.energy.mean, plain.energy.mean, 1e-9);
  assertRelativelyClose(heavy.energy.error, plain.energy.error, 1e-9);
  assertRelativelyClose(heavy.diagnostics.autocorrelationSweeps, plain.diagnostics.autocorrelationSweeps, 1e-9);
  assertRelativelyClose(heavy.sk.mean[2], plain.sk.mean[2], 1e-9);
});

/** Makes up a part of a merge, whose energy and observables all have one value and error. */
const fakePart = (mean: number, error: number, signResolved = true, reliable = signResolved) => ({
  result: {
    ...results.naive,
    energy: { mean, error },
    reliable,
    warnings: [],
    diagnostics: { ...results.naive.diagnostics, signResolved },
  },
  observables: {
    order: { mean, error },
    gr: { r: [7], mean: [mean], error: [error], like: { mean: [2 * mean], error: [0] } },
  },
});

test("different methods are weighted by their errors; an unresolved one is left out, and a clash is reported", () => {
  const average = averageResults([fakePart(1, 0.3), fakePart(2, 0.4), fakePart(50, 0.01, false)]);
  assertRelativelyClose(average.energy.mean, 1.36, 1e-12);
  assertRelativelyClose(average.energy.error, 0.24, 1e-12);
  assertRelativelyClose(average.order.error, 0.24, 1e-12);
  assert.equal([average.order.mean, average.gr.r, average.gr.mean], [average.energy.mean, [7], [average.energy.mean]]);
  assertRelativelyClose(average.gr.like.mean[0], 2.72, 1e-12);
  assert.ok(average.reliable);
  assert.match(average.warnings.join(), /not resolved, so it is left out/);
  const clash = averageResults([fakePart(1, 0.03), fakePart(2, 0.04)]);
  assert.not.ok(clash.reliable);
  assert.match(clash.warnings.join(), /runs disagree/);
});

test("a run that is not reliable spoils no better one, and is not hidden behind a worse one", () => {
  const helped = averageResults([fakePart(1, 0.1), fakePart(2, 0.3, true, false)]);
  assert.ok(helped.reliable);
  assertRelativelyClose(helped.energy.mean, 1, 1e-12);
  assert.match(helped.warnings.join(), /not reliable, so it is left out/);
  assert.not.ok(averageResults([fakePart(1, 0.3), fakePart(1, 0.1, true, false)]).reliable);
});

test("a crystal that has melted is not left out of a merge, whose vacancy has then not survived", () => {
  const withPhase = (part, fields) => ({ ...part, result: { ...part.result, ...fields } });
  const held = withPhase(fakePart(1, 0.1), { phase: "fcc", keptSites: true, vacancies: { count: 1, survived: true } });
  const lost = { phase: "liquid", keptSites: false, melted: true, vacancies: { count: 1, survived: false } };
  const { reliable, melted, phase, vacancies } = averageResults([held, withPhase(fakePart(1, 0.3, true, false), lost)]);
  assert.equal([reliable, melted, phase, vacancies.survived], [false, true, "mixed", false]);
});

test("the fields that describe one run are all of the same run, and curves are averaged only on the same axes", () => {
  const part = (seed: number, error: number, observables: string) => {
    const { result } = fakePart(1, error);
    const own = {
      timeSteps: [{ timeStep: seed, energy: result.energy }],
      projections: [{ projectionTime: seed, energy: result.energy }],
      dispersion: { k: [1], tau: [seed], mean: [seed], error: [error] },
    };
    return { result: { ...result, ...own, config: { ...result.config, seed, observables } }, observables: own };
  };
  const rough = part(1, 0.4, "sk");
  const precise = part(2, 0.25, "gr");
  const { config, timeSteps, projections, dispersion } = averageResults([rough, precise]);
  assert.equal([config.seed, config.observables], [2, "gr,sk"]);
  assert.equal({ timeSteps, projections, dispersion }, precise.observables);
});

test("folders that each hold a part of one run give exactly that run", () => {
  const parts = ["walker-0000.bin", "walker-0001.bin"].map((name) => {
    const copy = copyOf(folders.first);
    rmSync(join(copy, name));
    return copy;
  });
  assert.equal(digitsOf(mergeFolders(parts)), digitsOf(results.first));
});

test("different physics and a stream that would count twice are refused by name", async () => {
  const { first, denser } = folders;
  await assertCommandRefused(["analyze", first, denser], /different physics.*--density \(0\.0\d+ and 0\.0\d+\)/);
  const copy = copyOf(first);
  assert.throws(
    () => mergeFolders([first, copy]),
    ({ message }) => [first, copy, "walker 0 of seed 1", "twice"].every((part) => message.includes(part)),
  );
  assert.throws(() => mergeFolders([first, first]), /count twice/);
  await assertCommandRefused(["analyze", first, join(first, "run.json")], /only run folders can be merged/);
  await assertCommandRefused(["analyze", first, "--discard", "5"], /--discard is for tables/);
});

test.run();
