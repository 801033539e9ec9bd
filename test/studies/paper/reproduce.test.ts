// Checks what the paper's items conclude from made-up results.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../../src/cluster/platform.js";
import { chartToSvg } from "../../../src/io/report/svg.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { driveOn } from "../../../src/run/run.js";
import { createRun } from "../../../src/run/state.js";
import { equals, exceedsOne, gainsNothing, isRoughly } from "../../../src/studies/paper/findings.js";
import { findItem, ITEMS } from "../../../src/studies/paper/index.js";
import { blockEstimates } from "../../../src/studies/paper/items/blocking.js";
import { formatResultsTable } from "../../../src/studies/results-table.js";
import { assertCommandRefused, commandJson } from "../../helpers/cli.js";

const estimate = (mean, error) => ({ mean, error });
const verdicts = ({ findings }) => findings.map(({ verdict }) => verdict);
const column = ({ table }, name) => table.find((one) => one.name === name).estimates.map((value) => value?.mean);

/** A short real run, whose sign is not resolved. */
let template;
test.before(async () => {
  const run = createRun({ atoms: 54, technique: "naive", sweeps: 1000, walkers: 4, seed: 1 }, 1);
  await driveOn(nodePlatform, run);
  template = { walkers: run.walkers, result: resultOf(run) };
});

/** Gives an item a runner that only checks the settings. `resultFor` makes up each result. */
function observe(name, resultFor, full = false) {
  const outcomeOf = ({ settings }) => {
    const run = { ...createRun(settings, 1), walkers: template.walkers };
    return { run, result: resultFor(run.config) };
  };
  return findItem(name).observe({ full, seed: 1, run: async (requests) => requests.map(outcomeOf) });
}

/** Makes up a reliable result of one CPU second, whose error is amplitude/√sweeps and is known to 1%. */
function reliable(config, amplitude, sweeps = 1e6) {
  const error = amplitude / Math.sqrt(sweeps);
  return {
    ...template.result,
    ...{ config, sweeps, cpuSeconds: 1, reliable: true, energy: estimate(-2, error) },
    diagnostics: { signResolved: true, errorOfError: error / 100 },
  };
}

test("every item's runs are valid at both sizes, and without a resolved sign it concludes nothing", async () => {
  assert.is(template.result.diagnostics.signResolved, false);
  for (const { name } of ITEMS.filter((item) => !item.hasNoRuns)) {
    for (const full of [false, true]) {
      const { table, chart, findings } = await observe(name, (config) => ({ ...template.result, config }), full);
      // Counting moves needs no sign.
      for (const { claim, verdict } of findings) assert.ok(verdict === "cannot tell" || /share/.test(claim), claim);
      assert.not.match(formatResultsTable(table) + chartToSvg(chart), /NaN|Infinity|undefined/);
    }
  }
});

test("an item sets each run against the right baseline, and scales errors to the paper's M", async () => {
  const halved = (config) => reliable(config, config.atoms * (config.technique === "gaussian-determinant" ? 0.5 : 1));
  const sizes = await observe("system-size", halved);
  assert.equal(column(sizes, "gain over naive").map(Math.round), [1, 1, 1, 4, 4, 4, 1, 1, 1, 1]);
  assert.equal(verdicts(sizes), ["agrees", "differs"]);
  assert.equal(verdicts(await observe("gaussian-determinant", halved)), ["agrees", "agrees"]);

  const copies = await observe("shadow-copies", (config) => reliable(config, 100 * config.shadowCopies, 2e6));
  assert.is(column(copies, "error at its M (K)")[1].toFixed(6), (200 / Math.sqrt(8e6)).toFixed(6));
  assert.equal(verdicts(copies), ["agrees"]);

  const favouring = (form) => (config) => reliable(config, config.guideForm === form ? 82 : 100);
  assert.equal(verdicts(await observe("guides", favouring(4))), Array(5).fill("agrees"));
  assert.equal(verdicts(await observe("guides", favouring(2))).slice(0, 2), ["agrees", "differs"]);
});

test("the fit finds A, and its χ² refuses an error that falls more slowly", async () => {
  const falling = (power) => (config) => reliable(config, 72 * (config.sweeps / 4e6) ** (0.5 - power), config.sweeps);
  const fitted = await observe("error-fit", falling(0.5));
  assert.is(column(fitted, "fitted A (K)")[0].toFixed(6), "72.000000");
  assert.equal(verdicts(fitted), ["agrees", "agrees"]);
  assert.is(verdicts(await observe("error-fit", falling(0.45)))[0], "differs");
});

test("the mean of the blocks' energies is biased until the blocks are long", () => {
  const repeated = (pair) => Float64Array.from({ length: 16 }, (_, block) => pair[block % 2]);
  const levels = blockEstimates({
    numerator: repeated([6, 2]),
    denominator: repeated([3, -1]),
    blockLength: 5,
    samples: 80,
  });
  assert.equal(
    levels.map(({ blockLength, meanOfRatios }) => [blockLength, meanOfRatios.mean]),
    [
      [5, 0],
      [10, 4],
    ],
  );
});

test("a wide error bar neither agrees nor differs", () => {
  const all = ["agrees", "differs", "cannot tell"];
  // 1.5 is 1.5 of its errors from 1, in the logarithm, so three take four times as long.
  assert.is(exceedsOne("", "", { mean: 1.5, error: Math.log(1.5) }).lengthening.toFixed(6), "4.000000");
  const judge = (rule, ...values) => values.map((value) => rule(estimate(...value)).verdict);
  assert.equal(
    judge((ours) => equals("", ours, estimate(1, 0.01), 0.05), [1.02, 0.01], [1.1, 0.01], [1.1, 0.5]),
    all,
  );
  assert.equal(
    judge((ours) => exceedsOne("", "", ours), [2, 0.1], [0.5, 0.02], [2, 1]),
    all,
  );
  assert.equal(
    judge((ours) => gainsNothing("", "", [ours]), [1, 0.1], [2, 0.1], [1, 0.5]),
    all,
  );
  assert.equal(
    judge((ours) => isRoughly("", ours, 10), [11, 0.1], [3, 0.1], [11, 4]),
    all,
  );
});

test("items are listed, and found by name or place", async () => {
  const sources = (await commandJson("reproduce")).items.map(({ source }) => source);
  for (const source of ["I", "II", "III", "IV", "V"]) assert.ok(sources.includes(`Table ${source}`));
  for (const source of [1, 2, 4, 5, 6]) assert.ok(sources.includes(`Figure ${source}`));
  assert.equal(
    ["table-4", "Table IV", "table3", "fig6"].map((place) => findItem(place).name),
    ["techniques", "techniques", "shadow-copies", "error-fit"],
  );
  await assertCommandRefused("reproduce guide", /Did you mean "guides"/);
  await assertCommandRefused("reproduce figure-3", /sketch/);
  await assertCommandRefused("reproduce all --full", /one name at a time/);
});

test.run();
