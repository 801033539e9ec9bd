// Checks that searches find the minimum, and say so when they have not.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, scratch } from "../../helpers/cli.js";
import { assertDiffers, assertSharp } from "../../helpers/statistics.js";

const SEEDED = "--seed 1 --walkers 4";

test("J-SD finds the minimum that a scan shows, and writes settings that run takes", async () => {
  const out = join(scratch(), "jsd");
  const { parameters, start, best, iterations } = await commandJson(
    `optimize --wavefunction jsd --b 2.1 --sweeps 3e5 ${SEEDED} --out ${out}`,
  );
  const { minimum } = await commandJson(`scan --wavefunction jsd --vary b=2.75:3.15:0.1 --sweeps 6e4 ${SEEDED}`);
  assertSharp(minimum.at.error, 0.01);
  // The search's own noise, about 0.005 Å at this length, is no larger than the fit's.
  assert.ok(Math.abs(parameters.b - minimum.at.mean) < 4 * Math.hypot(minimum.at.error, 0.005), `${parameters.b}`);
  assert.equal([start.config.b, best.config.b], [2.1, parameters.b]);
  assert.ok(iterations.reduce((total, { sweeps }) => total + sweeps, start.sweeps + best.sweeps) <= 3e5);

  const again = await commandJson(
    `run ${join(out, "best.toml")} --sweeps ${best.config.sweeps} --walkers 4 --seed ${best.config.seed}`,
  );
  assert.equal(again.energy, best.energy, "the reported energy is a plain run's, which knows nothing of the search");
  assert.not.equal(best.config.seed, start.config.seed);
  assert.equal(readdirSync(out), ["best.toml", "energy.svg", "iterations.csv", "parameters.svg", "study.json"]);
});

test("a search that stalls where the shadows do nothing says so, and goes on from the defaults", async () => {
  const start = "--b 3 --c1 0.01 --C 0.1";
  const { best, warnings } = await commandJson(
    `optimize --wavefunction swf --atoms 16 ${start} --sweeps 3e5 ${SEEDED}`,
  );
  assert.match(warnings.join(), /went on from the default parameters/);
  // The plateau is the best Jastrow function, at −5.98 K.
  assert.ok(best.reliable && best.energy.mean < -5.98);
  assertDiffers(best.energy, -5.98);
});

test("a search that ends on its way down says that it has not converged, and one that has arrived says nothing", async () => {
  const warningsFrom = async (b) =>
    (await commandJson(`optimize --wavefunction jastrow --atoms 16 --b ${b} --sweeps 2e4 ${SEEDED}`)).warnings.join();
  assert.match(await warningsFrom(1.2), /not converged: dE\/d ln b is still −/);
  assert.not.match(await warningsFrom(3.05), /search/);
});

test("a signed wave function improves, and only its free parameters move", async () => {
  const { parameters, start, best } = await commandJson(
    `optimize --b 2.2 --C 1.2 --free b,exponent --sweeps 3e5 ${SEEDED}`,
  );
  assert.ok(best.sign.mean < 0.9);
  assert.ok(best.energy.mean < start.energy.mean - 4 * Math.hypot(best.energy.error, start.energy.error));
  assert.equal([parameters.c1, parameters.c2, parameters.C], [0.11, 0.88, 1.2]);
  assert.is.not(parameters.exponent, 5);
});

test.run();
