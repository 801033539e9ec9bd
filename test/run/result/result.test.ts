import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../../src/index.js";
import { seriesOf } from "../../../src/methods/state.js";
import { Engine } from "../../../src/run/engine.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { createRun } from "../../../src/run/state.js";
import { totalOf } from "../../../src/statistics/series.js";
import { ROOT } from "../../helpers/cli.js";
import { assertAgrees, assertClose } from "../../helpers/statistics.js";

const SEEDED = { seed: 1, walkers: 2, threads: 2 };

test("a result names the program's version and its tail correction", async () => {
  const settings = { wavefunction: "jastrow", atoms: 27, density: 0.027, potential: "lennard-jones", sweeps: 100 };
  const { version, tail } = await run({ ...SEEDED, ...settings });
  assert.is(version, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
  // The integral of 4ε[(σ/r)¹² − (σ/r)⁶] from half the box, which is 5 Å.
  const [epsilon, sigma] = [10.22, 2.556];
  const exact = (8 / 3) * Math.PI * 0.027 * epsilon * sigma ** 3 * ((sigma / 5) ** 9 / 3 - (sigma / 5) ** 3);
  assertClose(tail, exact, 1e-6);
});

test("without shadows, the variance is that of the samples' total energies, over N", () => {
  const [state, engine] = [createRun({ wavefunction: "jsd", seed: 1, walkers: 1, sweeps: 2000 }, 1), new Engine()];
  state.tuning = engine.tune(state.config, state.plan).tuning;
  engine.advance(state, state.walkers[0], Infinity);
  const { variance, energy } = resultOf(state);
  const squares = (14 ** 2 * totalOf(seriesOf(state), "EnergySquared")) / 2000;
  assertClose(variance.mean, (squares - (14 * energy.mean) ** 2) / 14, 1e-6);
  assert.ok(variance.mean > 50);
});

test("an eigenstate has no variance, however noisy its shadows are", async () => {
  const free = { ...SEEDED, b: 0, c1: 0, potential: "none", C: 1.5, sweeps: 1e5 };
  for (const [settings, ceiling] of [
    [{ wavefunction: "swf" }, 20],
    [{ wavefunction: "fswf", atoms: 7, polarized: true }, 40],
  ])
    assertAgrees((await run({ ...free, ...settings })).variance, 0, ceiling, settings.wavefunction);
});

test.run();
