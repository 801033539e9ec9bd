// Tests the files that `export` writes, and its refusals.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyzeTableFile } from "../../../src/cli/commands/analyze.js";
import { runAsExtxyz } from "../../../src/io/exports/extxyz.js";
import { readFolder, stateOf } from "../../../src/io/folders/read.js";
import { sum } from "../../../src/support/arrays.js";
import { assertCommandRefused, commandOutput, scratch } from "../../helpers/cli.js";
import { contentsOf, newFolder, runnerFor, SAMPLE } from "../../helpers/folders.js";
import { assertWithin, exported, SIGNED_RUN } from "./exported.js";

const run = runnerFor(test);
const signed = newFolder();
let result;
test.before(async () => {
  result = await run({ ...SIGNED_RUN, sweeps: 6001 }, signed);
});

/** Reads a CSV file, and returns a function that gives a column by its name. */
function readCsv(path: string) {
  const { data, errors } = Papa.parse(readFileSync(path, "utf8").trim(), { header: true, dynamicTyping: true });
  assert.equal(errors, []);
  return (name: string) => data.map((row) => row[name]);
}

test("a CSV has the blocks and their sums unless --table says otherwise, and analyze reads it back", async () => {
  const path = await exported(signed, "blocks.txt", "--format", "csv");
  const named = await exported(signed, "blocks.csv", "--table", "blocks");
  assert.is(readFileSync(path, "utf8"), readFileSync(named, "utf8"));
  const column = readCsv(path);
  assert.ok(column("sum_w").some((weight) => weight <= 0));
  assertWithin(sum(column("sum_w_energy")) / sum(column("sum_w")), result.energy.mean);
  assertWithin(sum(column("sum_w")) / sum(column("sum_abs_w")), result.sign.mean);
  assert.is(sum(column("samples")), 6001);
  const { columns } = analyzeTableFile(path, {});
  for (const name of ["energy", "kinetic", "potential"]) assertWithin(columns[name].mean, result[name].mean);
});

test("g(r) and S(k) each have a table of their own", async () => {
  const gr = readCsv(await exported(signed, "gr.csv", "--table", "gr"));
  assert.equal([gr("r"), gr("gr"), gr("gr_error")], [result.gr.r, result.gr.mean, result.gr.error]);
  assert.equal(gr("gr_like"), result.gr.like.mean);
  const sk = readCsv(await exported(signed, "sk.csv", "--table", "sk"));
  assert.equal([sk("k"), sk("sk")], [result.sk.k, result.sk.mean]);
});

test("extxyz has a column for each set of shadows, and none for what a system lacks", async () => {
  const propertiesOf = async (settings) => {
    const folder = newFolder();
    await run({ ...settings, atoms: 2, sweeps: 400 }, folder);
    const [, header, atom] = runAsExtxyz(stateOf(readFolder(folder))).split("\n");
    return [/Properties=(\S+)/.exec(header)[1].replace(/:[SRI]:\d/g, ""), atom.split(/ +/).length];
  };
  assert.equal(await propertiesOf({ wavefunction: "jastrow" }), ["species:pos:masses:phase", 6]);
  assert.equal(await propertiesOf({ technique: "shadow-average" }), [
    "species:pos:shadow_left_1:shadow_left_2:shadow_right_1:shadow_right_2:spin:masses:phase",
    19,
  ]);
});

test("export and report say when they replace a file", async () => {
  for (const [command, name] of [
    ["export", "blocks.csv"],
    ["report", "page.html"],
  ]) {
    const words = [command, SAMPLE, "--to", name];
    const cwd = scratch();
    assert.match(await commandOutput(words, { cwd }), `Wrote ${name}`);
    assert.match(await commandOutput(words, { cwd }), `Replaced ${name}`);
  }
});

test("export refuses an unknown format, a table that it cannot write, a bad path and the run's own files", async () => {
  const before = contentsOf(signed);
  await assertCommandRefused(
    `export ${signed} --to ${scratch()}/out.bin`,
    /Add --format csv, scalar-dat, extxyz or dat/,
  );
  await assertCommandRefused(`export ${signed} --to ${scratch()}/no/out.csv`, /its folder does not exist/);
  await assertCommandRefused(`export ${signed} --format csv --to ${signed}/run.json`, /run's own files/);
  await assertCommandRefused(`export ${signed} --table nk --to ${scratch()}/nk.csv`, /Choose --table blocks, gr or sk/);
  await assertCommandRefused(
    `export ${signed} --table gr --to ${scratch()}/gr.xyz`,
    /--table is for the formats csv and dat/,
  );
  assert.equal(contentsOf(signed), before);
});

test.run();
