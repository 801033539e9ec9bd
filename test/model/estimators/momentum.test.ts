// n(k), n(r) and the condensate.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fermiSeaOf } from "../../../src/system/fermi-sea.js";
import { assertRefused } from "../../helpers/cli.js";
import { runnerFor } from "../../helpers/folders.js";
import { REFERENCES } from "../../helpers/references.js";
import { FREE } from "../../helpers/runs.js";
import { assertAgrees } from "../../helpers/statistics.js";

const runWith = runnerFor(test);
const run = (settings) => runWith({ observables: "nk", seed: 1, walkers: 2, ...settings });
const at = ({ mean, error }, point: number) => ({ mean: mean[point], error: error[point] });
const FILM = { dimensions: 2, atoms: 6, density: 0.04 };

test("a Jastrow film has the separate program's condensate, and n(k) gives back its atoms and kinetic energy", async () => {
  const reference = REFERENCES.find(({ settings }) => settings.dimensions === 2 && settings.atoms === 30);
  const { condensate, nk, kinetic } = await run({ ...reference.settings, sweeps: 4e5 });
  assertAgrees(condensate, reference.condensate, 0.001);
  assertAgrees(nk.atoms, 30, 0.2);
  assertAgrees(nk.kinetic, kinetic, 0.65);
});

test("free fermions give a step, on the right k at a twist", async () => {
  const twisted = { ...FILM, twist: [0.31, -0.12] };
  for (const ends of [
    { wavefunction: "jsd", atoms: 14, sweeps: 2e4 },
    { ...twisted, wavefunction: "jsd", sweeps: 2e4 },
    { ...twisted, wavefunction: "jsd", backflow: true, eta: [0], sweeps: 2e4 },
    { ...twisted, wavefunction: "aswf", sweeps: 4e4 },
    { ...twisted, wavefunction: "fswf", C: 1, sweeps: 1e5 },
  ]) {
    const { nk, config, condensate } = await run({ ...FREE, ...ends });
    const fermi = Math.sqrt(fermiSeaOf(config).fermiSquared) + 1e-9;
    nk.k
      .slice(0, 8)
      .forEach((k, shell) => assertAgrees(at(nk, shell), Number(k < fermi), 0.05, `${ends.wavefunction}, ${k}`));
    assert.is(condensate, undefined);
  }
});

test("with shadows, n(k) gives back the atoms and the kinetic energy", async () => {
  const { nk, kinetic } = await run({ ...FILM, wavefunction: "swf", correlations: "optimized", sweeps: 3e5 });
  assertAgrees(nk.atoms, 6, 0.15);
  assertAgrees(nk.kinetic, kinetic, 0.6);
});

// Only in a path that is short against the spacing do the swaps' odds matter: without them, the condensate is 0.8.
test("free bosons condense whole, as their path's ends are swapped", async () => {
  const { condensate, obdm } = await run({
    ...FREE,
    method: "pigs",
    wavefunction: "jastrow",
    atoms: 4,
    timeStep: 0.01,
    projectionTime: 0.06,
    sweeps: 1e5,
  });
  assertAgrees(condensate, 1, 0.03);
  assertAgrees(at(obdm, 5), 1, 0.04);
});

test("what cannot give n(k) is refused with the remedy", () => {
  assertRefused("run --observables nk --method dmc", /Use --method pigs/);
  assertRefused("run --observables nk --twist average", /Give one --twist/);
  assertRefused("run --observables nk --technique gaussian-determinant", /Use --technique auto/);
});

test.run();
