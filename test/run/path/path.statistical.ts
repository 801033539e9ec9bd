// Checks whole runs of the path integral against known values. `npm run validate -- paths` has the larger systems.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sidesOf } from "../../../src/physics/box.js";
import { freeEnergy } from "../../../src/system/fermi-sea.js";
import { DIFFUSION } from "../../helpers/references.js";
import { sampledResult } from "../../helpers/runs.js";
import { assertAgrees, assertClose, assertDiffers } from "../../helpers/statistics.js";

const run = (settings) => sampledResult({ method: "pigs", walkers: 1, ...settings });
const SMALL = { wavefunction: "swf", atoms: 8 };
const POOR = { ...SMALL, wavefunction: "jastrow", b: 3.07 };

test("from a poor Jastrow at a long step, a film finds diffusion's energies", () => {
  const { settings, ...exact } = DIFFUSION.film30;
  // Without its collision term, the action is too high at this step.
  const result = run({ ...settings, b: 3, timeStep: 0.012, projectionTime: 0.48, sweeps: 2.5e4 });
  const { energy, potential, upperBound, diagnostics } = result;
  // The quoted error allows for the bias of so long a step, and would hide a missing term. So the test takes the noise alone.
  const { error } = diagnostics.blocking.find(({ blockLength }) => blockLength === diagnostics.blockLength);
  assertAgrees({ ...energy, error }, exact.energy, 0.016);
  assertAgrees(potential, exact.potential, 0.08);
  assert.is(upperBound, false);
});

test("the density waves of free bosons decay at ħ²k²/2m", () => {
  const box = { ...SMALL, wavefunction: "jastrow", dimensions: 2, box: [1, 1.3], potential: "none", timeStep: 0.05 };
  const { fkt, dispersion, config } = run({ ...box, b: 0, projectionTime: 0.4, observables: "fkt", sweeps: 5e4 });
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

test("in the liquid, F(k, τ) starts at S(k) with the slope −ħ²k²/2m", () => {
  const short = { ...POOR, timeStep: 3e-4, projectionTime: 6e-4, observables: "sk,fkt", sweeps: 1e5 };
  const { fkt, sk, dispersion } = run(short);
  fkt.k.forEach((k, shell) => {
    const start = { mean: fkt.mean[shell][0], error: fkt.error[shell][0] };
    assertAgrees(start, { mean: sk.mean[shell], error: sk.error[shell] }, 0.04);
    const slope = { mean: start.mean * dispersion.mean[shell], error: start.mean * dispersion.error[shell] };
    assertAgrees(slope, (12.1193 / 2) * k * k, 0.07 * slope.mean);
  });
});

test("fermions fall to the free gas with no fixed node, at a twist too", () => {
  const gas = { atoms: 3, polarized: true, twist: [0.3, 0.15, 0.1], potential: "none", density: 0.005, timeStep: 0.03 };
  for (const ends of [
    { wavefunction: "jsd", sweeps: 1e5 },
    { wavefunction: "fswf", C: 0.5, sweeps: 8e5 },
  ]) {
    const settings = { ...gas, ...ends, b: 4, exponent: 2 };
    const before = run({ ...settings, projectionTime: 0 });
    const after = run({ ...settings, projectionTime: 0.12 });
    assertDiffers(before.energy, after.energy, ends.wavefunction);
    assertAgrees(after.energy, freeEnergy(after.config), 0.05, ends.wavefunction);
    assert.ok(after.upperBound && after.sign.mean < 0.9);
  }
});

test("a path that is too short, too coarse or frozen says so", () => {
  const short = run({ ...POOR, projectionTime: 0.0096, sweeps: 4e4 });
  assert.equal([short.reliable, short.upperBound, short.projections[1].energy], [true, true, short.energy]);
  assert.match(short.warnings.join(" "), /only an upper bound.*--projection-time 0.0192/);
  for (const [settings, cause] of [
    [{ ...POOR, timeStep: 0.03, sweeps: 1e5 }, /time step is too long/],
    [{ ...SMALL, atoms: 16, c2: 0.5, projectionTime: 0.0096, sweeps: 2000 }, /paths are frozen.*raise --c2/],
  ] as const) {
    const { reliable, warnings } = run(settings);
    assert.match(warnings.join(" "), cause);
    assert.not.ok(reliable);
  }
});

test.run();
