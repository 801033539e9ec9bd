import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runAsExtxyz } from "../../../src/io/exports/extxyz.js";
import { readFolder, stateOf } from "../../../src/io/folders/read.js";
import { analyzeTableFile } from "../../../src/io/readers/table-file.js";
import { mean, sum } from "../../../src/support/arrays.js";
import { assertRefused, cli, cliJson, scratch } from "../../helpers/cli.js";
import { analyzed, contentsOf, newFolder, runnerFor, SAMPLE } from "../../helpers/folders.js";
import { lacks, pathOf } from "../../helpers/tools.js";

/** A signed run whose blocks are so short that some have no weight, or a negative one. */
const signed = newFolder();
let result;
const run = runnerFor(test);
test.before(async () => {
  result = await run({ technique: "naive", C: 0.8, observables: "gr,sk", seed: 2, walkers: 3, sweeps: 90001 }, signed);
});

function exported(folder: string, name: string, ...flags: string[]) {
  const path = join(scratch(), name);
  assert.is(cliJson(["export", folder, "--to", path, ...flags]).file, path);
  return path;
}

const assertClose = (actual: number, expected: number, tolerance = 1e-10) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);

test("the CSV has the blocks, their sums, g(r) and S(k), and analyze reads it back", () => {
  const path = exported(signed, "blocks.txt", "--format", "csv");
  const { data, errors } = Papa.parse(readFileSync(path, "utf8").trim(), { header: true, dynamicTyping: true });
  const column = (name: string) => data.flatMap((row) => row[name] ?? []);
  assert.equal(errors, []);
  assert.ok(column("sum_w").some((weight) => weight <= 0));
  assertClose(sum(column("sum_w_energy")) / sum(column("sum_w")), result.energy.mean);
  assertClose(sum(column("sum_w")) / sum(column("sum_abs_w")), result.sign.mean);
  assert.is(sum(column("samples")), 90001);
  assert.equal([column("r"), column("gr"), column("gr_error")], [result.gr.r, result.gr.mean, result.gr.error]);
  assert.equal([column("k"), column("sk"), column("gr_like")], [result.sk.k, result.sk.mean, result.gr.like.mean]);
  const { columns } = analyzeTableFile(path, {});
  for (const name of ["energy", "kinetic", "potential"]) assertClose(columns[name].mean, result[name].mean);
});

test("each table loads in pandas and in numpy as it is", () => {
  if (lacks("pandas")) return;
  const files = ["blocks", "gr"].flatMap((table) =>
    ["csv", "dat"].map((ending) => exported(signed, `${table}.${ending}`, "--table", table)),
  );
  const script = `import json, sys, numpy, pandas
tables = [pandas.read_csv(path) for path in sys.argv[1::2]]
assert all(numpy.allclose(table, numpy.loadtxt(path)) for table, path in zip(tables, sys.argv[2::2]))
print(json.dumps([tables[0].energy.mean(), tables[1].gr.max(), list(tables[1])[:3]]))`;
  const { stdout, stderr } = spawnSync(pathOf("pandas"), ["-c", script, ...files], { encoding: "utf8" });
  assert.is(stderr, "");
  const [energy, peak, names] = JSON.parse(stdout);
  assertClose(energy, result.energy.mean);
  assertClose(peak, Math.max(...result.gr.mean));
  assert.equal(names, ["r", "gr", "gr_error"]);
  assertRefused(["export", signed, "--table", "nk", "--to", files[0]], /Choose --table blocks, gr or sk/);
});

test("scalar.dat's unweighted rows give a signed run's energy and error", () => {
  for (const folder of [signed, SAMPLE]) {
    const { energy, potential } = analyzed(folder);
    const path = exported(folder, "he3.s000.scalar.dat");
    assert.match(readFileSync(path, "utf8"), /^# +index +LocalEnergy +LocalEnergy_sq +LocalPotential +Kinetic +BlockW/);
    const { columns } = analyzeTableFile(path, {});
    assertClose(columns.LocalEnergy.mean, energy.mean);
    assertClose(columns.LocalPotential.mean, potential.mean);
    assertClose(columns.LocalEnergy.error / energy.error, 1, 0.3);
  }
});

test("scalar.dat's variance is that of the local energy", async () => {
  const folder = newFolder();
  const { energy, diagnostics } = await run({ wavefunction: "jastrow", seed: 1, walkers: 4, sweeps: 4e4 }, folder);
  const { columns } = analyzeTableFile(exported(folder, "he4.s000.scalar.dat"), {});
  const variance = columns.LocalEnergy_sq.mean - columns.LocalEnergy.mean ** 2;
  assertClose(Math.sqrt((variance * 2 * diagnostics.autocorrelationSweeps) / 4e4) / energy.error, 1, 0.1);
});

test("ASE reads the atoms, their masses, their spins and their shadows", () => {
  if (lacks("ase")) return;
  const script = `
import ase.io, json, sys
print(json.dumps([{
  "formula": frame.get_chemical_formula(), "volume": frame.get_volume(), "periodic": bool(frame.pbc.all()),
  "walker": int(frame.info["walker"]), "masses": frame.get_masses().tolist(), "spins": frame.arrays["spin"].tolist(),
  "inside": bool((frame.positions >= 0).all() and (frame.positions <= frame.cell[0, 0]).all()),
  "closest": sorted(frame.get_all_distances(mic=True).flat)[len(frame)],
  "springs": [((frame.arrays[side] - frame.positions) ** 2).mean() for side in ("shadow_left", "shadow_right")],
} for frame in ase.io.read(sys.argv[1], ":")]))`;
  const { stdout, stderr } = spawnSync(pathOf("ase"), ["-c", script, exported(signed, "walkers.extxyz")], {
    encoding: "utf8",
  });
  assert.ok(stdout, stderr);
  const frames = JSON.parse(stdout);
  assert.equal(
    frames.map(({ walker }) => walker),
    [0, 1, 2],
  );
  for (const { formula, volume, periodic, inside, spins, closest, masses } of frames) {
    for (const mass of masses) assertClose(mass, 3.016029, 1e-6);
    assert.equal([formula, periodic, inside, sum(spins), spins[6], spins[7]], ["He14", true, true, 0, 1, -1]);
    assertClose(14 / volume, 0.016588);
    assert.ok(closest > 1.6, "the atoms keep out of each other's cores");
  }
  // A spring exp(−C d²) has ⟨d²⟩ near 1/(2C) along each axis.
  assertClose(mean(frames.flatMap(({ springs }) => springs)) * 2 * 0.8, 1, 0.4);
});

test("extxyz has a column for each set of shadows, and none for what a system lacks", async () => {
  const propertiesOf = async (settings) => {
    const folder = newFolder();
    await run({ ...settings, atoms: 2, sweeps: 400 }, folder);
    const [, header, atom] = runAsExtxyz(stateOf(readFolder(folder))).split("\n");
    return [/Properties=(\S+)/.exec(header)[1].replace(/:[SRI]:\d/g, ""), atom.split(/ +/).length];
  };
  assert.equal(await propertiesOf({ wavefunction: "jastrow" }), ["species:pos:masses", 5]);
  assert.equal(await propertiesOf({ technique: "shadow-average" }), [
    "species:pos:shadow_left_1:shadow_left_2:shadow_right_1:shadow_right_2:spin:masses",
    18,
  ]);
});

test("export and report say when they replace a file", () => {
  for (const [command, name] of [
    ["export", "blocks.csv"],
    ["report", "page.html"],
  ]) {
    const words = [command, SAMPLE, "--to", name];
    const cwd = scratch();
    assert.match(cli(words, { cwd }).stdout, `Wrote ${name}`);
    assert.match(cli(words, { cwd }).stdout, `Replaced ${name}`);
  }
});

test("export refuses an unknown format, a bad path and the run's own files", () => {
  const before = contentsOf(signed);
  assertRefused(`export ${signed} --to ${scratch()}/out.bin`, /Add --format csv, scalar-dat, extxyz or dat/);
  assertRefused(`export ${signed} --to ${scratch()}/no/out.csv`, /its folder does not exist/);
  assertRefused(`export ${signed} --format csv --to ${signed}/run.json`, /run's own files/);
  assert.equal(contentsOf(signed), before);
});

test.run();
