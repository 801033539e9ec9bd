// Tests `shadow-vmc run` and the library's `run` as a user meets them: their output, their help and their refusals.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { SETTINGS } from "../../../src/config/schema.js";
import { InputError, run } from "../../../src/index.js";
import { createRun } from "../../../src/run/state.js";
import { flagName } from "../../../src/settings/setting.js";
import { formatEstimate } from "../../../src/support/format.js";
import { assertCommandRefused, commandJson, commandOutput, runCommand, scratch } from "../../helpers/cli.js";
import { runAll } from "../../helpers/sampling.js";

const SHORT_RUN = "run --wavefunction jsd --sweeps 20000 --seed 1 --walkers 4";

test("the table has units and errors, and nothing else is written to a pipe", async () => {
  const { status, stdout, stderr } = await runCommand(SHORT_RUN);
  assert.is(status, 0);
  assert.match(stdout, /energy +−\d\.\d+\(\d+\) +K per atom/);
  assert.is(stderr, "");
});

test("--json gives the promised fields, its config is a settings file, and flags override it", async () => {
  const result = await commandJson(SHORT_RUN);
  assert.equal([result.formatVersion, result.reliable, result.warnings], [1, true, []]);
  assert.equal([result.sweeps, result.moves, result.sign], [20_000, 14 * 20_000, { mean: 1, error: 0 }]);
  assert.ok(Math.abs(result.efficiency * result.energy.error ** 2 * result.cpuSeconds - 1) < 1e-9);
  const file = join(scratch(), "config.json");
  writeFileSync(file, JSON.stringify(result.config));
  assert.equal((await commandJson(["run", file])).energy, result.energy);
  const { config } = await commandJson(["run", file, "--atoms", "7", "--polarized=yes"]);
  assert.equal([config.wavefunction, config.atoms, config.polarized], ["jsd", 7, true]);
});

test("the help has every setting, and examples", async () => {
  const { status, stdout } = await runCommand("run --help");
  assert.is(status, 0);
  for (const [name] of SETTINGS) assert.match(stdout, new RegExp(`-${flagName(name)}\\s`));
  assert.match(stdout, /\[default:\s+hfdhe2\]/);
  assert.match(stdout, /Examples:\s+shadow-vmc run/);
});

test("bad input exits with 2, the cause and the remedy", async () => {
  await assertCommandRefused("run --atoms 16 --json", /open.*--atoms 14 or 38/);
  await assertCommandRefused("run --sweps 10", /Unknown flag --sweps. Did you mean --sweeps/);
  await assertCommandRefused("rnu", /Did you mean "run"/);
  await assertCommandRefused("run --density NaN", /--density must be a number from/);
  await assertCommandRefused("run --atoms", /--atoms needs a value/);
  await assertCommandRefused("run --polarized=perhaps", /true or false/);
  await assertCommandRefused(["run", join(scratch(), "absent.toml")], /no such file/);
});

test("the unknown flag is the one blamed, and only what is near is suggested", async () => {
  await assertCommandRefused("run -b 2.8 --foo 3", /Unknown flag --foo. See/);
  await assertCommandRefused("run -atoms 14", /Unknown flag -atoms. Did you mean --atoms/);
  await assertCommandRefused("run --rho 0.02", /Did you mean --density/);
  await assertCommandRefused("analyze --foo table.dat", /Unknown flag --foo. See/);
  await assertCommandRefused("run --potential morse", /there is no file morse. Check its path.\n$/);
  await assertCommandRefused("simulate", /"simulate". "shadow-vmc --help"/);
  assert.is(resolveConfig({ potential: "Aziz" }, 1).potential, "hfdhe2");
});

test("g(r) and S(k) are printed without --json, by every command that measures them", async () => {
  const flags = "--wavefunction swf --atoms 8 --observables gr,sk --sweeps 4000 --seed 1 --walkers 2";
  const { gr, sk } = await commandJson(`run ${flags}`);
  const commands = ["run", "compare --technique auto", "scan --vary b=2.8,2.9", "optimize"];
  const texts = await Promise.all(commands.map((command) => commandOutput(`${command} ${flags}`)));
  const rows = (positions, { mean, error }) =>
    positions.map(
      (place, point) => `${place.toFixed(3)} ${formatEstimate({ mean: mean[point], error: error[point] })}`,
    );
  for (const row of [...rows(gr.r, gr), ...rows(sk.k, sk)]) assert.match(texts[0].replace(/ +/g, " "), row);
  const count = (pattern: RegExp) => texts.map((text) => text.match(pattern)?.length);
  assert.equal(count(/r \(Å\) +g\(r\) +shadows\n/g), [1, 2, 2, 2]);
  assert.equal(count(/k \(Å⁻¹\) +S\(k\)\n/g), [1, 2, 2, 2]);
  for (const text of texts) assert.not.match(text.replace(/shadow-vmc run .*/, ""), /.{81}/);
});

test("a setting that has no effect says so, but a result's own config does not", async () => {
  const cases = [
    [{ wavefunction: "jastrow", acceptance: 0.3, atomStep: 0.5 }, /--acceptance has no effect, since --atom-step/],
    [{ wavefunction: "swf", acceptance: 0.3, atomStep: 1 }, /--acceptance has no effect on the atoms/],
    [{ wavefunction: "swf", acceptance: 0.3, shadowStep: 1 }, /--acceptance has no effect on the shadows/],
    [{ wavefunction: "jsd", b: 0, exponent: 6, potential: "none" }, /--exponent has no effect with --b 0/],
    [{ wavefunction: "swf", c1: 0, c2: 1 }, /--c2 has no effect with --c1 0/],
    [{ wavefunction: "swf", c1: 0.2, potential: "none" }, /--c1 has no effect with --potential none/],
    [{ technique: "jsd-guide", guidePower: 0, guideFloor: 2 }, /--guide-floor has no effect with --guide-power 0/],
    [{ technique: "naive,jsd-guide" }, /naive has no effect/],
  ] as const;
  const noEffectWarnings = ({ warnings }) => warnings.filter((warning) => warning.includes("no effect"));
  const results = await runAll(cases.map(([settings]) => ({ ...settings, sweeps: 2000 })));
  results.forEach((result, index) => {
    assert.is(noEffectWarnings(result).length, 1);
    assert.match(noEffectWarnings(result)[0], cases[index][1]);
  });
  const tuned = await runAll(
    [{ wavefunction: "jastrow", acceptance: 0.3 }, { wavefunction: "swf" }, {}].map((settings) => ({
      ...settings,
      sweeps: 4000,
    })),
  );
  assert.equal([...tuned, ...(await runAll(tuned.map(({ config }) => config)))].flatMap(noEffectWarnings), []);
  assert.match(
    (await runCommand("run --wavefunction jsd --sweeps 400 --walkers 1 --threads 2")).stderr,
    /--threads has no effect beyond 1/,
  );
  assert.match(
    (await runCommand("scan --wavefunction jsd --b 2.8 --vary b=2.9,3 --sweeps 400")).stderr,
    /--b has no effect/,
  );
});

test("settings that are out of range or contradict each other are refused", async () => {
  const cases = [
    [{ atoms: 8, polarized: true }, /`atoms` 7 or 19/],
    [{ atoms: 14.5 }, /whole number/],
    [{ atoms: 1e5 }, /from 1 to 2000/],
    [{ density: Infinity }, /`density` must be/],
    [{ seed: 2 ** 53 }, /`seed` must be/],
    [{ potential: "hfdhe" }, /Did you mean hfdhe2/],
    [{ targetEror: 1 }, /Did you mean "targetError"/],
    [{ groupSize: 1, "group-size": 2 }, /Give it once/],
    [{ wavefunction: "jsd", C: 1 }, /`C` is for shadows/],
    [{ wavefunction: "swf", polarized: true }, /for fermions/],
    [{ wavefunction: "swf", start: "fcc", atoms: 64 }, /`atoms` 32 or 108/],
    [{ b: 0, potential: "lennard-jones" }, /infinite/],
    [{ b: 9 }, /jams.*Keep it under/],
    [null, /names with values/],
  ] as const;
  for (const [settings, message] of cases) {
    const refusal = await run(settings).catch((error) => error);
    assert.instance(refusal, InputError, JSON.stringify(settings));
    assert.match(refusal.message, message);
  }
  assert.is(createRun({ wavefunction: "swf", atoms: 1000 }, 1).config.atoms, 1000);
});

test("the defaults follow the wave function and the machine", () => {
  const { isotope, density, b, C, seconds, threads, walkers } = resolveConfig({ wavefunction: "swf" }, 2);
  assert.equal([isotope, density, b, C, seconds, threads, walkers], ["he4", 0.02186, 2.863, 0.842, 30, 2, 4]);
  const timed = resolveConfig({ sweeps: 10 }, 16);
  assert.equal([timed.isotope, timed.seconds, timed.walkers], ["he3", undefined, 16]);
});

test("the smallest boxes and the ends of the ranges give numbers", async () => {
  const results = await runAll(
    [
      { wavefunction: "jastrow", atoms: 1 },
      { wavefunction: "swf", atoms: 2, density: 0.2, b: 1 },
      { wavefunction: "aswf", atoms: 1, polarized: true },
      { atoms: 2 },
      { atoms: 2, C: 0.01, technique: "gaussian-determinant" },
      { C: 100, technique: "gaussian-determinant" },
      { C: 0.01, density: 0.001 },
      { wavefunction: "jsd", b: 0 },
    ].map((settings) => ({ ...settings, sweeps: 2000 })),
  );
  for (const result of results) assert.not.match(JSON.stringify(result), "null");
});

test("the library reports progress, and gives the result so far when it is aborted", async () => {
  const controller = new AbortController();
  const onProgress = ({ energy }) => energy && controller.abort();
  const result = await run({ wavefunction: "jsd", sweeps: 1e12 }, { signal: controller.signal, onProgress });
  assert.ok(result.sweeps > 0 && Number.isFinite(result.energy.mean));
});

test.run();
