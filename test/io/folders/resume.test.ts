// Tests how a run in a folder is finished and extended.
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as library from "../../../src/index.js";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SINGLE_RANK } from "../../../src/cluster/launcher.js";
import { withStoredRun } from "../../../src/io/folders/open.js";
import { readFolder } from "../../../src/io/folders/read.js";
import { assertCommandRefused, commandJson, runCommand } from "../../helpers/cli.js";
import {
  analyzed,
  contentsOf,
  copyOf,
  digitsOf,
  newFolder,
  runnerFor,
  savedStates,
  storedResult,
} from "../../helpers/folders.js";

const run = runnerFor(test);

test("a finished run, extended twice, has the digits of one long run", async () => {
  const cases = [
    {},
    { technique: "naive", observables: "gr,sk" },
    { technique: "grouping,jsd-guide" },
    { technique: "shadow-average", shadowCopies: 3 },
    { wavefunction: "swf", atoms: 32, start: "fcc" },
    { wavefunction: "jsd" },
  ];
  for (const one of cases) {
    const folder = newFolder();
    const settings = { ...one, seed: 5, walkers: 2 };
    for (const sweeps of [301, 622]) await run({ ...settings, sweeps }, folder);
    const extended = await run({ ...settings, sweeps: 1003 }, folder);
    const long = await run({ ...settings, sweeps: 1003 });
    assert.equal(digitsOf(extended), digitsOf(long), JSON.stringify(one));
  }
});

test("the library's `out` keeps a run, which is then never overwritten", async () => {
  const out = newFolder();
  const result = await library.run({ wavefunction: "swf", sweeps: 2000, threads: 1, out });
  assert.equal(digitsOf(storedResult(out)), digitsOf(result));
  const before = contentsOf(out);
  assert.match((await library.run({ sweeps: 10, out }).catch((error) => error)).message, /never overwrites/);
  await assertCommandRefused(`run --out ${out}`, /already holds a run.*shadow-vmc resume/);
  const other = await run({ atoms: 2 }, out).catch((error) => error);
  assert.match(other.message, /with another --wavefunction.*--atoms/);
  assert.equal(contentsOf(out), before);

  rmSync(join(out, "run.json"));
  assert.match((await run({}, out).catch((error) => error)).message, /files of another calculation/);
});

test("a new stopping rule replaces the old ones and is remembered; a total that is already met changes nothing", async () => {
  const folder = newFolder();
  const short = await run({ wavefunction: "swf", seed: 1, sweeps: 400 }, folder);
  const sharp = await commandJson(`resume ${folder} --target-error 0.05 --threads 1`);
  assert.ok(sharp.energy.error <= 0.05 && short.energy.error > 0.05);
  assert.equal([sharp.config.sweeps, sharp.config.targetError], [undefined, 0.05]);
  assert.equal(digitsOf(await commandJson(`resume ${folder}`)), digitsOf(sharp));
  // On a fast machine one walker's turn may meet the target, so the others are only sure to have their share of 400.
  const { stdout, stderr } = await runCommand(`resume ${folder} --sweeps 400 --json`);
  assert.match(stderr, /already got that far.*totals/);
  assert.equal(digitsOf(JSON.parse(stdout)), digitsOf(sharp));
  await assertCommandRefused(`resume ${folder} --atoms 38`, /Unknown flag --atoms/);
});

test("--seconds is a total too: a lost walker gets it again, and those that have had it rest", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "jastrow", atoms: 4, walkers: 2 };
  await run({ ...settings, sweeps: 100 }, folder);
  const seconds = readFolder(folder).records[0].elapsedSeconds + 0.3;
  await run({ ...settings, seconds }, folder);
  const [kept] = savedStates(folder);
  rmSync(join(folder, "walker-0001.bin"));
  assert.not.match((await run({ ...settings, seconds }, folder)).warnings.join(), /unfinished/);
  assert.equal(savedStates(folder)[0], kept);
  assert.ok(readFolder(folder).records[1].elapsedSeconds >= seconds);
});

test("a smaller total that a stopped run has already had does not take it on to its old total", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "jastrow", atoms: 4, seed: 1, walkers: 1 } as const;
  await run({ ...settings, sweeps: 400 }, folder);
  const options = { rankInfo: SINGLE_RANK, cores: 1 };
  await withStoredRun(folder, options, (locked) => locked.storeRulesAndThreads({ sweeps: 4000 }));
  assert.is((await run({ ...settings, sweeps: 200 }, folder)).sweeps, 400);
});

test("a run that has stopped above its target for want of twists is not unfinished", async () => {
  const gas = { wavefunction: "jsd", potential: "none", b: 0, atoms: 2, polarized: true, twist: "average", seed: 1 };
  const warnings = (await run({ ...gas, targetError: 1e-5 }, newFolder())).warnings.join(" ");
  assert.match(warnings, /twists, and more sweeps will not lower it/);
  assert.not.match(warnings, /unfinished/);
});

test("the parts of an unfinished run are to be gathered before it is resumed, and that advice works", async () => {
  const first = newFolder();
  const whole = await run({ wavefunction: "jastrow", atoms: 4, seed: 1, walkers: 3, sweeps: 600 }, first);
  rmSync(join(first, "walker-0002.bin"));
  const second = copyOf(first);
  rmSync(join(first, "walker-0001.bin"));
  rmSync(join(second, "walker-0000.bin"));
  const advice = `move the walker files of ${second} into ${first}, and then: shadow-vmc resume`;
  assert.match(analyzed(first, second).warnings.at(-1), advice);
  renameSync(join(second, "walker-0001.bin"), join(first, "walker-0001.bin"));
  assert.equal((await library.resume(first)).energy, whole.energy);
});

test("a walker that gets no sweep is not missed", async () => {
  const { warnings } = await run({ wavefunction: "jastrow", walkers: 4, sweeps: 3 }, newFolder());
  assert.not.match(warnings.join(), /unfinished/);
});

test.run();
