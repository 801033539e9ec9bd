// Checks that a path's run folder can be resumed, reported and exported.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, scratch } from "../../helpers/cli.js";
import { digitsOf, newFolder, runnerFor } from "../../helpers/folders.js";

const runWith = runnerFor(test);

test("a folder goes on to the digits of an unbroken run on other threads, and is reported and exported", async () => {
  const settings = {
    method: "pigs",
    wavefunction: "swf",
    atoms: 8,
    correlations: "simple",
    projectionTime: 0.04,
    observables: "gr,sk,nk,fkt",
    seed: 1,
    walkers: 2,
  };
  const folder = newFolder();
  const page = join(scratch(), "report.html");
  const table = join(scratch(), "run.csv");
  const whole = await runWith({ ...settings, sweeps: 1500 });
  await runWith({ ...settings, sweeps: 555 }, folder);
  assert.equal(digitsOf(await commandJson(`resume ${folder} --sweeps 1500 --threads 1`)), digitsOf(whole));
  await commandJson(`report ${folder} --to ${page}`);
  assert.match(readFileSync(page, "utf8"), /By projection time.*Momentum distribution.*Feynman.*measured maxon/s);
  for (const curve of ["nk", "obdm", "dispersion"]) {
    await commandJson(`export ${folder} --table ${curve} --to ${table}`);
    assert.match(readFileSync(table, "utf8"), `${curve}_error`);
  }
});

test.run();
