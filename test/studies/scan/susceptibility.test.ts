// Checks the spin susceptibility that a scan over the spins gives.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { systemOf } from "../../../src/config/calculation.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { fitScan } from "../../../src/studies/scan/fit.js";
import { averagedFreeEnergy } from "../../../src/system/fermi-sea.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { assertClose } from "../../helpers/statistics.js";

const FILM = { wavefunction: "jsd", dimensions: 2, density: 0.04, atoms: 20, twist: "average" };
/** In a plane the free gas has (E_F/2) (1 + ζ²), with E_F = (ħ²/2m) 2πρ. */
const HALF_FERMI_ENERGY = (16.0836 / 2) * Math.PI * FILM.density;

/** Fits made-up results that have the box's shell effect, a given function of ζ, and errors of 0.001 K. */
function fitSpins(spinsUp: number[], energyOf: (zeta: number) => number, settings = {}) {
  const result = (spinUp) => {
    const config = resolveConfig({ ...FILM, ...settings, spinUp }, 1);
    const zeta = spinUp / 10 - 1;
    const shellEffect = averagedFreeEnergy(systemOf(config)).mean - HALF_FERMI_ENERGY * (1 + zeta ** 2);
    return { config, energy: { mean: energyOf(zeta) + shellEffect, error: 0.001 }, reliable: true };
  };
  return fitScan("spinUp", spinsUp.map(result));
}

const withSusceptibility = (chi: number) => (zeta: number) => (HALF_FERMI_ENERGY / chi) * zeta ** 2;

test("a parabola gives its susceptibility and the error of least squares, whichever spin is in the majority", () => {
  const { susceptibility, warnings } = fitSpins([10, 5, 20], withSusceptibility(8));
  assert.equal(warnings, []);
  assertClose(susceptibility.mean, 8, 1e-3);
  // The squared polarisations 0, 1/4 and 1 have squared deviations that sum to 13/24.
  assertClose(susceptibility.error, (64 * 0.001) / Math.sqrt(13 / 24) / HALF_FERMI_ENERGY, 1e-4);
});

test("points that scatter by more than their errors widen the error in proportion", () => {
  const [level, bumped] = [0, 0.003].map(
    (bump) => fitSpins([10, 15, 20], (zeta) => withSusceptibility(8)(zeta) + (zeta === 0.5 ? bump : 0)).spinFit,
  );
  // The middle point's leverage is 5/13, so χ² is 9 × 8/13.
  assertClose(bumped.inverseSusceptibility.error / level.inverseSusceptibility.error, Math.sqrt(72 / 13), 1e-3);
});

test("five polarisations tell a term in ζ⁴ from the susceptibility, and three refuse it", () => {
  const bent = (zeta) => withSusceptibility(8)(zeta) + 0.1 * zeta ** 4;
  assertClose(fitSpins([10, 13, 16, 18, 20], bent).susceptibility.mean, 8, 1e-3);
  const { susceptibility, warnings } = fitSpins([10, 17, 20], bent);
  assert.is(susceptibility, undefined);
  assert.match(warnings.join(), /fit is poor/);
});

test("it says why there is no susceptibility, or that the liquid is unstable", () => {
  for (const [found, isGiven, warning] of [
    [fitSpins([10, 5, 15], withSusceptibility(8)), false, /three different polarisations/],
    [fitSpins([10, 15, 20], withSusceptibility(1000)), false, /within its noise/],
    [fitSpins([10, 15, 20], withSusceptibility(8), { twist: [0.1, 0.3] }), false, /--twist average/],
    [fitSpins([10, 15, 20], withSusceptibility(-5)), true, /unstable/],
  ] as const) {
    assert.match(found.warnings.join(), warning);
    assert.is(found.susceptibility !== undefined, isGiven);
  }
});

test("the free gas has its own susceptibility, and a plot", async () => {
  const out = join(scratch(), "spins");
  const { susceptibility } = await commandJson(
    `scan --wavefunction jsd --potential none --b 0 --atoms 8 --twist average --vary spin-up=4,6,8 --sweeps 4000 --seed 1 --out ${out}`,
  );
  assertClose(susceptibility.mean, 1, 1e-3);
  assert.match(readFileSync(join(out, "polarization.svg"), "utf8"), /cost of polarising/);
});

test.run();
