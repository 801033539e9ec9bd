import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../src/cluster/platform.js";
import { readStudy } from "../../src/io/studies/study-folder.js";
import { withPool } from "../../src/run/pool.js";
import { comparisonCharts, comparisonTable, describeComparison, gainsOf } from "../../src/studies/comparison.js";
import { createContenders } from "../../src/studies/contenders.js";
import { cpuSecondsOf, createIndependentRuns, shareTime } from "../../src/studies/time-sharing.js";
import { toCsv } from "../../src/support/csv.js";
import { assertRefused, cliJson, ROOT, scratch } from "../helpers/cli.js";

const SAMPLE = join(ROOT, "test/samples/compare-1");
const configsOf = (settings, list?) => createContenders(settings, list, 1).map(({ config }) => config);
const techniquesIn = (settings, list?) => configsOf(settings, list).map(({ technique }) => technique);

test("commas part the contenders, plus signs combine, and naive comes first, once", () => {
  assert.equal(techniquesIn({}, "auto,jsd-guide+grouping,naive,grouping+jsd-guide,rs-domain"), [
    "naive",
    "auto",
    "grouping,jsd-guide",
    "gaussian-determinant,rs-domain",
  ]);
});

test("a ready-made set keeps what suits the system, and a named technique must suit it", () => {
  assert.is(techniquesIn({}, "all").length, 12);
  assert.equal(techniquesIn({ wavefunction: "swf" }), ["naive", "grouping", "auto"]);
  assert.equal(techniquesIn({ wavefunction: "jsd" }, "all"), ["naive", "auto"]);
  assert.not.ok(techniquesIn({ atoms: 2 }).includes("permutation-moves"));
  assert.throws(() => techniquesIn({ wavefunction: "jsd" }, "duet"), /jsd has none/);
});

test("a technique's own setting reaches only its readers, and every run has a seed of its own", () => {
  const configs = configsOf({ groupSize: 7, shadowCopies: 3, C: 0.9, seed: 5 }, "grouping,shadow-average");
  assert.equal(
    configs.map(({ groupSize, shadowCopies, C, seed }) => [groupSize, shadowCopies, C, seed]),
    [
      [undefined, undefined, 0.9, 5],
      [7, undefined, 0.9, 6],
      [undefined, 3, 0.9, 7],
    ],
  );
  assert.is(new Set(configsOf({ seed: Number.MAX_SAFE_INTEGER }).map(({ seed }) => seed)).size, 6);
});

const resultWith = (technique, efficiency, efficiencyError, rest = {}) => ({
  config: { technique },
  energy: { mean: -2, error: 0.1 },
  reliable: true,
  efficiency,
  efficiencyError,
  ...rest,
});

test("a gain has both runs' errors, and noise is not called a gain", () => {
  const gains = gainsOf([
    resultWith("naive", 100, 6),
    resultWith("auto", 200, 16),
    resultWith("grouping", 125, 10),
    resultWith("jsd-guide", 50, 4),
  ]);
  assert.equal(
    gains.map(({ mean, error, verdict }) => [mean, Number(error.toFixed(6)), verdict]),
    [
      [2, 0.2, "better"],
      [1.25, 0.125, "within noise"],
      [0.5, 0.05, "worse"],
    ],
  );
});

test("no gain is drawn from an unreliable run, on either side, nor from an exact one", () => {
  for (const flaw of [{ reliable: false }, { energy: { mean: 3, error: 1e-15 } }]) {
    assert.equal(gainsOf([resultWith("naive", 1, 0.1), resultWith("auto", 900, 1, flaw)]), []);
    assert.equal(gainsOf([resultWith("naive", 1, 0.1, flaw), resultWith("auto", 900, 1)]), []);
  }
});

test("each run gets its share of the CPU time, however slow its sweeps", async () => {
  const runs = createIndependentRuns([{ technique: "naive" }, { technique: "gaussian-determinant" }], 1, 1);
  await withPool(nodePlatform, 1, (pool) => shareTime(runs, pool, { cpuSeconds: 1.6, shares: [1, 3] }));
  const [first, second] = runs.map(cpuSecondsOf);
  assert.ok(first >= 0.35 && second >= 1.05 && second > 1.5 * first, `${first} and ${second}`);
});

test("after the first round every run has samples, and a signal ends it there", async () => {
  const runs = createContenders({ threads: 1 }, "grouping", 1);
  const stop = new AbortController();
  let rounds = 0;
  const onRound = () => stop.abort(rounds++);
  await withPool(nodePlatform, 1, (pool) => shareTime(runs, pool, { signal: stop.signal, onRound }));
  assert.is(rounds, 1);
  assert.ok(runs.every(({ walkers }) => walkers[0].series.samples > 0));
});

test("each row is the run of its config, with observables; the folder holds what was printed", () => {
  const folder = join(scratch(), "study");
  const flags = "--C 1.2 --sweeps 8e4 --seed 3 --walkers 4 --observables gr --group-size 4";
  const document = cliJson(`compare ${flags} --technique grouping --technique jsd-guide+grouping --out ${folder}`);
  const { results, gains } = document;
  assert.equal(
    gains.map(({ technique, mean }) => [technique, mean]),
    results.slice(1).map(({ config, efficiency }) => [config.technique, efficiency / results[0].efficiency]),
  );
  const file = join(scratch(), "row.json");
  writeFileSync(file, JSON.stringify(results[2].config));
  const alone = cliJson(["run", file]);
  assert.equal([alone.energy, alone.gr], [results[2].energy, results[2].gr]);
  assert.equal(
    cliJson(document.arguments).results.map(({ energy }) => energy),
    results.map(({ energy }) => energy),
  );

  assert.equal(readStudy(folder), { formatVersion: 1, kind: "compare", ...document });
  assert.equal(readdirSync(folder).sort(), ["comparison.csv", "efficiency.svg", "energy.svg", "gr.svg", "study.json"]);
  assertRefused(`compare --out ${folder}`, /not empty/);
});

test("where naive's sign is not resolved, there is no energy and no gain", () => {
  const document = cliJson("compare --atoms 54 --technique permutation-moves --sweeps 2000 --seed 1 --walkers 4");
  assert.equal(document.gains, []);
  assert.match(describeComparison(document), /naive +– .*sign not resolved[^]*No gains/);
  assert.equal(comparisonCharts(document), {});
});

test("bad input is refused before anything runs", () => {
  assertRefused("compare --technique naive,groupng", /Did you mean grouping/);
  assertRefused("compare --technique duet+gaussian-determinant", /does not combine/);
  assertRefused("compare --shadow-copies 3", /None of the compared techniques reads --shadow-copies.*shadow-average/);
  assertRefused("compare --cpu-seconds -1", /--cpu-seconds must be/);
});

test("a study of format 1 is still read, and a damaged or newer one is refused", () => {
  const study = readStudy(SAMPLE);
  assert.is(toCsv(comparisonTable(study)), readFileSync(join(SAMPLE, "comparison.csv"), "utf8"));
  const folder = scratch();
  assert.is(readStudy(folder), undefined);
  for (const [text, message] of [
    [JSON.stringify(study).slice(0, 200), /damaged/],
    ["null", /damaged/],
    [JSON.stringify({ ...study, results: [{}] }), /damaged/],
    [JSON.stringify({ ...study, formatVersion: 2 }), /newer/],
  ]) {
    writeFileSync(join(folder, "study.json"), text);
    assert.throws(() => readStudy(folder), message);
  }
});

test.run();
