// Tests that what a release has stored opens, whole, in every later one. The number in a sample's name is its format.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planFor } from "../../../src/config/calculation.js";
import { differingSettings } from "../../../src/config/schema.js";
import { TABLE_NAMES, tableOf } from "../../../src/io/exports/tables.js";
import { resultOfFolder } from "../../../src/io/folders/completion.js";
import { readFolder, stateOf } from "../../../src/io/folders/read.js";
import { checksumOf } from "../../../src/io/formats/integrity.js";
import { readManifest } from "../../../src/io/formats/manifest.js";
import { decodeWalker } from "../../../src/io/formats/walker-file.js";
import { toCsv } from "../../../src/support/csv.js";
import { commandOutput, ROOT, scratch } from "../../helpers/cli.js";
import { copyOf, digitsOf, LATER_SETTINGS, newFolder, runnerFor, SAMPLE, storedResult } from "../../helpers/folders.js";

const run = runnerFor(test);
const sample = (name: string) => join(ROOT, "test/samples", name);
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));
const RUNS = readdirSync(sample("")).filter((name) => name.startsWith("run-"));
const MEASURED = RUNS.filter((name) => !name.endsWith("warming"));

function editManifest(folder: string, change: (manifest) => void) {
  const manifest = { ...readJson(folder, "run.json"), checksum: undefined };
  change(manifest);
  writeFileSync(
    join(folder, "run.json"),
    JSON.stringify({ ...manifest, checksum: checksumOf(JSON.stringify(manifest)) }),
  );
}

/** Sums a column over the first walker's blocks, finding it as docs/formats.md tells a script to. */
function storedTotal(folder: string, column: string) {
  const { columns } = readJson(folder, "run.json");
  const { sums } = decodeWalker("", readFileSync(join(folder, "walker-0000.bin"))).walker.series;
  return sums.reduce((total, value, index) => total + (columns[index % columns.length] === column ? value : 0), 0);
}

test("every stored run has the plan of its techniques, and gives its stored means and curves", () => {
  assert.ok(MEASURED.length >= 14);
  for (const name of MEASURED) {
    const stored = readFolder(sample(name));
    const expected = storedResult(sample(name));
    assert.equal(stored.manifest.plan, planFor(stored.manifest.config), name);
    const result = resultOfFolder(stored);
    // A rank's copy of the result may be from before the other rank had finished.
    if (stored.manifest.ranks > 1) assert.is(result.sweeps, 60);
    else {
      assert.equal(result.config, { ...LATER_SETTINGS, ...expected.config }, name);
      for (const field of ["sweeps", "moves", "accepted"]) assert.equal(result[field], expected[field], name);
      for (const field of ["energy", "potential", "order", "gr", "sk"])
        assert.equal(result[field]?.mean, expected[field]?.mean, `${name}: ${field}`);
    }
    const tables = TABLE_NAMES.filter((table) => table === "blocks" || result[table]);
    const csv = tables.map((table) => toCsv(tableOf(stateOf(stored), table))).join("");
    assert.not.match(JSON.stringify(result) + csv, /null|NaN/, name);
  }
});

test("every stored run goes on, keeps its blocks, and gains what its format did not measure", async () => {
  for (const name of RUNS) {
    const folder = copyOf(sample(name));
    const { config } = readManifest(folder);
    const before = name.endsWith("warming") ? 0 : storedTotal(folder, "Samples");
    // Every walker gets at least one whole round of sweeps, since only those go into its blocks.
    const sweeps = config.sweeps + 300 + 100 * config.walkers;
    const result = await run({ ...config, sweeps }, folder);
    assert.ok(result.sweeps >= sweeps, name);
    assert.ok(Number.isFinite(result.variance.mean), name);
    assert.not.match(JSON.stringify(result), /null|NaN/, name);
    const { series } = readFolder(folder).records[0].walker;
    assert.ok(series.samples > before, name);
    assert.is(storedTotal(folder, "Samples"), series.samples, name);
  }
});

test("the stored sample of format 1 opens whole, and gives its stored result", () => {
  const stored = readFolder(SAMPLE);
  const expected = storedResult(SAMPLE);
  assert.is(stored.records.length, expected.config.walkers);
  const result = resultOfFolder(stored);
  assert.equal(result.config, { ...LATER_SETTINGS, ...expected.config });
  for (const field of ["sweeps", "moves", "cpuSeconds", "accepted"])
    assert.equal(result[field], expected[field], field);
  for (const field of ["energy", "kinetic", "potential", "sign"]) {
    assert.ok(Math.abs(result[field].mean - expected[field].mean) < 1e-9, field);
    assert.ok(Math.abs(result[field].error / expected[field].error - 1) < 0.3, field);
  }
  assert.equal(result.sk.mean, expected.sk.mean);
});

test("the stored sample with g(r), Bragg peaks and a round cut short gives its stored sums", () => {
  const folder = `${SAMPLE}-structure`;
  const { gr, order, sweeps } = resultOfFolder(readFolder(folder));
  const expected = storedResult(folder);
  assert.equal([sweeps, order.mean], [expected.sweeps, expected.order.mean]);
  assert.equal([gr.r, gr.mean, gr.shadows.mean], [expected.gr.r, expected.gr.mean, expected.gr.shadows.mean]);
});

test("twisted diffusion that was stored with false nodes is not reliable, and a new run has none", async () => {
  const stored = readFolder(sample("run-3-twisted-diffusion"));
  assert.match(resultOfFolder(stored).warnings.join(" "), /as if they crossed a node/);
  assert.not.match((await run(stored.manifest.config, newFolder())).warnings.join(" "), /crossed a node/);
});

test("a stored run that goes on in two steps has the digits of one step", async () => {
  const stepwise = copyOf(sample("run-1-solid"));
  const direct = copyOf(sample("run-1-solid"));
  const { config } = readManifest(direct);
  await run({ ...config, sweeps: 777 }, stepwise);
  const [first, second] = [stepwise, direct].map((folder) => run({ ...config, sweeps: 2050 }, folder));
  assert.equal(digitsOf(await first), digitsOf(await second));
});

test("every stored run is exported in every format", async () => {
  for (const [index, name] of MEASURED.entries()) {
    const path = join(scratch(), ["blocks.csv", "run.s000.scalar.dat", "atoms.xyz"][index % 3]);
    await commandOutput(`export ${sample(name)} --to ${path}`);
    assert.not.match(readFileSync(path, "utf8"), /NaN|undefined/, name);
  }
});

test("a folder holds names, not the kernel's numbers, and its columns are found by name", async () => {
  const folder = newFolder();
  const technique = "gaussian-determinant,rs-domain";
  const result = await run({ technique, C: 1.2, sweeps: 300, walkers: 1, seed: 1 }, folder);
  const { tethers, options } = readJson(folder, "run.json").plan;
  assert.equal([tethers[1], options], ["GaussianDeterminant", ["AtomDomain", "ShadowDomain"]]);
  const swap = { Energy: "Potential", Potential: "Energy", EnergyProduct: "NoLongerKnown" };
  editManifest(folder, (manifest) => (manifest.columns = manifest.columns.map((name) => swap[name] ?? name)));
  const swapped = resultOfFolder(readFolder(folder));
  assert.equal([swapped.energy.mean, swapped.variance], [result.potential.mean, undefined]);
});

test("a stored config gets the defaults of settings that it lacks, and settings are compared by content", () => {
  const folder = copyOf(sample("run-1-auto"));
  editManifest(folder, ({ config }) => delete config.exponent);
  assert.equal(readManifest(folder).config, readManifest(sample("run-1-auto")).config);
  assert.equal(differingSettings({ b: [1, 2], C: [1, 2] }, { b: [1, 2], C: [1, 3] }), ["C"]);
});

test.run();
