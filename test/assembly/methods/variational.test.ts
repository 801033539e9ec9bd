// Every wave function under every technique, as a whole: the kernel against the oracle.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planFor } from "../../../src/config/calculation.js";
import { Kernel } from "../../../src/kernel/kernel.js";
import { GUIDE_FORMS } from "../../../src/techniques/jsd-guide.js";
import { setGuide } from "../../../src/tuning/guide.js";
import {
  canExchange,
  exchanged,
  forAllSystems,
  freePosition,
  randomLayers,
  shifted,
} from "../../helpers/configurations.js";
import { assertClose } from "../../helpers/statistics.js";
import { ROUNDING, roundingAt, stepError } from "../../helpers/tolerances.js";
import { forceMove, kernelSample, layersOf, setLayers } from "../../oracle/bridge.js";
import { sampleAt } from "../../oracle/estimator.js";
import { slaterDeterminant } from "../../oracle/factors.js";

const CASES = [
  ...["jastrow", "swf", "jsd", "aswf", "fswf"].map((wavefunction) => ({ wavefunction })),
  ...["swf", "aswf"].flatMap((wavefunction) =>
    ["reflections", "shadow-average"].map((technique) => ({ wavefunction, technique })),
  ),
  ...[
    "gaussian-determinant",
    "duet",
    "quartet",
    "permutation-moves",
    "reflections",
    "r-domain",
    "grouping",
    "shadow-average",
    "gaussian-determinant,reflections",
    "gaussian-determinant,rs-domain",
    "gaussian-determinant,grouping,jsd-guide",
  ].map((technique) => ({ wavefunction: "fswf", technique })),
  { wavefunction: "fswf", technique: "gaussian-determinant,shadow-average", shadowCopies: 3 },
  ...[1, 2, 3, 4].map((guideForm) => ({ wavefunction: "fswf", technique: "jsd-guide", guideForm })),
  ...["jsd", "aswf", "fswf"].map((wavefunction) => ({ wavefunction, twist: "random" })),
  ...["reflections", "jsd-guide"].map((technique) => ({ wavefunction: "fswf", technique, twist: "random" })),
  { wavefunction: "aswf", technique: "shadow-average", twist: "random" },
];

/** The paper's four factors on Γ are (SD² + Λ²)^¼, SD² + Λ², (SD² + Λ²)^½ and (SD⁴ + Λ⁴)^¼. R gets their squares. */
const PAPER_GUIDES = [
  [2, 1 / 4],
  [2, 1],
  [2, 1 / 2],
  [4, 1 / 4],
].map(([sharpness, root]) => ({ sharpness, power: 2 * root * sharpness }));

/** A kernel at a random configuration. If `crossed`, two shadows lie by each other's atoms, and exchanged terms lead. */
function setUp(config, model, random, crossed = false) {
  const kernel = new Kernel(config, planFor(config));
  const layers = randomLayers(model, random, kernel.layers.length);
  if (crossed && kernel.layers.length > 1 && canExchange(model)) layers[1] = exchanged(layers[1]);
  const protocol = { techniques: config.technique.split(","), guide: undefined };
  if (kernel.plan.guided) {
    const form = (config.guideForm ?? 1) - 1;
    const logFloor = slaterDeterminant(model, layers[0]).log + random.normal();
    setGuide(kernel, { ...GUIDE_FORMS[form], floor: 1, logMean: logFloor });
    protocol.guide = { ...PAPER_GUIDES[form], logFloor };
  }
  setLayers(kernel, model, layers);
  return { kernel, protocol };
}

function assertMatchesOracle(kernel, model, protocol) {
  const layers = layersOf(kernel, model);
  const [R, ...shadows] = layers;
  const [ours, exact] = [kernelSample(kernel), sampleAt(model, protocol, layers)];
  // Duet's weights can leave single precision's range, and a run then stops with a message.
  fc.pre(Math.abs(exact.weight) < 1e30);
  const rounding = roundingAt(model, layers);
  const errorOf = (sets) => sets.reduce((sum, S) => sum + stepError(model, model.uss, S), 0);
  const tables = stepError(model, model.upp, R) + errorOf(shadows);
  assertClose(ours.logDensity, exact.logDensity, (rounding + tables) * exact.cancellation, "ln density");

  // The tables reach a weight only where it holds J_s of two different sets of shadows.
  const mirrors = shadows.map((S) => S.map((s, i) => s.map((x, axis) => 2 * R[i][axis] - x)));
  const compared = protocol.techniques.includes("reflections") ? [...shadows, ...mirrors] : [];
  const slack = (rounding + errorOf(kernel.layers.length > 3 ? shadows : compared)) * exact.cancellation;
  assertClose(ours.weight / exact.weight, 1, slack, "weight");
  assertClose(ours.potential, exact.potential, 1e-5 * (10 + Math.abs(exact.potential)), "potential");
  assertClose(ours.energy, exact.energy, slack * (10 + Math.abs(exact.energy)), "local energy");
}

for (const settings of CASES) {
  const name = Object.values(settings).join(" ");
  const runs = "technique" in settings || "twist" in settings ? 12 : 40;

  test(`${name}: density, weight and local energy are the oracle's, afresh and after moves`, () => {
    forAllSystems(settings, runs, (config, model, random) => {
      const { kernel, protocol } = setUp(config, model, random, random.uniform() < 0.5);
      assertMatchesOracle(kernel, model, protocol);
      kernel.setSteps(1, 1);
      kernel.setRandom(Uint32Array.from({ length: 16 }, () => random.uniform() * 2 ** 32));
      kernel.operations.sweep(3);
      assertMatchesOracle(kernel, model, protocol);
    });
  });

  test(`${name}: a move's ratio is that of two recomputed densities`, () => {
    forAllSystems(settings, runs, (config, model, random) => {
      const { kernel } = setUp(config, model, random);
      const { operations } = kernel;
      // With several copies, a forced move of a shadow reports its own copy's ratio.
      const density = (layer) =>
        layer > 0 ? operations.logLayer(kernel.addressOf(kernel.layers[layer])) : operations.logDensity();
      for (let layer = 0; layer < kernel.layers.length; layer++) {
        const before = density(layer);
        let [logRatio, rounding] = [0, roundingAt(model, [layersOf(kernel, model)[layer]])];
        for (const i of [0, config.atoms - 1, Math.floor(random.uniform() * config.atoms), 0]) {
          const to = freePosition(model, random, layersOf(kernel, model), layer, i);
          logRatio += forceMove(kernel, model, layer, i, to);
          rounding += roundingAt(model, [layersOf(kernel, model)[layer]]);
        }
        operations.recompute();
        assertClose(logRatio, density(layer) - before, rounding, `layer ${layer}`);
      }
    });
  });

  test(`${name}: a box length changes nothing, and neither does a relabelling`, () => {
    forAllSystems(settings, runs / 2, (config, model, random) => {
      const { kernel } = setUp(config, model, random);
      const layers = layersOf(kernel, model);
      const original = kernelSample(kernel);
      const assertUnchanged = (changed, sign, label) => {
        setLayers(kernel, model, changed);
        const { logDensity, weight, energy } = kernelSample(kernel);
        assertClose(logDensity, original.logDensity, ROUNDING, label);
        assertClose(weight / original.weight, sign, ROUNDING, label);
        assertClose(energy, original.energy, ROUNDING * (10 + Math.abs(energy)), label);
      };
      const boxes = Math.ceil(1000 * random.uniform());
      const axis = boxes % config.dimensions;
      const far = layers.map((positions) => positions.with(0, shifted(positions[0], axis, -boxes * model.sides[axis])));
      assertUnchanged(far, 1, `${boxes} boxes away:`);
      if (canExchange(model)) assertUnchanged(layers.map(exchanged), 1, "both sides exchanged:");
      if (!config.technique.includes("gaussian-determinant") || config.technique.includes("reflections")) return;
      assertUnchanged(layers.with(1, exchanged(layers[1])), 1, "two shadows exchanged:");
    });
  });
}

test("the shadows' determinant changes sign when two of one spin are exchanged", () => {
  forAllSystems({ wavefunction: "fswf", technique: "naive" }, 10, (config, model, random) => {
    const { kernel } = setUp(config, model, random);
    const layers = layersOf(kernel, model);
    const { weight } = kernelSample(kernel);
    setLayers(kernel, model, layers.with(1, exchanged(layers[1])));
    assert.is(kernelSample(kernel).weight, -weight);
  });
});

test.run();
