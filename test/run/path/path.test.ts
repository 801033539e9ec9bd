// Path integrals to the ground state, as a whole. `npm run validate -- paths` has the larger systems.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { pathOf } from "../../../src/methods/pigs/shape.js";
import { sidesOf } from "../../../src/physics/box.js";
import { freeEnergy } from "../../../src/system/fermi-sea.js";
import { tunePathShape } from "../../../src/tuning/path.js";
import { assertRefused, cliJson, scratch } from "../../helpers/cli.js";
import { digitsOf, newFolder, runnerFor } from "../../helpers/folders.js";
import { DIFFUSION } from "../../helpers/references.js";
import { assertAgrees, assertClose, assertDiffers } from "../../helpers/statistics.js";

const runWith = runnerFor(test);
const run = (settings, folder?: string) => runWith({ method: "pigs", seed: 1, walkers: 2, ...settings }, folder);
const SMALL = { wavefunction: "swf", atoms: 8 };
const POOR = { ...SMALL, wavefunction: "jastrow", b: 3.07 };

test("from a poor Jastrow at a long step, a film finds diffusion's energies", async () => {
  const { settings, ...exact } = DIFFUSION.film30;
  // Without its collision term, the action is too high at this step.
  const result = await run({ ...settings, b: 3, timeStep: 0.012, projectionTime: 0.48, sweeps: 4e4 });
  const { energy, potential, upperBound, diagnostics } = result;
  // The quoted error allows for a bias of so long a step, which would hide that. So this takes the noise alone.
  const { error } = diagnostics.blocking.find(({ blockLength }) => blockLength === diagnostics.blockLength);
  assertAgrees({ ...energy, error }, exact.energy, 0.016);
  assertAgrees(potential, exact.potential, 0.08);
  assert.is(upperBound, false);
});

test("the density waves of free bosons decay at ħ²k²/2m", async () => {
  const box = { ...SMALL, wavefunction: "jastrow", dimensions: 2, box: [1, 1.3], potential: "none", timeStep: 0.05 };
  const { fkt, dispersion, config } = await run({ ...box, b: 0, projectionTime: 0.4, observables: "fkt", sweeps: 5e4 });
  assertClose(fkt.k[0], (2 * Math.PI) / sidesOf(config)[1], 1e-9);
  for (const shell of [0, 3]) {
    const rate = (12.1193 / 2) * fkt.k[shell] ** 2;
    fkt.tau.forEach((tau, lag) =>
      assertAgrees({ mean: fkt.mean[shell][lag], error: fkt.error[shell][lag] }, Math.exp(-rate * tau), 0.025),
    );
    for (const { mean, error } of [dispersion, dispersion.feynman])
      assertAgrees({ mean: mean[shell], error: error[shell] }, rate, 0.08 * rate);
  }
});

test("in the liquid, F(k, τ) starts at S(k) with the slope −ħ²k²/2m", async () => {
  const short = { ...POOR, timeStep: 3e-4, projectionTime: 6e-4, observables: "sk,fkt", sweeps: 1e5 };
  const { fkt, sk, dispersion } = await run(short);
  fkt.k.forEach((k, shell) => {
    const start = { mean: fkt.mean[shell][0], error: fkt.error[shell][0] };
    assertAgrees(start, { mean: sk.mean[shell], error: sk.error[shell] }, 0.04);
    const slope = { mean: start.mean * dispersion.mean[shell], error: start.mean * dispersion.error[shell] };
    assertAgrees(slope, (12.1193 / 2) * k * k, 0.07 * slope.mean);
  });
});

test("fermions fall to the free gas with no fixed node, at a twist too", async () => {
  const gas = { atoms: 3, polarized: true, twist: [0.3, 0.15, 0.1], potential: "none", density: 0.005, timeStep: 0.03 };
  for (const ends of [
    { wavefunction: "jsd", sweeps: 3e5 },
    { wavefunction: "fswf", C: 0.5, sweeps: 8e5 },
  ]) {
    const settings = { ...gas, ...ends, b: 4, exponent: 2 };
    const [before, after] = await Promise.all([0, 0.12].map((projectionTime) => run({ ...settings, projectionTime })));
    assertDiffers(before.energy, after.energy, ends.wavefunction);
    assertAgrees(after.energy, freeEnergy(after.config), 0.05, ends.wavefunction);
    assert.ok(after.upperBound && after.sign.mean < 0.9);
  }
});

test("with no projection time it is the variational run, and an upper bound", async () => {
  const settings = { ...SMALL, wavefunction: "swf", correlations: "optimized", sweeps: 4e3 };
  const [path, plain] = await Promise.all([
    run({ ...settings, projectionTime: 0 }),
    run({ ...settings, method: "vmc" }),
  ]);
  assert.equal([path.energy, path.upperBound], [plain.energy, true]);
});

test("a folder goes on to the digits of an unbroken run on other threads, and is reported and exported", async () => {
  const settings = { ...SMALL, projectionTime: 0.04, observables: "gr,sk,nk,fkt" };
  const [folder, page, table] = [newFolder(), join(scratch(), "report.html"), join(scratch(), "run.csv")];
  const whole = await run({ ...settings, sweeps: 1500 });
  await run({ ...settings, sweeps: 555 }, folder);
  assert.equal(digitsOf(cliJson(`resume ${folder} --sweeps 1500 --threads 1`)), digitsOf(whole));
  cliJson(`report ${folder} --to ${page}`);
  assert.match(readFileSync(page, "utf8"), /By projection time.*Momentum distribution.*Feynman.*measured maxon/s);
  cliJson(`export ${folder} --to ${table}`);
  assert.match(readFileSync(table, "utf8"), /nk_error.*obdm_error.*dispersion_error/);
});

test("what has not converged is named", async () => {
  const short = await run({ ...POOR, projectionTime: 0.0096, sweeps: 4e4 });
  assert.equal([short.reliable, short.upperBound, short.projections[1].energy], [true, true, short.energy]);
  assert.match(short.warnings.join(" "), /only an upper bound.*--projection-time 0.0192/);
  for (const [settings, cause] of [
    [{ ...POOR, timeStep: 0.03, sweeps: 1e5 }, /time step is too long/],
    [{ ...SMALL, atoms: 16, c2: 0.5, projectionTime: 0.0096, sweeps: 2000 }, /paths are frozen.*raise --c2/],
  ] as const) {
    const { reliable, warnings } = await run(settings);
    assert.match(warnings.join(" "), cause);
    assert.not.ok(reliable);
  }
});

test("the default ends are optimised, and poorer ends, more observables or slower waves get a longer path", () => {
  const configOf = (settings) => resolveConfig({ method: "pigs", isotope: "he4", atoms: 32, ...settings }, 1);
  const usual = configOf({});
  const { timeStep, projectionTime } = tunePathShape(usual);
  assert.equal([usual.wavefunction, timeStep, usual.triplet !== undefined], ["jastrow", 0.0048, true]);
  for (const settings of [{ b: 3 }, { observables: "nk" }, { observables: "fkt" }, { atoms: 40, box: [1, 1, 3] }])
    assert.ok(tunePathShape(configOf(settings)).projectionTime > projectionTime);
  assert.equal(resolveConfig(usual, 1), usual);
});

test("a given projection time is kept, and gets steps that put the checking paths' middles on even slices", () => {
  for (const projectionTime of [0.01, 0.1, 0.15, 1.6]) {
    const config = resolveConfig({ method: "pigs", isotope: "he4", projectionTime }, 1);
    const { links, step } = pathOf({ ...config, ...tunePathShape(config) });
    assert.ok(links % 4 === 0 && step <= 0.0048);
    assertClose(links * step, projectionTime, 1e-12);
  }
});

test("what a path cannot do is refused with the remedy", () => {
  for (const [flags, message] of [
    ["--isotope he4 --atoms 1000 --projection-time 1", /layers × atoms is limited to 300000/],
    ["--technique naive", /is for vmc/],
    ["--observables nk", /is for bosons.*--method vmc/],
    ["--observables fkt", /sign of fermions/],
    ["--population 10", /Give --method dmc,/],
  ] as const)
    assertRefused(`run --method pigs ${flags}`, message);
  assertRefused("run --observables fkt", /Give --method pigs/);
  assertRefused("run --projection-time 0.1", /Give --method pigs/);
});

test.run();
