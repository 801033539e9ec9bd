// Compares the technique `auto` with independent values, in runs that are too long for `npm test`.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { REFERENCES } from "../../../helpers/references.js";
import { runAll } from "../../../helpers/sampling.js";
import { assertAgrees } from "../../../helpers/statistics.js";

test("auto gives the reference energy of 38 atoms, and the naive technique's sign", async () => {
  const reference = REFERENCES.find(({ settings }) => settings.wavefunction === "fswf" && settings.atoms === 38);
  const [{ energy, sign, reliable }] = await runAll([{ atoms: 38, sweeps: 1.2e6 }]);
  assertAgrees(energy, reference.energy, 0.1);
  assertAgrees(sign, reference.sign, 0.0011);
  assert.ok(reliable);
});

test("auto agrees with the naive technique away from the paper's parameters", async () => {
  for (const { system, ceilings } of [
    { system: { atoms: 7, polarized: true }, ceilings: { energy: 0.22, potential: 0.17, sign: 0.022 } },
    { system: { density: 0.011, C: 0.8 }, ceilings: { energy: 0.1, potential: 0.05, sign: 0.018 } },
    { system: { density: 0.021, C: 1.5 }, ceilings: { energy: 0.13, potential: 0.04, sign: 0.022 } },
  ]) {
    const [auto, naive] = await runAll([
      { ...system, sweeps: 3e5 },
      { ...system, technique: "naive", sweeps: 6e5 },
    ]);
    for (const [name, ceiling] of Object.entries(ceilings))
      assertAgrees(auto[name], naive[name], ceiling, `${JSON.stringify(system)}, ${name}`);
    assert.ok(auto.sweeps * auto.energy.error ** 2 < naive.sweeps * naive.energy.error ** 2, "less noise per sweep");
  }
});

test.run();
