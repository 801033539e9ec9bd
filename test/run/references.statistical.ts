// Compares short variational runs with known energies. `npm run validate` makes the long ones.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mean, range, variance } from "../../src/support/arrays.js";
import { FREE_GAS, FSWF_14, REFERENCES } from "../helpers/references.js";
import { sampledResult } from "../helpers/runs.js";
import { assertAgrees, assertClose, assertSharp } from "../helpers/statistics.js";

test("the free Fermi gas comes out exactly, and is called reliable", () => {
  const gas = { ...FREE_GAS.settings, wavefunction: "jsd", sweeps: 2000 };
  const unpolarised = sampledResult(gas);
  const polarised = sampledResult({ ...gas, atoms: 7, polarized: true });
  assertClose(unpolarised.energy.mean, FREE_GAS.energy, 1e-5);
  assertClose(polarised.energy.mean, FREE_GAS.energy * 2 ** (2 / 3), 1e-5);
  assert.ok(unpolarised.energy.error < 1e-9 && unpolarised.reliable);
});

test("the sign-free wave functions give their reference energies", () => {
  for (const { settings, energy, potential } of REFERENCES) {
    if (settings.wavefunction === "fswf" || settings.twist === "average") continue;
    const result = sampledResult({ ...settings, walkers: 2, sweeps: settings.atoms > 14 ? 4e4 : 2e5 });
    const label = JSON.stringify(settings);
    const energyCeiling = settings.wavefunction.endsWith("swf") ? 0.04 : 0.022;
    assertAgrees(result.energy, energy, energyCeiling, label);
    assertAgrees(result.potential, potential, 0.038, label);
    const kinetic = { mean: energy.mean - potential.mean, error: Math.hypot(energy.error, potential.error) };
    assertAgrees(result.kinetic, kinetic, Math.hypot(energyCeiling, 0.038), label);
  }
});

test("the 14-atom FSWF gives its reference energy, potential and sign", () => {
  const naive = sampledResult({ technique: "naive", sweeps: 1.5e6 });
  const auto = sampledResult({ technique: "auto", sweeps: 1.5e6 });
  assertAgrees(naive.sign, FSWF_14.sign, 0.014);
  for (const { config, energy, potential, reliable } of [naive, auto]) {
    assertAgrees(energy, FSWF_14.energy, { naive: 0.1, auto: 0.043 }[config.technique], config.technique);
    assertAgrees(potential, FSWF_14.potential, { naive: 0.075, auto: 0.055 }[config.technique], config.technique);
    assert.ok(reliable, config.technique);
  }
});

test("backflow with η = 0 gives the plain determinant's energy, and the usual η a lower one", () => {
  const { energy, potential } = REFERENCES.find(
    ({ settings }) => settings.wavefunction === "jsd" && settings.atoms === 14,
  );
  const none = sampledResult({ wavefunction: "jsd", sweeps: 4e4, eta: [0] });
  const usual = sampledResult({ wavefunction: "jsd", sweeps: 4e4, backflow: true });
  assertAgrees(none.energy, energy, 0.03);
  assertAgrees(none.potential, potential, 0.05);
  assert.ok(usual.energy.mean + 4 * usual.energy.error < energy.mean);
  assert.ok(none.reliable && usual.reliable);
});

test("neighbouring seeds scatter as their errors say", () => {
  const results = range(60, (seed) => sampledResult({ wavefunction: "jsd", sweeps: 4000, seed }));
  const scatter = variance(results.map(({ energy }) => energy.mean));
  assertSharp(Math.sqrt(scatter), 0.12);
  assertClose(Math.sqrt(scatter / mean(results.map(({ energy }) => energy.error ** 2))), 1, 4 / Math.sqrt(2 * 59));
});

test.run();
