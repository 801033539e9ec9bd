// Checks that diffusion's run folder can be resumed, exported and reported.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyzeTableFile } from "../../../src/cli/commands/analyze.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { digitsOf, newFolder, runnerFor } from "../../helpers/folders.js";
import { assertClose } from "../../helpers/statistics.js";

const run = runnerFor(test);

test("a folder goes on to the digits of an unbroken run on other threads, and exports them", async () => {
  const settings = { method: "dmc", isotope: "he4", atoms: 8, observables: "gr,sk", seed: 1, walkers: 2 };
  const folder = newFolder();
  const table = join(scratch(), "run.s000.scalar.dat");
  const whole = await run({ ...settings, sweeps: 6e4 });
  await run({ ...settings, sweeps: 2e4 }, folder);
  assert.equal(digitsOf(await commandJson(`resume ${folder} --sweeps 6e4 --threads 1`)), digitsOf(whole));
  await commandJson(`export ${folder} --to ${table}`);
  assertClose(analyzeTableFile(table, {}).columns.LocalEnergy.mean, whole.energy.mean, 1e-9);
  const page = join(scratch(), "report.html");
  await commandJson(`report ${folder} --to ${page}`);
  assert.match(readFileSync(page, "utf8"), /In imaginary time/);
});

test.run();
