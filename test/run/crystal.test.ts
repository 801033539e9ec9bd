// Runs that start from a lattice, as a whole. `npm run validate -- exact` has more of them.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resultOfFolder } from "../../src/io/folders/completion.js";
import { readFolder } from "../../src/io/folders/read.js";
import { readManifest } from "../../src/io/formats/manifest.js";
import { uniformTail } from "../../src/physics/cutoff.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { describeResult } from "../../src/run/result/text.js";
import { totalOf } from "../../src/statistics/series.js";
import { ROOT } from "../helpers/cli.js";
import { copyOf, newFolder, runnerFor } from "../helpers/folders.js";
import { CRYSTAL } from "../helpers/references.js";
import { finishedRun } from "../helpers/runs.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";

const runWith = runnerFor(test);
const run = (settings, folder?: string) => runWith({ seed: 1, walkers: 2, ...settings }, folder);

test("diffusion holds the lattice, and agrees with a path and with another program", async () => {
  const [diffusion, path] = await Promise.all([
    run({ ...CRYSTAL.settings, method: "dmc", sweeps: 1.5e6 }),
    run({ ...CRYSTAL.settings, method: "pigs", sweeps: 1.2e4 }),
  ]);
  assertAgrees(diffusion.energy, path.energy, 0.02);
  assertAgrees(diffusion.potential, path.potential, 0.25);
  assertAgrees(diffusion.order, path.order, 0.008);
  assertClose(diffusion.tail, path.tail, 0.02);
  assertAgrees({ ...path.energy, mean: path.energy.mean - path.tail }, CRYSTAL.energyWithoutTail, 0.02);
  assert.equal([diffusion.melted, path.melted], [false, false]);
  assert.match(
    describeResult(path),
    /its tail +−6\.\d{3} .*exact, for bosons of mass 4.0026 u, which keep to their sites/s,
  );
});

test("the crystal's own tail is in the energy and in the potential energy, and not in the kinetic", async () => {
  const solid = { wavefunction: "jastrow", start: "hcp", atoms: 48, density: 0.0329, nosanow: 0.55, b: 2.8 };
  const folder = newFolder();
  const { energy, potential, tail, config } = await run({ ...solid, sweeps: 4000, walkers: 1 }, folder);
  const { series } = readFolder(folder).records[0].walker;
  const excess = tail - uniformTail(config);
  assert.ok(excess < -0.1);
  for (const [ours, column] of [
    [energy, "Energy"],
    [potential, "Potential"],
  ])
    assertClose(ours.mean, totalOf([series], column) / totalOf([series], "Weight") + excess, 1e-9);
});

test("a crystal that has melted is not reliable, and says so", async () => {
  for (const settings of [
    { wavefunction: "swf", start: "hcp", atoms: 48, density: 0.025, sweeps: 2e4 },
    { wavefunction: "jsd", start: "bcc", atoms: 54, density: 0.025, sweeps: 4e3 },
    { wavefunction: "jastrow", start: "triangular", atoms: 30, density: 0.05, sweeps: 1e4 },
  ]) {
    const { melted, reliable, warnings } = await run(settings);
    assert.equal([melted, reliable], [true, false], settings.start);
    assert.match(warnings[0], /^The crystal has melted: its order has fallen to 0\.0/);
  }
});

test("at the liquid's density, a crystal that only its sites hold is not reliable", async () => {
  const { reliable, warnings } = await run({ ...CRYSTAL.settings, density: 0.02, method: "pigs", sweeps: 3000 });
  assert.match(warnings[0], /would melt if its atoms were not tied|has melted/);
  assert.not.ok(reliable);
});

test("one walker that has melted among others that hold is found", async () => {
  const solid = { wavefunction: "jastrow", start: "fcc", atoms: 32, density: 0.029, sweeps: 6000, walkers: 3 };
  const [held, lost] = await Promise.all([{ nosanow: 0.5 }, {}].map((guide) => finishedRun({ ...solid, ...guide })));
  const { melted, warnings } = resultOf({ ...held, walkers: held.walkers.with(1, lost.walkers[1]) });
  assert.equal([resultOf(held).melted, melted], [false, true]);
  assert.match(warnings[0], /melted in 1 of 3 walkers/);
});

test("a stored crystal keeps its uniform tail and says so, until it goes on and measures its own", async () => {
  const folder = copyOf(join(ROOT, "test/samples/run-2-solid"));
  const { config } = readManifest(folder);
  const before = resultOfFolder(readFolder(folder));
  assert.equal([before.tail, before.reliable], [uniformTail(config), false]);
  assert.match(before.warnings.join(" "), /tail correction of a uniform fluid.*"resume"/);
  const after = await runWith({ ...config, sweeps: config.sweeps + 4000 }, folder);
  assert.ok(Math.abs(after.tail - before.tail) > 0.01);
  assert.not.match(after.warnings.join(" "), /uniform fluid/);
});

test.run();
