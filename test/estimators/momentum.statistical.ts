// Compares n(k), n(r) and the condensate with known values.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { systemOf } from "../../src/config/calculation.js";
import { fermiSeaOf } from "../../src/system/fermi-sea.js";
import { REFERENCES } from "../helpers/references.js";
import { FREE, sampledResult } from "../helpers/runs.js";
import { assertAgrees } from "../helpers/statistics.js";

const run = (settings) => sampledResult({ observables: "nk", walkers: 2, ...settings });
const pointOf = ({ mean, error }, index: number) => ({ mean: mean[index], error: error[index] });
const FILM = { dimensions: 2, atoms: 6, density: 0.04 };

test("a Jastrow film has the separate program's condensate, and n(k) gives back its atoms and kinetic energy", () => {
  const reference = REFERENCES.find(({ settings }) => settings.dimensions === 2 && settings.atoms === 30);
  const { condensate, nk, kinetic } = run({ ...reference.settings, sweeps: 2.5e5 });
  assertAgrees(condensate, reference.condensate, 0.001);
  assertAgrees(nk.atoms, 30, 0.2);
  assertAgrees(nk.kinetic, kinetic, 0.65);
});

test("free fermions give a step, on the right k at a twist", () => {
  const twisted = { ...FILM, twist: [0.31, -0.12] };
  for (const ends of [
    { wavefunction: "jsd", atoms: 14, sweeps: 2e4 },
    { ...twisted, wavefunction: "jsd", sweeps: 2e4 },
    { ...twisted, wavefunction: "jsd", backflow: true, eta: [0], sweeps: 2e4 },
    { ...twisted, wavefunction: "aswf", sweeps: 4e4 },
    { ...twisted, wavefunction: "fswf", C: 1, sweeps: 1e5 },
  ]) {
    const { nk, config, condensate } = run({ ...FREE, ...ends });
    const fermi = Math.sqrt(fermiSeaOf(systemOf(config)).fermiSquared) + 1e-9;
    nk.k
      .slice(0, 8)
      .forEach((k, shell) => assertAgrees(pointOf(nk, shell), Number(k < fermi), 0.05, `${ends.wavefunction}, ${k}`));
    assertAgrees(nk.jump, 1, 0.07, `the jump of ${ends.wavefunction}`);
    assert.is(condensate, undefined);
  }
});

test("with shadows, n(k) gives back the atoms and the kinetic energy", () => {
  const { nk, kinetic } = run({ ...FILM, wavefunction: "swf", correlations: "optimized", sweeps: 3e5 });
  assertAgrees(nk.atoms, 6, 0.15);
  assertAgrees(nk.kinetic, kinetic, 0.6);
});

test("with a network, n(k) gives back the atoms and the kinetic energy, and two Fermi surfaces have no one jump", () => {
  const { nk, kinetic } = run({ ...FILM, wavefunction: "network", spinUp: 5, sweeps: 2e4 });
  assertAgrees(nk.atoms, 6, 0.42);
  assertAgrees(nk.kinetic, kinetic, 2.1);
  assert.is(nk.jump, undefined);
});

// The swaps' acceptance ratio matters only in a path that is short against the spacing. Without it, this condensate is 0.8.
test("free bosons condense whole, as their path's ends are swapped", () => {
  const { condensate, obdm } = run({
    ...FREE,
    method: "pigs",
    wavefunction: "jastrow",
    atoms: 4,
    timeStep: 0.01,
    projectionTime: 0.06,
    sweeps: 6e4,
  });
  assertAgrees(condensate, 1, 0.03);
  assertAgrees(pointOf(obdm, 5), 1, 0.04);
});

test.run();
