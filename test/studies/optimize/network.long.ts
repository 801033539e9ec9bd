// Checks that a network's search finds the ground state of a small film, also when its steps are far too long.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { nodePlatform } from "../../../src/cluster/platform.js";
import { resolveConfig } from "../../../src/config/resolve.js";
import { withPool } from "../../../src/run/pool.js";
import { searchNetwork } from "../../../src/studies/optimize/network-search.js";
import { sum } from "../../../src/support/arrays.js";
import { commandJson } from "../../helpers/cli.js";
import { finishedResult, sampledResult } from "../../helpers/runs.js";
import { assertAgrees, assertDiffers } from "../../helpers/statistics.js";

const FILM = { isotope: "he4", dimensions: 2, atoms: 8, density: 0.05 };
const COMMAND =
  "optimize --wavefunction network --isotope he4 --dimensions 2 --atoms 8 --density 0.05 --seed 1 --walkers 2";

let exact;
test.before(async () => {
  exact = (await finishedResult({ ...FILM, method: "pigs", walkers: 2, sweeps: 3e4 })).energy;
});

test("from nothing, it reaches the energy of a path integral", async () => {
  const { start, best, converged } = await commandJson(`${COMMAND} --free all --sweeps 5e4`);
  assertDiffers(start.energy, exact);
  assertAgrees(best.energy, exact, 0.005);
  assert.ok(converged && best.reliable);
});

test("a loose target error still gets the steps that a network needs", async () => {
  const { iterations, warnings } = await commandJson(`${COMMAND} --target-error 0.05`);
  assert.is(sum(iterations.map(({ steps }) => steps)), 400);
  assert.not.match(warnings.join(), /it took only/);
});

test("it takes back steps that are too long, and goes on with shorter ones", async () => {
  const network = { ...FILM, wavefunction: "network", correlations: "simple", seed: 1, walkers: 2 };
  const { parameters, iterations } = await withPool(nodePlatform, 2, (pool) =>
    searchNetwork(pool, resolveConfig({ ...network, sweeps: 3e4 }, 2), { stepFactor: 100 }),
  );
  assert.ok(iterations.some(({ rejected }) => rejected));
  assertAgrees(sampledResult({ ...network, ...parameters, sweeps: 4000 }).energy, exact, 0.011);
});

test.run();
