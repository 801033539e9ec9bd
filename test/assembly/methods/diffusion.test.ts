// A diffusing configuration is evaluated all at once, in single precision, and must be what the variational chain has.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { RecordField } from "../../../src/kernel/constants.js";
import { Kernel } from "../../../src/kernel/kernel.js";
import { Records } from "../../../src/methods/dmc/records.js";
import { startingSnapshot } from "../../../src/methods/sampler.js";
import { createRun } from "../../../src/run/state.js";
import { range } from "../../../src/support/arrays.js";
import { assertClose } from "../../helpers/statistics.js";
import { layersOf } from "../../oracle/bridge.js";
import { slaterDeterminant } from "../../oracle/factors.js";
import { createModel } from "../../oracle/model.js";

for (const system of [
  { atoms: 8, spinUp: 1 },
  { atoms: 10, dimensions: 2 },
  { atoms: 38 },
  { atoms: 57, polarized: true },
]) {
  test(JSON.stringify(system), () => {
    const { config, plan } = createRun({ method: "dmc", seed: 1, ...system }, 1);
    const [kernel, model] = [new Kernel(config, plan), createModel(config)];
    const { operations } = kernel;
    const records = new Records(kernel);
    kernel.setSteps(1.5, 0);
    kernel.restore(startingSnapshot(kernel, 0));
    const signs = range(20, () => {
      operations.recompute();
      operations.sweep(5);
      operations.recompute();
      kernel.block.fill(0);
      operations.measure(0, 1);
      const [density, energy] = [operations.logDensity(), kernel.sum("Energy")];
      records.load(0, kernel.snapshot().positions);
      assertClose(records.number(0, RecordField.Energy), energy, 2e-4, "local energy");
      // The chain's pair factors are tables of steps.
      assertClose(records.number(0, RecordField.LogDensity), density, 0.1, "density");
      return records.number(0, RecordField.Sign) * slaterDeterminant(model, layersOf(kernel, model)[0]).sign;
    });
    assert.is(new Set(signs).size, 1);
  });
}

test("a step that is taken gains the weight of its two energies, and one that is refused gains none", () => {
  const { config, plan } = createRun({ method: "dmc", isotope: "he4", atoms: 16, seed: 1 }, 1);
  const kernel = new Kernel(config, plan);
  const records = new Records(kernel);
  const [timeStep, reference] = [0.005, -7];
  kernel.setSteps(1.5, 0);
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  kernel.operations.sweep(100);
  records.load(0, kernel.snapshot().positions);
  const taken = range(50, () => {
    const before = records.number(0, RecordField.Energy);
    kernel.operations.diffuse(0, 1, timeStep, reference, 1000);
    const excess = (before + records.number(0, RecordField.Energy)) / 2 - reference;
    const hasMoved = records.number(0, RecordField.Age) === 0;
    assertClose(Math.log(records.number(0, RecordField.Weight)), hasMoved ? -timeStep * 16 * excess : 0, 1e-12);
    return hasMoved;
  });
  assert.is(new Set(taken).size, 2);
});

test.run();
