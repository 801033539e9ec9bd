// Backflow in whole runs. The harness has its value and derivatives.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../helpers/cli.js";
import { REFERENCES } from "../helpers/references.js";
import { runAll } from "../helpers/sampling.js";
import { assertAgrees } from "../helpers/statistics.js";

test("with η = 0 its moves of all atoms give the plain determinant's energy, and the usual η a lower one", async () => {
  const { energy, potential } = REFERENCES.find(
    ({ settings }) => settings.wavefunction === "jsd" && settings.atoms === 14,
  );
  const [none, usual] = await runAll(
    [{ eta: [0] }, { backflow: true }].map((one) => ({ wavefunction: "jsd", sweeps: 4e4, ...one })),
  );
  assertAgrees(none.energy, energy, 0.03);
  assertAgrees(none.potential, potential, 0.05);
  assert.ok(usual.energy.mean + 4 * usual.energy.error < energy.mean);
  assert.ok(none.reliable && usual.reliable);
});

test("it is refused where it does not fit", () => {
  assertRefused("run --backflow", /--backflow is for jsd, not fswf/);
  assertRefused("optimize --wavefunction jsd --free backflow", /needs --backflow/);
  assertRefused(
    "optimize --wavefunction jsd --backflow --twist average --free backflow",
    /at a twist it moves the phase/,
  );
});

test.run();
