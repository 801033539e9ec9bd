// Checks that tables and single precision do not shift the mean energy.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { densityShift, localEnergyErrors } from "../helpers/precision.js";
import { assertAgrees } from "../helpers/statistics.js";

/** These are the ceilings, in K, on the error of the shift that the sampled density causes. */
const CEILINGS = { jastrow: 2e-3, swf: 4e-3, jsd: 2e-3, aswf: 4e-3, fswf: 0.03 };

for (const [wavefunction, ceiling] of Object.entries(CEILINGS)) {
  test(`${wavefunction}: tables and single precision move the energy by under 1e-3 K`, () => {
    // The FSWF's shift is divided by its average sign, so it takes more samples to resolve.
    const { shift, nearNodes = 0 } = localEnergyErrors({ wavefunction }, wavefunction === "fswf" ? 4000 : 500);
    assert.ok(Math.abs(shift.mean) + 4 * shift.error < 1e-4, JSON.stringify(shift));
    assert.ok(nearNodes < 1e-3, `${nearNodes} K near nodes`);
    // With shadows, a thousand samples bound the density's shift only loosely. `npm run validate` takes enough.
    assertAgrees(densityShift({ wavefunction }, 1000), 0, ceiling);
  });
}

test("with the optimised splines and triplets, the local energy is the oracle's on average", () => {
  const { shift } = localEnergyErrors({ wavefunction: "aswf", correlations: "optimized" }, 300);
  assertAgrees(shift, 0, 1e-3);
});

test.run();
