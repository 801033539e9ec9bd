// Checks a result's version, tail correction and variance.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { seriesOf } from "../../../src/methods/state.js";
import { resultOf } from "../../../src/run/result/from-blocks.js";
import { columnTotal } from "../../../src/statistics/series.js";
import { ROOT } from "../../helpers/cli.js";
import { sampledResult, sampledRun } from "../../helpers/runs.js";
import { assertClose } from "../../helpers/statistics.js";

test("a result names the program's version and its tail correction", () => {
  const settings = { wavefunction: "jastrow", atoms: 27, density: 0.027, potential: "lennard-jones", sweeps: 100 };
  const { version, tail } = sampledResult(settings);
  assert.is(version, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
  // The tail is the integral of 4ε[(σ/r)¹² − (σ/r)⁶] from half the box, which is 5 Å.
  const epsilon = 10.22;
  const sigma = 2.556;
  const exact = (8 / 3) * Math.PI * 0.027 * epsilon * sigma ** 3 * ((sigma / 5) ** 9 / 3 - (sigma / 5) ** 3);
  assertClose(tail, exact, 1e-6);
});

test("without shadows, the variance is that of the samples' total energies, over N", () => {
  const run = sampledRun({ wavefunction: "jsd", walkers: 1, sweeps: 2000 });
  const { variance, energy } = resultOf(run);
  const meanSquare = (14 ** 2 * columnTotal(seriesOf(run), "EnergySquared")) / 2000;
  assertClose(variance.mean, (meanSquare - (14 * energy.mean) ** 2) / 14, 1e-6);
  assert.ok(variance.mean > 50);
});

test.run();
