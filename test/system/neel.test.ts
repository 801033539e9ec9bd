// Checks the plane waves and the spins of a bcc crystal of fermions.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { GRID } from "../../src/kernel/constants.js";
import { range, sum } from "../../src/support/arrays.js";
import { fermiSeaOf } from "../../src/system/fermi-sea.js";
import { twistOf } from "../../src/system/geometry.js";
import { crystalSites } from "../../src/system/sites.js";
import { latticeSystem } from "../helpers/frames.js";
import { startedKernel } from "../helpers/kernels.js";
import { assertClose } from "../helpers/statistics.js";

const crystal = (settings) => latticeSystem({ wavefunction: "fswf", start: "bcc", ...settings });

for (const settings of [{ atoms: 54 }, { atoms: 128 }, { atoms: 250 }, { atoms: 72, box: [3, 3, 4] }]) {
  test(`the waves of ${settings.atoms} atoms are orthogonal on a sublattice, so their determinant is as large as it can be`, () => {
    const system = crystal(settings);
    const [waves] = fermiSeaOf(system).spins;
    const sites = crystalSites(system).slice(0, settings.atoms / 2);
    assert.equal([waves.length, waves[0].map(Math.abs)], [sites.length, [0, 0, 0]]);
    for (const first of waves) {
      for (const second of waves.slice(0, waves.indexOf(first))) {
        const turns = sites.map((site) => sum(site.map((x, axis) => x * (first[axis] - second[axis]))));
        assertClose(sum(turns.map((angle) => Math.cos(2 * Math.PI * angle))), 0, 1e-9);
      }
    }
  });
}

test("closed shells and a twist of the user's keep the Fermi sphere, and a vacancy makes the determinant complex", () => {
  const zones = [{ atoms: 54 }, { atoms: 128, twist: "average" }, { atoms: 53, vacancies: 1 }].map(
    (one) => crystal(one).geometry,
  );
  assert.equal(
    zones.map(({ zone }) => zone),
    [undefined, undefined, [3, 3, 3]],
  );
  assert.ok(twistOf(zones[2]));
});

test("each spin starts on its own sublattice, also with two vacancies", () => {
  const { positions } = startedKernel({
    wavefunction: "aswf",
    start: "bcc",
    atoms: 52,
    vacancies: 2,
    density: 0.025,
  }).snapshot();
  const sublattices = range(52, (atom) => Math.round((6 * positions[3 * atom]) / GRID) % 2);
  assert.equal(
    sublattices,
    range(52, (atom) => Number(atom >= 26)),
  );
});

test.run();
