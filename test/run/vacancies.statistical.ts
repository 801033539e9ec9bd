// Checks whole runs of crystals with vacancies, and what a run says of its phase.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { systemOf } from "../../src/config/calculation.js";
import { censusOfFrame } from "../../src/estimators/phase.js";
import { runAsExtxyz } from "../../src/io/exports/extxyz.js";
import { randomStream } from "../../src/kernel/kernel.js";
import { Engine } from "../../src/run/engine.js";
import { resultOf } from "../../src/run/result/from-blocks.js";
import { describeResult } from "../../src/run/result/text.js";
import { createRun } from "../../src/run/state.js";
import { frameOnGrid } from "../../src/system/frame.js";
import { parametersOf } from "../../src/wavefunctions/factors/list.js";
import { sceneOf } from "../../src/web/lab/scene.js";
import { sampledRun } from "../helpers/runs.js";
import { assertAgrees, assertClose } from "../helpers/statistics.js";
import { distance } from "../oracle/points.js";

const run = (settings) => sampledRun({ walkers: 1, correlations: "optimized", ...settings });
const VACANCY = { isotope: "he4", start: "triangular", atoms: 29, vacancies: 1, density: 0.085 };

test("a vacancy survives and hops under shadows, and its export and its scene show an empty place", () => {
  const state = run({ ...VACANCY, sweeps: 4e4 });
  const result = resultOf(state);
  const { survived, hop, positions } = result.vacancies;
  assert.equal([result.phase, survived, hop, positions.length], ["triangular", true, true, 1]);
  assert.match(describeResult(result), "The vacancy has survived, and hops");
  const [, comment, ...lines] = runAsExtxyz(state).trim().split("\n");
  const empty = /vacancies="(.*)"/.exec(comment)[1].split(" ").map(Number);
  const gaps = lines.map((line) => distance(line.split(/ +/).slice(1, 4).map(Number), empty, [...result.sides, 1]));
  assert.ok(Math.min(...gaps) > 1.5);
  assertClose(
    sceneOf(state.config, state.plan, state.walkers[0].snapshot).vacancies[0][0] * result.sides[0],
    empty[0],
    1e-3,
  );
});

test("diffusion from fixed sites and a path from shadows give a crystal with a vacancy one energy", () => {
  const diffusion = resultOf(run({ ...VACANCY, method: "dmc", population: 100, timeStep: 0.0005, sweeps: 6e5 }));
  const path = resultOf(run({ ...VACANCY, method: "pigs", sweeps: 1e4 }));
  assert.equal([diffusion.config.symmetricNosanow > 0, path.config.wavefunction], [true, "swf"]);
  assertAgrees(diffusion.energy, path.energy, 0.035);
  assert.equal([diffusion.vacancies.survived, diffusion.vacancies.hop], [true, true]);
});

test("a vacancy in a crystal that melts has not survived, and the crystal has no displacements", () => {
  const result = resultOf(run({ ...VACANCY, correlations: "simple", density: 0.05, sweeps: 1e4 }));
  assert.equal(
    [result.phase, result.vacancies, result.lindemann],
    ["liquid", { count: 1, survived: false }, undefined],
  );
  assert.match(result.warnings[0], /has melted.*vacancies have not survived/);
});

/** Makes a run whose walker starts from the frame of another. */
function runFrom(settings, positions) {
  const state = createRun({ walkers: 1, seed: 1, ...settings }, 1);
  const engine = new Engine();
  state.tuning = engine.tune(state.config, state.plan).tuning;
  state.walkers[0].snapshot = { positions, random: randomStream(1, 0) };
  engine.advance(state, state.walkers[0], Infinity);
  return resultOf(state);
}

test("a crystal that has turned has lost its peaks but has not melted, and a liquid that is one has crystallised", () => {
  const crystal = {
    isotope: "he4",
    start: "triangular",
    atoms: 30,
    box: [1, 1],
    dimensions: 2,
    density: 0.095,
    sweeps: 1e4,
  };
  const held = run(crystal);
  const { positions } = held.walkers[0].snapshot;
  const settings = { ...crystal, ...parametersOf(held.config) };
  const turned = runFrom(
    settings,
    positions.map((_, index) => positions[index + [1, -1, 0][index % 3]]),
  );
  assert.equal([turned.phase, turned.melted, turned.reliable], ["triangular", false, false]);
  assert.match(turned.warnings[0], /has turned or rearranged its sites: it has not melted/);
  const frozen = runFrom({ ...settings, start: "liquid" }, positions);
  assert.equal([frozen.phase, frozen.reliable], ["triangular", false]);
  assert.match(frozen.warnings.join(), /^The liquid has crystallised/);
});

test("vacancies that have healed into a crystal of shorter rows have not survived, though it keeps a third of its peaks", () => {
  // The start has 14 rows of 12 sites, and its atoms are put into 14 rows of 11.
  const crystal = {
    isotope: "he4",
    start: "triangular",
    density: 0.095,
    box: [0.95, 1],
    correlations: "optimized",
    sweeps: 4000,
  };
  const whole = run({ ...crystal, atoms: 154 });
  const healed = runFrom(
    { ...crystal, ...parametersOf(whole.config), atoms: 154, vacancies: 14 },
    whole.walkers[0].snapshot.positions,
  );
  assert.equal([healed.phase, healed.melted, healed.vacancies], ["triangular", false, { count: 14, survived: false }]);
  assert.ok(healed.order.mean > 0.1);
});

test("a small hcp crystal that keeps slipping is put back each time, and says so", () => {
  const result = resultOf(run({ wavefunction: "swf", start: "hcp", atoms: 48, density: 0.029, sweeps: 3e5 }));
  assert.ok(result.phaseShares.hcp > 0.7);
  assert.equal([result.keptSites, result.melted, result.meanSquareDisplacement], [false, false, undefined]);
  assert.match(result.warnings[0], /planes slip over each other/);
});

test("a long-lived crystal that melts by accident goes back to earlier positions, and a young one is left to melt", () => {
  const crystal = { wavefunction: "swf", start: "fcc", atoms: 108, density: 0.0275 };
  const liquid = run({ ...crystal, start: "liquid", correlations: "simple", sweeps: 100 }).walkers[0].snapshot
    .positions;
  for (const [age, phase] of [
    [1.2e5, "fcc"],
    [1e4, "liquid"],
  ]) {
    const state = run({ ...crystal, sweeps: age });
    state.walkers[0].snapshot.positions = liquid;
    state.config = { ...state.config, sweeps: age + 1.5e4 };
    new Engine().advance(state, state.walkers[0], Infinity);
    const system = systemOf(state.config);
    assert.ok(
      censusOfFrame(frameOnGrid(system, state.walkers[0].snapshot.positions), system).shares[phase] > 0.75,
      phase,
    );
  }
});

test("the shipped shadows hold bcc helium-3, with or without a determinant among them, and hcp helium-4", () => {
  for (const [settings, phase] of [
    [{ wavefunction: "fswf", start: "bcc", atoms: 54, density: 0.024 }, "bcc"],
    [{ wavefunction: "aswf", start: "bcc", atoms: 53, vacancies: 1, density: 0.027 }, "bcc"],
    [{ wavefunction: "swf", start: "hcp", atoms: 180, density: 0.029 }, "hcp"],
  ]) {
    const result = resultOf(run({ ...settings, sweeps: 1.5e4 }));
    assert.equal([result.phase, result.melted], [phase, false]);
    assertClose(result.lindemann.mean, 0.28, 0.04);
  }
});

test.run();
