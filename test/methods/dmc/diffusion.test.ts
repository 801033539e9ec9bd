// Checks diffusion's default guide and its refusals.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runCommand } from "../../../src/config/command-line.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { assertCommandRefused } from "../../helpers/cli.js";

test("the guide is the optimised one unless b is given, and a command repeats either", () => {
  const configOf = (settings) => resolveConfig({ method: "dmc", isotope: "he4", ...settings }, 1);
  assert.ok(configOf({}).triplet);
  assert.not.ok(configOf({ b: 3.07 }).triplet);
  assert.match(runCommand(configOf({ b: 3.07 })), /--method dmc --wavefunction jastrow .*--b 3.07/);
});

test("what diffusion cannot do is refused with the remedy", async () => {
  await assertCommandRefused("run --method dmc --wavefunction fswf", /cannot guide diffusion.*network or jsd/);
  await assertCommandRefused(
    "run --method dmc --atoms 66 --population 4000",
    /limited to 200000\. Give --population 3030/,
  );
  await assertCommandRefused("run --time-step 0.001", /Give --method dmc/);
  await assertCommandRefused("optimize --method dmc", /lowers the variational energy/);
});

test.run();
