// Checks the extrapolation of a scan to infinitely many atoms.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../../src/config/resolve.js";
import { fitScan } from "../../../src/studies/scan/fit.js";
import { pointSettings } from "../../../src/studies/scan/plan.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { assertClose } from "../../helpers/statistics.js";

/** Fits made-up results whose energies are a function of the number of atoms, with errors of 0.01 K. */
function fitSizes(settings, sizes: number[], energyOf = (atoms: number) => -2 + 3 / atoms) {
  const result = (atoms) => ({
    config: resolveConfig({ ...settings, atoms }, 1),
    energy: { mean: energyOf(atoms), error: 0.01 },
    reliable: true,
  });
  return fitScan("atoms", sizes.map(result));
}

const AVERAGE = { twist: "average" };

test("a line in 1/N gives its limit and the error of least squares, from sizes in any order", () => {
  const { bulk, warnings } = fitSizes(AVERAGE, [60, 30, 120, 40]);
  assert.equal([bulk.atoms, bulk.degreesOfFreedom, bulk.reliable, warnings], [[30, 40, 60, 120], 2, true, []]);
  assertClose(bulk.energy.mean, -2, 1e-9);
  assertClose(bulk.slope.mean, 3, 1e-9);
  // The places are 1, 2, 3 and 4 over 120.
  assertClose(bulk.energy.error, 0.01 * Math.sqrt(1 / 4 + 2.5 ** 2 / 5), 1e-9);
});

test("it says when the sizes are too few or too small, or the line does not fit", () => {
  for (const [found, hasBulk, warning] of [
    [fitSizes(AVERAGE, [40]), false, /too few for the bulk/],
    [fitSizes({}, [38, 54]), false, /3 terms\. Scan 4 sizes or more, or 3 with --twist average/],
    [fitSizes(AVERAGE, [40, 60]), true, /too few to test/],
    [fitSizes(AVERAGE, [8, 14, 40, 60]), true, /With 8 and 14 atoms the box is too small.*from 25 atoms up/],
    [fitSizes(AVERAGE, [30, 40, 60, 90], (atoms) => (atoms % 20) / 100), true, /fit is poor/],
    [fitSizes({ ...AVERAGE, spinUp: 10 }, [30, 40, 60]), false, /another polarisation/],
  ] as const) {
    assert.match(found.warnings.join(" "), warning);
    assert.is(found.bulk?.reliable, hasBulk ? false : undefined);
  }
});

test("networks of different reach are no one line, and untrained ones are left out", () => {
  const network = { ...AVERAGE, wavefunction: "network" };
  const { bulk, warnings } = fitSizes(network, [8, 28, 40, 60]);
  assert.equal([bulk.atoms, bulk.reliable], [[28, 40, 60], false]);
  assert.match(warnings.join(), /untrained: atoms = 8.*From 40 atoms on the network has another reach/);
  const vary = { name: "atoms", values: [100, 40] };
  assert.equal(
    pointSettings({ settings: network, vary }, 0).weights,
    resolveConfig({ ...network, atoms: 40 }, 1).weights,
  );
});

test("the free gas's closed shells give the bulk's energy, and a plot", async () => {
  const out = join(scratch(), "bulk");
  const { bulk } = await commandJson(
    `scan --wavefunction jsd --potential none --b 0 --vary atoms=54,38,114,66 --sweeps 1000 --seed 1 --out ${out}`,
  );
  assertClose(bulk.energy.mean, 0.3 * 16.0836 * (3 * Math.PI ** 2 * 0.016588) ** (2 / 3), 1e-4);
  assertClose(bulk.shellFactor.mean, 1, 1e-4);
  assert.match(readFileSync(join(out, "bulk.svg"), "utf8"), /less the shell effect/);
});

test.run();
