// Checks which twists are equivalent, and which systems need one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertCommandRefused, commandJson } from "../helpers/cli.js";
import { sampledResult } from "../helpers/runs.js";

test("θ, −θ and θ + 1 give the same energy, also where waves tie; and a whole turn is no twist", () => {
  const equivalentTwists = [
    [
      [0.37, -0.21, 0.08],
      [-0.37, 0.21, -0.08],
      [1.37, -0.21, -1.92],
    ],
    [
      [0.5, 0.25, 0],
      [-0.5, -0.25, 0],
      [0.5, -0.25, 3],
    ],
    [undefined, [0, 0, 0], [1, -2, 0]],
  ];
  for (const twists of equivalentTwists) {
    const [first, ...others] = twists.map((twist) =>
      sampledResult({ wavefunction: "jsd", twist, walkers: 1, sweeps: 400 }),
    );
    for (const { energy } of others) assert.equal(energy, first.energy);
    assert.is(
      first.warnings.some((warning) => warning.includes("tie for")),
      twists === equivalentTwists[1],
    );
  }
});

test("an open shell needs a twist, which may start with a minus sign", async () => {
  await assertCommandRefused("run --atoms 20", /--atoms 14 or 38\. Or give a twist/);
  await assertCommandRefused("run --atoms 20 --twist 0,1,0", /shell of plane waves open/);
  await assertCommandRefused("run --atoms 14 --spin-up 9", /9 atoms of one spin .* hold 7 or 19, and --twist average/);
  const { config } = await commandJson(
    "run --wavefunction jsd --atoms 5 --spin-up 1 --twist -0.37,0.21,0.08 --sweeps 100",
  );
  assert.equal(config.twist, [-0.37, 0.21, 0.08]);
});

test.run();
