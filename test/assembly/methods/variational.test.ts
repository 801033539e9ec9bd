// Holds every wave function as a whole to the oracle, under every technique.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setSteps } from "../../../src/methods/sampler.js";
import { JSD_GUIDE_FORMS, setJsdGuide } from "../../../src/methods/vmc/jsd-guide.js";
import { canExchange, forAllSystems, freePosition, randomLayers } from "../../helpers/configurations.js";
import { buildKernel, forceMove, kernelSample, layersOf, logLayerDensity, setLayers } from "../../helpers/kernels.js";
import { assertClose } from "../../helpers/statistics.js";
import { ROUNDING, roundingAt, stepError } from "../../helpers/tolerances.js";
import { slaterValue } from "../../oracle/factors.js";
import { addUp, exchanged, shifted } from "../../oracle/points.js";
import { reflected, sampleAt, type Protocol } from "../../oracle/variational-sample.js";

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

/**
 * The paper's four guides multiply Γ by (SD² + Λ²)^¼, SD² + Λ², (SD² + Λ²)^½ and (SD⁴ + Λ⁴)^¼. The atoms' density has two
 * factors Γ, and so gets the square.
 */
const PAPER_GUIDES = [
  { sharpness: 2, root: 1 / 4 },
  { sharpness: 2, root: 1 },
  { sharpness: 2, root: 1 / 2 },
  { sharpness: 4, root: 1 / 4 },
].map(({ sharpness, root }) => ({ sharpness, power: 2 * root * sharpness }));

/** Builds a kernel, draws a configuration for it, and says how the oracle is to sample the same. */
function createSubject(config, model, random) {
  const kernel = buildKernel(config);
  // In half of the systems two shadows are to lie by each other's atoms, so that the exchanged terms are the larger.
  const isCrossed = random.uniform() < 0.5 && model.hasShadows && canExchange(model);
  const layers = randomLayers(model, random, kernel.layers.length);
  const protocol: Protocol = { techniques: config.technique.split(",") };
  if (kernel.plan.jsdGuided) {
    const form = (config.guideForm ?? 1) - 1;
    const logFloor = slaterValue(model, layers[0]).log + random.normal();
    setJsdGuide(kernel, { ...JSD_GUIDE_FORMS[form], floor: 1, logMean: logFloor });
    protocol.guide = { ...PAPER_GUIDES[form], logFloor };
  }
  setLayers(kernel, model, layers);
  return { kernel, config, model, random, protocol, isCrossed, layers: layersOf(kernel, model) };
}

function assertMatchesOracle({ kernel, model, protocol }) {
  const layers = layersOf(kernel, model);
  const [R, ...shadows] = layers;
  const ours = kernelSample(kernel);
  const exact = sampleAt(model, protocol, layers);
  // Duet's weights can leave the range of single precision. A run then stops with a message, so the system is skipped.
  fc.pre(Math.abs(exact.weight) < 1e30);
  const rounding = roundingAt(model, layers);
  const tableErrorOf = (sets) => addUp(sets.map((S) => stepError(model, model.uss, S)));
  const tables = stepError(model, model.upp, R) + tableErrorOf(shadows);
  assertClose(ours.logDensity, exact.logDensity, (rounding + tables) * exact.cancellation, "ln density");

  // The tables' errors cancel in a weight, unless it has the J_s of two different sets of shadows on one side.
  const hasCopies = shadows.length > 2;
  const mirrored = protocol.techniques.includes("reflections") ? shadows.flatMap((S) => [S, reflected(R, S)]) : [];
  const precision = (rounding + tableErrorOf(hasCopies ? shadows : mirrored)) * exact.cancellation;
  assertClose(ours.weight / exact.weight, 1, precision, "weight");
  assertClose(ours.potential, exact.potential, 1e-5 * (10 + Math.abs(exact.potential)), "potential");
  assertClose(ours.energy, exact.energy, precision * (10 + Math.abs(exact.energy)), "local energy");
}

/** Checks the density, the weight and the local energy, both freshly computed and after some sweeps. */
function checkSample(subject) {
  const { kernel, model, random, layers, isCrossed } = subject;
  setLayers(kernel, model, isCrossed ? layers.with(1, exchanged(layers[1])) : layers);
  assertMatchesOracle(subject);
  setSteps(kernel, 1, 1);
  kernel.setRandom(Uint32Array.from({ length: 16 }, () => random.uniform() * 2 ** 32));
  kernel.operations.sweep(3);
  assertMatchesOracle(subject);
}

/** Checks that the ratios of some moves multiply to the ratio of two recomputed densities. */
function checkMoveRatios({ kernel, config, model, random, layers }) {
  setLayers(kernel, model, layers);
  // With several copies, a forced move of a shadow reports the ratio of its own copy only.
  const logDensity = (layer) => (layer > 0 ? logLayerDensity(kernel, layer) : kernel.operations.logDensity());
  for (let layer = 0; layer < layers.length; layer++) {
    const before = logDensity(layer);
    let positions = layersOf(kernel, model);
    let rounding = roundingAt(model, [positions[layer]]);
    let logRatio = 0;
    for (const i of [0, config.atoms - 1, Math.floor(random.uniform() * config.atoms), 0]) {
      logRatio += forceMove(kernel, model, layer, i, freePosition(model, random, positions, layer, i));
      positions = layersOf(kernel, model);
      rounding += roundingAt(model, [positions[layer]]);
    }
    kernel.operations.recompute();
    assertClose(logRatio, logDensity(layer) - before, rounding, `the ratio in layer ${layer}:`);
  }
}

/** Checks that neither a shift by whole box lengths nor a relabelling changes a sample. */
function checkSymmetries({ kernel, config, model, random, layers }) {
  setLayers(kernel, model, layers);
  const original = kernelSample(kernel);
  const assertUnchanged = (changed, label) => {
    setLayers(kernel, model, changed);
    const { logDensity, weight, energy } = kernelSample(kernel);
    assertClose(logDensity, original.logDensity, ROUNDING, label);
    assertClose(weight / original.weight, 1, ROUNDING, label);
    assertClose(energy, original.energy, ROUNDING * (10 + Math.abs(energy)), label);
  };
  const boxes = Math.ceil(1000 * random.uniform());
  const axis = boxes % config.dimensions;
  const far = layers.map((positions) => positions.with(0, shifted(positions[0], axis, -boxes * model.sides[axis])));
  assertUnchanged(far, `${boxes} boxes away:`);
  if (canExchange(model)) assertUnchanged(layers.map(exchanged), "both sides exchanged:");
  if (config.technique.includes("gaussian-determinant") && !config.technique.includes("reflections"))
    assertUnchanged(layers.with(1, exchanged(layers[1])), "two shadows exchanged:");
}

for (const settings of CASES) {
  const systems = "technique" in settings || "twist" in settings ? 12 : 40;
  test(`${Object.values(settings).join(" ")}: samples are the oracle's, and moves and symmetries are consistent`, () => {
    let checked = 0;
    // The checks share a kernel, since building it takes longer than they do.
    forAllSystems(settings, systems, (config, model, random) => {
      const subject = createSubject(config, model, random);
      checkSample(subject);
      checkMoveRatios(subject);
      if (checked++ < systems / 2) checkSymmetries(subject);
    });
  });
}

test("the shadows' determinant changes sign when two of one spin are exchanged", () => {
  forAllSystems({ wavefunction: "fswf", technique: "naive" }, 10, (config, model, random) => {
    const { kernel, layers } = createSubject(config, model, random);
    const { weight } = kernelSample(kernel);
    setLayers(kernel, model, layers.with(1, exchanged(layers[1])));
    assert.is(kernelSample(kernel).weight, -weight);
  });
});

test.run();
