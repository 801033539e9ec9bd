// Checks how a scan reads its values, and its fits to made-up energies.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { upgradeScan } from "../../../src/io/formats/stored-scan.js";
import { fitScan } from "../../../src/studies/scan/fit.js";
import { parseVariation } from "../../../src/studies/scan/variation.js";
import { mean, range, variance } from "../../../src/support/arrays.js";
import { assertCommandRefused, scratch } from "../../helpers/cli.js";
import { createRandom } from "../../helpers/random.js";
import { assertClose, assertSharp } from "../../helpers/statistics.js";

test("ranges and lists give their values, without the digits of rounding", () => {
  const valuesOf = (text) => parseVariation(text).values;
  assert.equal(valuesOf("b=2.8:3.1:0.1"), [2.8, 2.9, 3, 3.1]);
  assert.equal(valuesOf("b=3:2.75:-0.1"), [3, 2.9, 2.8]);
  assert.equal(valuesOf("density=0.018:0.022:0.002"), [0.018, 0.02, 0.022]);
  assert.equal(parseVariation("group-size=10, 1e3"), { name: "groupSize", values: [10, 1000] });
  for (const [text, message] of [
    [undefined, /NAME=FROM:TO:STEP/],
    ["b=1:2", /three numbers/],
    ["b=1:2:0", /other than 0/],
    ["b=1:2:1e-9", /more than 1000/],
    ["b=1,x", /--b must be/],
    ["b=1,1.0", /twice/],
    ["atoms=1:2:0.5", /whole number/],
    ["densty=0.02", /Did you mean density/],
    ["technique=naive,auto", /not a number/],
  ])
    assert.throws(() => parseVariation(text), message);
});

/** E = E₀ + B x² + C x³, with x = ρ/ρ₀ − 1, and its pressure ρ² dE/dρ in bar. */
const LIQUID = { density: 0.0219, energy: -7.1, B: 13, C: 8 };
const strain = (density) => density / LIQUID.density - 1;
const energyAt = (density) => LIQUID.energy + LIQUID.B * strain(density) ** 2 + LIQUID.C * strain(density) ** 3;
const pressureAt = (density) =>
  ((1.380649e-23 * 1e30) / 1e5) * density ** 2 * ((energyAt(density + 1e-7) - energyAt(density - 1e-7)) / 2e-7);

/** Returns the root of dP/dρ over the mass of an atom, in m/s. */
const speedAt = (density) =>
  Math.sqrt((1e5 * (pressureAt(density + 1e-5) - pressureAt(density - 1e-5))) / 2e-5 / 1e30 / 6.646477e-27);

function fitTo(densities, noise: (index: number) => number = () => 0) {
  const results = densities.map((density, index) => {
    const error = 0.01 * (1 + index / 4);
    const energy = { mean: energyAt(density) + error * noise(index), error };
    return {
      config: { density, dimensions: 3, isotope: "he4" },
      energy,
      reliable: true,
      diagnostics: { signResolved: true },
    };
  });
  return fitScan("density", results);
}

test("the equation of state is unbiased, and its errors and χ² are those of repeated fits", () => {
  const random = createRandom(1);
  const densities = range(7, (index) => 0.018 + 0.0015 * index);
  const fits = range(1000, () => fitTo(densities, () => random.normal()).equationOfState).filter(Boolean);
  // Chance makes 1.35 fits in 1000 poor, and those give no equation of state.
  assert.ok(1000 - fits.length <= 1.35 + 4 * Math.sqrt(1.35));
  for (const [pick, exact, ceiling] of [
    [(fit) => fit.equilibriumDensity, LIQUID.density, 1.2e-4],
    [(fit) => fit.bindingEnergy, -LIQUID.energy, 0.011],
    [(fit) => fit.speedOfSound.find(({ density }) => density === densities[3]), speedAt(densities[3]), 5],
    [(fit) => fit.pressure[5], pressureAt(densities[5]), 0.9],
  ]) {
    const pulls = fits.map(pick).map(({ mean, error }) => (mean - exact) / error);
    assertSharp(mean(fits.map((fit) => pick(fit).error)), ceiling);
    assertClose(mean(pulls), 0, 4 * Math.sqrt(1 / 1000));
    assertClose(variance(pulls), 1, 4 * Math.sqrt(2 / 1000));
  }
  assert.is(fits[0].degreesOfFreedom, 3);
  assertClose(mean(fits.map(({ chiSquared }) => chiSquared)), 3, 4 * Math.sqrt(6 / 1000));
});

test("a fit leaves out a point that is not reliable, and says so", () => {
  const densities = [0.018, 0.02, 0.022, 0.024, 0.026];
  const pointAt = (density) => ({
    config: { density, dimensions: 3, isotope: "he4" },
    energy: { mean: energyAt(density), error: 0.01 },
    reliable: true,
  });
  const frozen = { config: { density: 0.028, dimensions: 3 }, energy: { mean: -19.8, error: 0.01 }, reliable: false };
  const { fit, warnings } = fitScan("density", [...densities.map(pointAt), frozen]);
  assert.equal(fit, fitScan("density", densities.map(pointAt)).fit);
  assert.match(warnings[0], /not reliable: density = 0.028/);
});

test("a fit says when it is poor, has no minimum or has too few points", () => {
  const densities = range(7, (index) => 0.018 + 0.0015 * index);
  assert.equal(fitTo(densities).warnings, []);
  const poor = fitTo(densities, (index) => (index === 3 ? 10 : 0));
  assert.match(poor.warnings[0], /fit is poor.*gives no pressure/);
  assert.equal([poor.equationOfState, poor.minimum], [undefined, undefined]);
  const compressed = fitTo([0.024, 0.025, 0.026, 0.027, 0.028]);
  assert.is(compressed.equationOfState.equilibriumDensity, undefined);
  assertClose(compressed.equationOfState.pressure[2].mean, pressureAt(0.026), 1e-4);
  assert.match(compressed.warnings[0], /no clear minimum/);
  assert.match(fitTo([0.02, 0.022]).warnings[0], /three densities/);
});

test("a stored scan of a crystal is fitted again, without the points that have melted", () => {
  const values = range(7, (index) => 0.025 + 0.001 * index);
  const results = values.map((density, index) => ({
    config: resolveConfig({ wavefunction: "swf", density, start: "hcp", atoms: 48 }, 1),
    energy: { mean: energyAt(density) + (index < 2 ? 0.5 : 0), error: 0.01 },
    order: { mean: index < 2 ? 0.05 : 0.3, error: 0.002 },
    reliable: true,
    diagnostics: { signResolved: true },
  }));
  const warnings = ["density = 0.025: Something about that run.", "The fit is poor."];
  const stored = { vary: { name: "density", values }, results, minimum: { at: {} }, warnings };
  const scan = upgradeScan(stored);
  assert.equal(
    scan.results.map(({ reliable }) => reliable),
    values.map((_, index) => index >= 2),
  );
  assert.is(scan.minimum, undefined);
  assert.is(scan.equationOfState.pressure.length, 5);
  for (const { density, mean } of scan.equationOfState.pressure) assertClose(mean, pressureAt(density), 1e-4);
  assert.is(scan.warnings[0], warnings[0]);
  assert.match(scan.warnings[1], /has melted.*density = 0.025 and 0.026/);
});

test("every point is checked before any is run", async () => {
  const out = join(scratch(), "scan");
  await assertCommandRefused(`scan --vary atoms=14,16 --out ${out}`, /nearest closed shells/);
  assert.not.ok(existsSync(out));
  await assertCommandRefused("scan --vary b=2.8,2.9 --free b", /--vary sets it/);
  await assertCommandRefused("scan --vary b=2.8 --vary C=1", /one setting/);
});

test.run();
