import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSettingsFile } from "../../../src/io/readers/settings-file.js";
import { assertRefused, cliJson, scratch, startCli } from "../../helpers/cli.js";
import { until } from "../../helpers/runs.js";
import { assertDiffers, assertSharp } from "../../helpers/statistics.js";

const SEEDED = "--seed 1 --walkers 4";

const keptIn = (out) =>
  existsSync(join(out, "study.json")) && JSON.parse(readFileSync(join(out, "study.json"), "utf8"));

test("J-SD finds the minimum that a scan shows, and writes settings that run takes", () => {
  const out = join(scratch(), "jsd");
  const { parameters, start, best, iterations } = cliJson(
    `optimize --wavefunction jsd --b 2.1 --sweeps 3e5 ${SEEDED} --out ${out}`,
  );
  const { minimum } = cliJson(`scan --wavefunction jsd --vary b=2.75:3.15:0.1 --sweeps 6e4 ${SEEDED}`);
  assertSharp(minimum.at.error, 0.01);
  // The search's own noise, about 0.005 Å at this length, is no larger than the fit's.
  assert.ok(Math.abs(parameters.b - minimum.at.mean) < 4 * Math.hypot(minimum.at.error, 0.005), `${parameters.b}`);
  assert.equal([start.config.b, best.config.b], [2.1, parameters.b]);
  assert.ok(iterations.reduce((total, { sweeps }) => total + sweeps, start.sweeps + best.sweeps) <= 3e5);

  const again = cliJson(
    `run ${join(out, "best.toml")} --sweeps ${best.config.sweeps} --walkers 4 --seed ${best.config.seed}`,
  );
  assert.equal(again.energy, best.energy, "the reported energy is a plain run's, which knows nothing of the search");
  assert.not.equal(best.config.seed, start.config.seed);
  assert.equal(readdirSync(out), ["best.toml", "energy.svg", "iterations.csv", "parameters.svg", "study.json"]);
});

test("a search that stalls where the shadows do nothing says so, and goes on from the defaults", () => {
  const start = "--b 3 --c1 0.01 --C 0.1";
  const { best, warnings } = cliJson(`optimize --wavefunction swf --atoms 16 ${start} --sweeps 3e5 ${SEEDED}`);
  assert.match(warnings.join(), /stalled/);
  // The plateau is the best Jastrow function, at −5.98 K.
  assert.ok(best.reliable && best.energy.mean < -5.98);
  assertDiffers(best.energy, -5.98);
});

test("a search that ends on its way down says that it has not converged, and one that has arrived says nothing", () => {
  const warningsFrom = (b) =>
    cliJson(`optimize --wavefunction jastrow --atoms 16 --b ${b} --sweeps 2e4 ${SEEDED}`).warnings;
  assert.match(warningsFrom(1.2).join(), /not converged: dE\/d ln b is still −/);
  assert.not.match(warningsFrom(3.05).join(), /search/);
});

test("a signed wave function improves, and only its free parameters move", () => {
  const { parameters, start, best } = cliJson(`optimize --b 2.2 --C 1.2 --free b,exponent --sweeps 3e5 ${SEEDED}`);
  assert.ok(best.sign.mean < 0.9);
  assert.ok(best.energy.mean < start.energy.mean - 4 * Math.hypot(best.energy.error, start.energy.error));
  assert.equal([parameters.c1, parameters.c2, parameters.C], [0.11, 0.88, 1.2]);
  assert.is.not(parameters.exponent, 5);
});

test("a parameter that is pushed against its limit stays valid, and the same seed gives the same search", () => {
  // Without a potential the best core is none, which a smaller exponent comes nearer to.
  const command = `optimize --wavefunction jastrow --atoms 4 --potential none --b 2 --exponent 2.05 --free exponent --sweeps 2e4 ${SEEDED}`;
  const [one, two] = [1, 2].map((threads) => cliJson(`${command} --threads ${threads}`));
  assert.ok(one.iterations.every(({ parameters }) => parameters.exponent >= 2));
  assert.ok(one.parameters.exponent < 2.01);
  assert.equal(one.iterations, two.iterations);
});

test("a signal keeps the best point so far", async () => {
  const out = join(scratch(), "stopped");
  const { child, done } = startCli(`optimize --wavefunction jsd --b 2.2 --sweeps 1e6 ${SEEDED} --out ${out} --json`);
  await until(() => keptIn(out)?.iterations?.length >= 2);
  child.kill("SIGINT");
  const { status, stdout, stderr } = await done;
  const { parameters, iterations } = JSON.parse(stdout);
  assert.is(status, 130);
  assert.match(stderr, /stopped/);
  assert.ok(parameters.b > 2.4 && iterations.length < 35);
  assert.is(readSettingsFile(join(out, "best.toml")).b, parameters.b);
});

test("--free all goes on after a kill, finds splines far below the paper's forms, and plots them", async () => {
  const out = join(scratch(), "all");
  const command = `optimize --wavefunction jastrow --atoms 32 --free all --sweeps 1.5e5 --walkers 4 --out ${out}`;
  const { child, done } = startCli(`${command} --seed 1`);
  await until(() => keptIn(out)?.iterations?.length >= 4);
  assertRefused(command, /in use by process/);
  child.kill("SIGKILL");
  await done;
  const killed = keptIn(out);
  assertRefused(`${command} --density 0.02`, /holds an optimisation with another --density/);
  const { start, best, iterations, converged, unfinished, settings } = cliJson(command);
  assert.equal(iterations.slice(0, killed.iterations.length), killed.iterations);
  assert.equal([start, settings.seed, converged, unfinished], [killed.start, 1, true, undefined]);
  assert.ok(iterations.reduce((total, { sweeps }) => total + sweeps, start.sweeps + best.sweeps) <= 1.5e5);
  assertSharp(best.energy.error, 0.01);
  // The best pair function alone reaches −6.1 K, and the exact energy is −7.115(15) K.
  assert.ok(best.reliable && best.energy.mean < -6.8 && best.energy.mean > -7.1, `${best.energy.mean}`);
  assert.match(readFileSync(join(out, "triplets.svg"), "utf8"), "triplet function");
  assertRefused(command, /not empty/);
});

test("what cannot be optimised is refused, with the reason", () => {
  assertRefused("optimize --wavefunction jsd --free b,C", /jsd has no shadows/);
  assertRefused("optimize --free c3", /Did you mean c/);
  assertRefused("optimize --technique duet", /no derivatives.*auto/);
  assertRefused("optimize --c1 0 --free c2", /--c1 above 0/);
  assertRefused("optimize --wavefunction aswf --sign-cost 0.1", /aswf has no sign problem/);
  const out = scratch();
  writeFileSync(join(out, "best.toml"), "b = 3\n");
  assertRefused(`optimize --out ${out}`, /not empty/);
  assert.is(readFileSync(join(out, "best.toml"), "utf8"), "b = 3\n");
});

test.run();
