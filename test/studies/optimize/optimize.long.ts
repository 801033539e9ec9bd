// Checks searches that start from poor parameters, that have a hundred parameters, or that run in a crystal.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliJson } from "../../helpers/cli.js";
import { REFERENCES } from "../../helpers/references.js";
import { assertDiffers, assertSharp } from "../../helpers/statistics.js";

const SEEDED = "--seed 1 --walkers 4";

test("from 30% off, with its shadows' cores shrinking, the ASWF comes back to the paper's energy", () => {
  const start = "--b 1.93 --c1 0.077 --c2 1.144 --C 0.385";
  const { best } = cliJson(`optimize --wavefunction aswf ${start} --sweeps 8e5 ${SEEDED}`);
  const paper = REFERENCES.find(({ settings }) => settings.wavefunction === "aswf").energy;
  // Left to the gradient, c2 goes on to 1.7.
  assert.ok(best.reliable && best.config.c2 < 1.3, JSON.stringify(best.config));
  assertSharp(best.energy.error, 0.05);
  assert.ok(best.energy.mean < paper.mean + 4 * Math.hypot(best.energy.error, paper.error), `${best.energy.mean}`);
});

test("frozen shadows are thawed, and not left in the local minimum at c2 = 0.72", () => {
  const start = "--b 3.59 --c1 0.143 --c2 0.616 --C 0.715";
  const { parameters, iterations, best } = cliJson(`optimize --wavefunction aswf ${start} --sweeps 4e5 ${SEEDED}`);
  assert.ok(iterations[0].frozen);
  assert.ok(best.reliable && parameters.c2 > 0.8, `${parameters.c2}`);
});

test("helium-4, optimised at each density, stays solid at 0.0329 Å⁻³ and melts at 0.02186 Å⁻³", () => {
  const system = "--wavefunction swf --atoms 32 --start fcc";
  const { results } = cliJson(`scan ${system} --vary density=0.02186,0.0329 --optimize --sweeps 4e4 ${SEEDED}`);
  const [liquid, solid] = results.map(({ order }) => order);
  assert.ok(liquid.mean + 4 * liquid.error < 0.1, JSON.stringify(liquid));
  assert.ok(solid.mean - 4 * solid.error > 0.2, JSON.stringify(solid));
});

test("a hundred parameters, with signed weights, get as far from the paper's as the usual forty", () => {
  const zeros = (count) => Array(count).fill(0);
  const splines = `--pair ${zeros(30)} --like-pair ${zeros(20)} --shadow-pair ${zeros(25)} --triplet 0.2,0.2,0.2,0.1,${zeros(16)}`;
  const [usual, many] = ["", splines].map((flags) => cliJson(`optimize ${flags} --free all --sweeps 5e6 ${SEEDED}`));
  assert.is(Object.values(many.parameters).flat().length, 100);
  for (const { best } of [usual, many]) {
    assertSharp(best.energy.error, 0.03);
    assert.ok(best.reliable && best.energy.mean < -2.25, `${best.energy.mean}`);
  }
});

test("the sign's cost stiffens the springs, and is counted unless the energy alone is asked for", () => {
  const [withoutCost, withCost] = [0, 1].map((cost) =>
    cliJson(`optimize --free b,C --sign-cost ${cost} --sweeps 6e5 ${SEEDED}`),
  );
  assert.ok(
    withCost.parameters.C > withoutCost.parameters.C && withCost.best.sign.mean > withoutCost.best.sign.mean,
    `${withCost.parameters.C} and ${withoutCost.parameters.C}`,
  );
  assertDiffers(withCost.best.sign, withoutCost.best.sign);
  const costOf = (flags) => cliJson(`optimize ${flags} --sweeps 1e5 ${SEEDED}`).iterations.at(-1).signCost;
  assert.ok(costOf("--free pair") > 0);
  assert.equal([costOf("--free pair --sign-cost 0"), costOf("--free b")], [undefined, undefined]);
});

test.run();
