// Checks which runs a comparison makes, and what it concludes from them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createComparedRuns } from "../../src/studies/compared-techniques.js";
import { comparisonCharts, describeComparison, gainsOf } from "../../src/studies/comparison.js";
import { assertCommandRefused, commandJson } from "../helpers/cli.js";

const configsOf = (settings, list?) => createComparedRuns(settings, list, 1).map(({ config }) => config);
const techniquesIn = (settings, list?) => configsOf(settings, list).map(({ technique }) => technique);

test("commas separate the runs, plus signs combine, and naive comes first, once", () => {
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

test("where naive's sign is not resolved, there is no energy and no gain", async () => {
  const document = await commandJson(
    "compare --atoms 54 --technique permutation-moves --sweeps 2000 --seed 1 --walkers 4",
  );
  assert.equal(document.gains, []);
  assert.match(describeComparison(document), /naive +– .*sign not resolved[^]*No gains/);
  assert.equal(comparisonCharts(document), {});
});

test("bad input is refused before anything runs", async () => {
  await assertCommandRefused("compare --technique naive,groupng", /Did you mean grouping/);
  await assertCommandRefused("compare --technique duet+gaussian-determinant", /does not combine/);
  await assertCommandRefused(
    "compare --shadow-copies 3",
    /None of the compared techniques reads --shadow-copies.*shadow-average/,
  );
  await assertCommandRefused("compare --cpu-seconds -1", /--cpu-seconds must be/);
});

test.run();
