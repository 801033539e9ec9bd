// Checks that an optimisation survives a signal and a kill.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSettingsFile } from "../../../src/io/readers/settings-file.js";
import { assertCommandRefused, commandJson, scratch, startCli } from "../../helpers/cli.js";
import { until } from "../../helpers/folders.js";
import { assertSharp } from "../../helpers/statistics.js";

const SEEDED = "--seed 1 --walkers 4";

/** Returns the optimisation that a folder holds, or false while it has none. */
const storedIn = (out) =>
  existsSync(join(out, "study.json")) && JSON.parse(readFileSync(join(out, "study.json"), "utf8"));

test("a signal keeps the best point so far", async () => {
  const out = join(scratch(), "stopped");
  const { child, done } = startCli(`optimize --wavefunction jsd --b 2.2 --sweeps 1e6 ${SEEDED} --out ${out} --json`);
  await until(() => storedIn(out)?.iterations?.length >= 2);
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
  await until(() => storedIn(out)?.iterations?.length >= 4);
  await assertCommandRefused(command, /in use by process/);
  child.kill("SIGKILL");
  await done;
  const killed = storedIn(out);
  await assertCommandRefused(`${command} --density 0.02`, /holds an optimisation with another --density/);
  const { start, best, iterations, converged, unfinished, settings } = await commandJson(command);
  assert.equal(iterations.slice(0, killed.iterations.length), killed.iterations);
  assert.equal([start, settings.seed, converged, unfinished], [killed.start, 1, true, undefined]);
  assert.ok(iterations.reduce((total, { sweeps }) => total + sweeps, start.sweeps + best.sweeps) <= 1.5e5);
  assertSharp(best.energy.error, 0.01);
  // The best pair function alone reaches −6.1 K, and the exact energy is −7.115(15) K.
  assert.ok(best.reliable && best.energy.mean < -6.8 && best.energy.mean > -7.1, `${best.energy.mean}`);
  assert.match(readFileSync(join(out, "triplets.svg"), "utf8"), "triplet function");
  await assertCommandRefused(command, /not empty/);
});

test("a network's search goes on after a kill, from the weights that it had saved", async () => {
  const out = join(scratch(), "network");
  const command = `optimize --wavefunction network --isotope he4 --dimensions 2 --atoms 8 --free all --sweeps 1e4 --walkers 2 --out ${out}`;
  const { child, done } = startCli(`${command} --seed 1`);
  await until(() => storedIn(out)?.iterations?.length >= 6);
  child.kill("SIGKILL");
  await done;
  const killed = storedIn(out);
  const { start, best, iterations, unfinished } = await commandJson(command);
  assert.equal(iterations.slice(0, killed.iterations.length), killed.iterations);
  assert.equal([start, unfinished], [killed.start, undefined]);
  const { spread } = iterations[killed.iterations.length];
  assert.ok(spread < 0.7 * iterations[0].spread, "it must not start from nothing again");
  assert.equal(readSettingsFile(join(out, "best.toml")).weights, best.config.weights);
});

test.run();
