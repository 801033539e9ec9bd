// Checks that the run folder of a twist average can be resumed and merged.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, runCommand, scratch } from "../helpers/cli.js";

test("a folder goes on to the same digits on other threads, merges with another seed's, and has enough twists", async () => {
  const first = join(scratch(), "first");
  const second = join(scratch(), "second");
  const command = "run --wavefunction jsd --atoms 5 --twist average --walkers 2";
  const whole = await commandJson(`${command} --seed 1 --sweeps 16000 --threads 2`);
  const started = await runCommand(`${command} --seed 1 --sweeps 5000 --threads 1 --out ${first}`);
  assert.match(started.stderr, /runs that many, not 2/);
  const resumed = await commandJson(`resume ${first} --sweeps 16000`);
  assert.equal(resumed.energy, whole.energy);
  const other = await commandJson(`${command} --seed 2 --sweeps 16000 --out ${second}`);
  const { diagnostics } = await commandJson(`analyze ${first} ${second}`);
  assert.equal(diagnostics.twists, [...whole.diagnostics.twists, ...other.diagnostics.twists]);
});

test.run();
