// Checks the optimiser's gradients against the finite differences between two independent runs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { calculationOf } from "../../../src/config/calculation.js";
import { seriesOf } from "../../../src/methods/state.js";
import { derivativesOf } from "../../../src/optimizer/derivatives.js";
import { finishedResult, finishedRun } from "../../helpers/runs.js";
import { assertAgrees, assertDiffers } from "../../helpers/statistics.js";

for (const [settings, name, step, ceiling] of [
  [{ wavefunction: "jsd", b: 2.6, sweeps: 1e5 }, "b", 0.03, 2.1],
  [{ wavefunction: "swf", b: 3.1, c1: 0.1, c2: 0.9, C: 1.5, sweeps: 4e5 }, "c2", 0.04, 3.2],
  [{ wavefunction: "fswf", b: 3.2, C: 1.5, sweeps: 3e5 }, "b", 0.06, 2.3],
]) {
  test(`the gradient is the slope between two runs: ${settings.wavefunction}, ${name}`, async () => {
    const run = await finishedRun(settings, { derivatives: true });
    const [gradient] = derivativesOf(calculationOf(run.config), seriesOf(run), [name]).gradient;
    const at = async (by, seed) =>
      (await finishedResult({ ...settings, [name]: settings[name] * Math.exp(by), sweeps: 1e5, seed })).energy;
    const above = await at(step, 2);
    const below = await at(-step, 3);
    const slope = {
      mean: (above.mean - below.mean) / (2 * step),
      error: Math.hypot(above.error, below.error) / (2 * step),
    };
    assertAgrees(gradient, slope, ceiling);
    assert.ok(
      8 * Math.hypot(gradient.error, slope.error) < Math.abs(slope.mean),
      `a factor 2 would show: ${JSON.stringify([gradient, slope])}`,
    );
  });
}

test("the sign's gradient is the slope between two runs", async () => {
  const C = 1;
  const step = 0.15;
  const sweeps = 1e6;
  const run = await finishedRun({ C, sweeps }, { derivatives: true });
  const { signGradient } = derivativesOf(calculationOf(run.config), seriesOf(run), ["C"]);
  const at = async (by, seed) => (await finishedResult({ C: C * Math.exp(by), sweeps, seed })).sign;
  const above = await at(step, 2);
  const below = await at(-step, 3);
  const error = Math.hypot(above.error / above.mean, below.error / below.mean) / (2 * step);
  const slope = { mean: Math.log(above.mean / below.mean) / (2 * step), error };
  assertAgrees(signGradient[0], slope, 0.08);
  assertDiffers({ mean: signGradient[0].mean / 2, error: signGradient[0].error / 2 }, slope, "a factor 2");
});

test.run();
