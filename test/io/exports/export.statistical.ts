// Tests that the rows of scalar.dat give another program a run's error and variance.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyzeTableFile } from "../../../src/cli/commands/analyze.js";
import { analyzed, newFolder, runnerFor, SAMPLE } from "../../helpers/folders.js";
import { assertWithin, exported, SIGNED_RUN } from "./exported.js";

const run = runnerFor(test);

test("scalar.dat's unweighted rows give a signed run's energy and error", async () => {
  const signed = newFolder();
  await run({ ...SIGNED_RUN, sweeps: 90001 }, signed);
  for (const folder of [signed, SAMPLE]) {
    const { energy, potential } = analyzed(folder);
    const path = await exported(folder, "he3.s000.scalar.dat");
    assert.match(readFileSync(path, "utf8"), /^# +index +LocalEnergy +LocalEnergy_sq +LocalPotential +Kinetic +BlockW/);
    const { columns } = analyzeTableFile(path, {});
    assertWithin(columns.LocalEnergy.mean, energy.mean);
    assertWithin(columns.LocalPotential.mean, potential.mean);
    assertWithin(columns.LocalEnergy.error / energy.error, 1, 0.3);
  }
});

test("scalar.dat's variance is that of the local energy", async () => {
  const folder = newFolder();
  const { energy, diagnostics } = await run({ wavefunction: "jastrow", seed: 1, walkers: 4, sweeps: 4e4 }, folder);
  const { columns } = analyzeTableFile(await exported(folder, "he4.s000.scalar.dat"), {});
  const variance = columns.LocalEnergy_sq.mean - columns.LocalEnergy.mean ** 2;
  assertWithin(Math.sqrt((variance * 2 * diagnostics.autocorrelationSweeps) / 4e4) / energy.error, 1, 0.1);
});

test.run();
