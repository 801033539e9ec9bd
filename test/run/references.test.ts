// Short runs against known energies. `npm run validate` makes the long ones.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FREE_GAS, FSWF_14, REFERENCES } from "../helpers/references.js";
import { runAll } from "../helpers/sampling.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";

test("the free Fermi gas comes out exactly, and is called reliable", async () => {
  const gas = { ...FREE_GAS.settings, wavefunction: "jsd", sweeps: 2000 };
  const [unpolarised, polarised] = await runAll([gas, { ...gas, atoms: 7, polarized: true }]);
  assertClose(unpolarised.energy.mean, FREE_GAS.energy, 1e-5);
  assertClose(polarised.energy.mean, FREE_GAS.energy * 2 ** (2 / 3), 1e-5);
  assert.ok(unpolarised.energy.error < 1e-9 && unpolarised.reliable);
});

test("the sign-free wave functions give their reference energies", async () => {
  const signFree = REFERENCES.filter(
    ({ settings }) => settings.wavefunction !== "fswf" && settings.twist !== "average",
  );
  const results = await runAll(
    signFree.map(({ settings }) => ({ ...settings, sweeps: settings.atoms > 14 ? 4e4 : 2e5 })),
  );
  signFree.forEach(({ settings, energy, potential }, index) => {
    const result = results[index];
    assertAgrees(result.energy, energy, settings.wavefunction.endsWith("swf") ? 0.04 : 0.022, JSON.stringify(settings));
    assertAgrees(result.potential, potential, 0.038, JSON.stringify(settings));
    assertClose(result.kinetic.mean + result.potential.mean, result.energy.mean, 1e-9);
  });
});

test("the 14-atom FSWF gives its reference energy, potential and sign", async () => {
  const [naive, auto] = await runAll(["naive", "auto"].map((technique) => ({ technique, sweeps: 1.5e6 })));
  assertAgrees(naive.sign, FSWF_14.sign, 0.014);
  for (const { config, energy, potential, reliable } of [naive, auto]) {
    assertAgrees(energy, FSWF_14.energy, { naive: 0.1, auto: 0.043 }[config.technique], config.technique);
    assertAgrees(potential, FSWF_14.potential, { naive: 0.075, auto: 0.055 }[config.technique], config.technique);
    assert.ok(reliable, config.technique);
  }
});

test.run();
