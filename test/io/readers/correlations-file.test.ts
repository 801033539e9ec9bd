// Tests the reader of --correlations FILE.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { settingsFrom } from "../../../src/cli/setting-flags.js";
import { readNamedFiles } from "../../../src/io/readers/named-files.js";
import { InputError } from "../../../src/support/errors.js";
import { parametersOf } from "../../../src/wavefunctions/factors/list.js";
import { assertCommandRefused, commandJson, ROOT, scratch } from "../../helpers/cli.js";

const FOLDER = join(ROOT, "test/samples/optimize-1-splines");
const BEST = join(FOLDER, "best.toml");
const { parameters } = JSON.parse(readFileSync(join(FOLDER, "study.json"), "utf8"));

/** Writes a text to a new file, and returns its path. */
function fileWith(text: string): string {
  const path = join(scratch(), "correlations");
  writeFileSync(path, text);
  return path;
}

const read = (correlations, settings = {}) =>
  readNamedFiles({ wavefunction: "jsd", correlations, ...settings }, assert.unreachable);

test("a run at another size has the file's correlations in its config, and not its name", async () => {
  const { config } = await commandJson(
    `run --wavefunction jsd --atoms 38 --correlations ${BEST} --sweeps 100 --walkers 1`,
  );
  assert.equal([parametersOf(config), config.atoms, config.correlations], [parameters, 38, undefined]);
  assert.equal(parametersOf(read(fileWith(JSON.stringify(config)))), parameters);
  assert.equal(parametersOf(read(fileWith(JSON.stringify({ config })))), parameters);
});

test("an optimisation's folder and its study.json will do, and a given parameter stays", () => {
  for (const path of [FOLDER, join(FOLDER, "study.json")]) assert.equal(parametersOf(read(path)), parameters);
  assert.equal(parametersOf(read(BEST, { b: 3 })), { ...parameters, b: 3 });
});

test("the flag overrides a settings file's correlations", () => {
  assert.equal(parametersOf(settingsFrom({ file: BEST })), parameters);
  assert.equal(parametersOf(settingsFrom({ file: BEST, correlations: "optimised" })), {});
  assert.equal(parametersOf(settingsFrom({ file: BEST, correlations: "simple" })), {});
  assert.equal(parametersOf(settingsFrom({ file: fileWith("b = 3"), correlations: "simple" })), { b: 3 });
});

test("a settings file's correlations are looked for beside it", () => {
  const file = fileWith('wavefunction = "jsd"\ncorrelations = "best.toml"');
  copyFileSync(BEST, join(file, "../best.toml"));
  assert.equal(parametersOf(settingsFrom({ file })), parameters);
});

test("a list is read as it is typed, with a minus sign first or no spaces", async () => {
  const run = "run --wavefunction jastrow --sweeps 100 --walkers 1";
  assert.equal((await commandJson(`${run} --pair -0.5,0.25`)).config.pair, [-0.5, 0.25]);
  for (const text of ['{"pair":[1,2,0.5,-1]}', "pair = [1,2,0.5,-1]"])
    assert.equal(settingsFrom({ file: fileWith(text) }).pair, [1, 2, 0.5, -1]);
});

test("a file that is cut short anywhere is refused", () => {
  const text = readFileSync(BEST, "utf8").trimEnd();
  const path = fileWith("");
  for (let length = 0; length < text.length; length++) {
    writeFileSync(path, text.slice(0, length));
    assert.throws(
      () => read(path),
      (error) => error instanceof InputError && /cut short|is empty/.test(error.message),
      `${length} characters`,
    );
  }
});

test("a damaged, foreign or missing file is refused with its cause", async () => {
  const text = readFileSync(BEST, "utf8");
  const study = readFileSync(join(FOLDER, "study.json"), "utf8");
  assert.throws(() => read(fileWith(text.replace("pair = [", "pair = [ x,"))), /line \d+: --pair must be a comma list/);
  assert.throws(() => read(fileWith(study.replace(/"b": [\d.]+/, '"b": null'))), /is damaged: --b must be/);
  assert.throws(() => read(fileWith(study.slice(0, 500))), /is damaged or cut short/);
  assert.throws(() => read(fileWith('wavefunction = "jsd"')), /no whole wave function: it lacks b and exponent/);
  assert.throws(() => read(BEST, { polarized: true }), /for --polarized=false, and this is --polarized=true/);
  assert.throws(() => read(BEST, { isotope: "he4" }), /for --isotope he3, and this is --isotope he4/);
  await assertCommandRefused(`run --correlations ${BEST}`, /for --wavefunction jsd, and this is --wavefunction fswf/);
  assert.throws(() => read(join(FOLDER, "../scan-1/study.json")), /no whole wave function/);
  assert.throws(() => read(scratch()), /best.toml: there is no such file/);
  await assertCommandRefused("run --correlations optimize", /no file optimize. Did you mean optimized/);
});

test("a network's file serves another size, and one that is damaged or for another system is refused", async () => {
  const path = join(ROOT, "test/samples/optimize-1-network/best.toml");
  const text = readFileSync(path, "utf8");
  const run = "run --wavefunction network --dimensions 2 --atoms 18 --sweeps 20 --walkers 1 --correlations";
  const { config } = await commandJson(`${run} ${path}`);
  assert.equal(parametersOf(config), parametersOf(settingsFrom({ file: path })));
  for (const [damaged, cause] of [
    [text.slice(0, text.length / 2), /cut short/],
    [text.replace(/weights = \[[^\]]*\]/, ""), /no whole wave function: it lacks weights/],
    [text.replace(/(weights = \[)[^,]*,/, "$1"), /has 1047 weights, and needs 1048.*incomplete/],
    [text.replace(/(weights = \[)[^,]*/, "$1 nan"), /--weights must be/],
    [text.replace("reach = [", "reach = [ 5,"), /other levels/],
  ] as const)
    await assertCommandRefused(`${run} ${fileWith(damaged)}`, cause);
  await assertCommandRefused(`${run} ${path} --isotope he4`, /for --isotope he3, and this is --isotope he4/);
  await assertCommandRefused(`run --wavefunction network --correlations ${path}`, /for --dimensions 2/);
  await assertCommandRefused(`run --wavefunction network --correlations ${BEST}`, /for --wavefunction jsd/);
});

test.run();
