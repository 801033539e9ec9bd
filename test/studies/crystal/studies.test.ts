// Checks what the studies of melting and of a vacancy conclude from given energies, and what they refuse.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { meltingStudy } from "../../../src/studies/crystal/melting.js";
import { describeStudy, viewOfMelting } from "../../../src/studies/crystal/presentation.js";
import { commonTangent } from "../../../src/studies/crystal/tangent.js";
import { vacancyStudy } from "../../../src/studies/crystal/vacancy.js";
import { completeSettings } from "../../../src/studies/planned.js";
import { fitPolynomial } from "../../../src/studies/scan/polynomial.js";
import { mean, range, variance } from "../../../src/support/arrays.js";
import { assertCommandRefused } from "../../helpers/cli.js";
import { createRandom } from "../../helpers/random.js";
import { sampledResult } from "../../helpers/runs.js";
import { assertAgrees, assertClose } from "../../helpers/statistics.js";

/** Two parabolas in the volume per atom, with their common tangent at these volumes and this pressure in K/Å³. */
const EXACT = { liquid: 1 / 0.026, crystal: 1 / 0.0287, pressure: 0.18 };
const CURVATURES = { liquid: 0.008, crystal: 0.012 };
const energyAt = (phase, density) => CURVATURES[phase] * (1 / density - EXACT[phase]) ** 2 - EXACT.pressure / density;

const SETTINGS = completeSettings(meltingStudy, { isotope: "he4", start: "fcc", atoms: 108, seed: 1 }, 2);
const TEMPLATE = sampledResult({ wavefunction: "jastrow", atoms: 32, sweeps: 400, walkers: 1 });

/** Plans a study on made-up runs. `energyOf` gives their energies, and `change` may alter one. */
async function study(energyOf = energyAt, change = (): object => ({}), error = 0.002) {
  const resultFor = (settings) => {
    const phase = settings.start === "liquid" ? "liquid" : "crystal";
    const energy = { mean: energyOf(phase, settings.density), error };
    const ofPhase = phase === "liquid" ? { phase } : { phase: "fcc", keptSites: true };
    const config = { ...TEMPLATE.config, atoms: settings.atoms, density: settings.density };
    return { ...TEMPLATE, config, energy, reliable: true, warnings: [], ...ofPhase, ...change(phase, settings) };
  };
  const plan = await meltingStudy.plan(SETTINGS, { run: async (_name, settings) => resultFor(settings) });
  const common = { settings: SETTINGS, arguments: [], reliable: false, warnings: [] };
  return meltingStudy.conclude(
    common,
    plan,
    plan.runs.map(({ settings }) => resultFor(settings)),
  );
}

const MELTED = {
  phase: "liquid",
  melted: true,
  reliable: false,
  keptSites: false,
  warnings: ["It has melted."],
};

function assertWithheld(melting, cause) {
  assert.equal([melting.reliable, melting.pressure, melting.freezingDensity], [false, undefined, undefined]);
  assert.match(melting.warnings[0], cause);
  assert.match(describeStudy(viewOfMelting(melting), melting), "NOT RELIABLE");
}

test("melting finds a known tangent, also when that is far from its first guess", async () => {
  for (const scale of [1, 0.75, 1.4]) {
    const found = await study((phase, density) => energyAt(phase, density / scale));
    assert.ok(found.reliable, found.warnings[0]);
    assertClose(found.freezingDensity.mean, scale / EXACT.liquid, 2e-6);
    assertClose(found.meltingDensity.mean, scale / EXACT.crystal, 2e-6);
    assertClose(found.pressure.mean, 138.0649 * scale * EXACT.pressure, 0.01);
  }
});

test("the effect of the boxes' size is that of their energies on the tangent", async () => {
  const raised = (phase, { atoms, density }) => ({
    energy: { mean: energyAt(phase, density) + (phase === "crystal" ? 2 / atoms : 0), error: 0.002 },
  });
  const { pressure, sizeEffect, freezingDensity, meltingDensity } = await study(energyAt, raised);
  const perKelvin = 138.0649 / (1 / freezingDensity.mean - 1 / meltingDensity.mean);
  assertClose(sizeEffect.pressureChange.mean, perKelvin * (2 / 32 - 2 / 108), 0.04);
  assertClose(sizeEffect.bulkPressure.mean, 138.0649 * EXACT.pressure, 0.04);
  assert.ok(pressure.mean - sizeEffect.bulkPressure.mean > 0.6);
});

test("the tangent's errors are the scatter that noisy energies give it", () => {
  const { normal } = createRandom(1);
  const tangents = range(800, () => {
    const [liquid, crystal] = ["liquid", "crystal"].map((phase) => {
      const densities = [0.95, 0.98, 1.01, 1.04, 1.07].map((factor) => factor / EXACT[phase]);
      return fitPolynomial(
        densities,
        densities.map((x) => ({ mean: energyAt(phase, x) + 0.002 * normal(), error: 0.002 })),
        3,
      );
    });
    return commonTangent(liquid, crystal);
  });
  for (const name of ["freezingDensity", "meltingDensity", "pressure"]) {
    const ratio =
      Math.sqrt(variance(tangents.map((one) => one[name].mean))) / mean(tangents.map((one) => one[name].error));
    assertAgrees({ mean: ratio, error: 1 / 40 }, 1, 0.03, name);
  }
});

test("a crystal that cannot be held, and a tangent that is not bracketed, give a cause and no number", async () => {
  assertWithheld(
    await study(energyAt, (phase) => (phase === "crystal" ? MELTED : {})),
    /crystal cannot be held.*It has melted/,
  );
  const meltsEarly = (phase, { density }) => (phase === "crystal" && density < 0.0293 ? MELTED : {});
  assertWithheld(await study(energyAt, meltsEarly), /crystal has only 3 reliable points.*cannot be held/);
  const neverLower = (phase, density) => energyAt("liquid", density) + Number(phase === "crystal");
  assertWithheld(await study(neverLower), /tangent is bracketed|not bracketed/);
  const higherInLargeBox = (phase, { atoms, density }) => ({
    energy: { mean: energyAt(phase, density) + (phase === "crystal" && atoms > 100 ? 0.3 : 0), error: 0.002 },
  });
  assertWithheld(await study(energyAt, higherInLargeBox), /tangent is not bracketed/);
});

test("a crystal that is lost just below melting gets a scan on its stable side", async () => {
  const found = await study(energyAt, (phase, { density }) => (phase === "crystal" && density < 0.0282 ? MELTED : {}));
  assert.equal([found.reliable, found.crystal.results.filter(({ reliable }) => reliable).length], [true, 4]);
  // Four points get a parabola in the density, which the true curve is not.
  assertClose(found.meltingDensity.mean, 1 / EXACT.crystal, 5e-5);
});

test("a bias that all points share does not average out of the pressure's error", async () => {
  const biased = () => ({ biases: { energy: { timeStep: 0.002, projection: 0 } } });
  const [plain, found] = [await study(), await study(energyAt, biased)];
  const ofBiases = (138.0649 * 0.002 * Math.SQRT2) / (EXACT.liquid - EXACT.crystal);
  assertClose(found.pressure.error, Math.hypot(plain.pressure.error, ofBiases), 0.002);
  assertClose(found.sizeEffect.pressureChange.error, plain.sizeEffect.pressureChange.error, 1e-4);
});

test("the formation energy is the difference of the totals for each vacancy, and a healed one has none", () => {
  const plan = { runs: [{ name: "perfect" }, { name: "with 2 vacancies" }] };
  const common = { settings: {}, arguments: [], reliable: false, warnings: [] };
  const intact = { ...TEMPLATE, reliable: true, warnings: [], keptSites: true };
  const perfect = { ...intact, energy: { mean: -5, error: 0.003 } };
  const config = { ...TEMPLATE.config, atoms: 178, vacancies: 2 };
  const emptied = { ...intact, config, energy: { mean: -4.8, error: 0.004 }, vacancies: { hop: true } };
  const { formationEnergy, reliable, warnings } = vacancyStudy.conclude(common, plan, [perfect, emptied]);
  assertClose(formationEnergy.mean, 17.8, 1e-9);
  assertClose(formationEnergy.error, 0.445, 1e-9);
  assert.equal([reliable, warnings], [true, []]);
  const healed = vacancyStudy.conclude(common, plan, [perfect, { ...emptied, ...MELTED }]);
  assert.equal(
    [healed.formationEnergy, healed.reliable, healed.warnings[0]],
    [undefined, false, "with 2 vacancies: It has melted."],
  );
});

for (const [command, message] of [
  ["run --isotope he4 --start hcp --atoms 179", /--atoms 168 or 180.*give --vacancies 1|give --vacancies 1/],
  ["run --isotope he4 --start hcp --atoms 180 --vacancies 1", /180 atoms and --vacancies 1 do not fill.*179/],
  ["run --isotope he4 --vacancies 1", /names no lattice. Give --start hcp or fcc/],
  ["run --isotope he4 --start fcc --atoms 20 --vacancies 12", /more than a quarter/],
  ["run --wavefunction jastrow --start fcc --atoms 31 --vacancies 1 --nosanow 0.5", /could not move/],
  ["run --wavefunction jastrow --symmetric-nosanow 0.5", /--symmetric-nosanow ties atoms/],
  ["vacancy --isotope he4 --atoms 179", /counts the sites.*Give --atoms 180/],
  ["vacancy --vacancies 0", /at least 1/],
  ["vacancy --start liquid", /must name a lattice/],
  ["melting --density 0.02", /chooses its own densities/],
  ["melting --potential none", /never freeze/],
  ["melting --wavefunction swf --method dmc", /cannot guide diffusion/],
] as const)
  test(`${command} is refused with its cause`, () => assertCommandRefused(command, message));

test.run();
