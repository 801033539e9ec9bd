// Checks that every technique is unbiased, and that these checks would notice a wrong weight.
import { test } from "uvu";
import { logDeterminantOf } from "../../../../src/methods/vmc/jsd-guide.js";
import { sweepsPerSample, takeSamples } from "../../../../src/methods/vmc/tuning.js";
import { range } from "../../../../src/support/arrays.js";
import { kernelSample, layersOf, setLayers } from "../../../helpers/kernels.js";
import { FREE_GAS, FSWF_14, REFERENCES, SOUND_TECHNIQUES } from "../../../helpers/references.js";
import { estimateFrom, runAll, tunedKernel } from "../../../helpers/sampling.js";
import { assertAgrees, assertDiffers } from "../../../helpers/statistics.js";
import { createModel } from "../../../oracle/model.js";
import { distance } from "../../../oracle/points.js";

const SWEEPS = 1e5;
/** This spring is stiff enough to keep the sign mild, and soft enough to keep the local energy's noise low. */
const MILD_GAS = { ...FREE_GAS.settings, C: 1.5 };

test("every technique gives the free Fermi gas", async () => {
  // Shadows that keep to their domains seldom change sign. One in ten shorter runs would fail to resolve it.
  const sweepsFor = (technique: string) => (technique.includes("rs-domain") ? 2 * SWEEPS : SWEEPS / 2);
  // The weights of reflections are too noisy for this test, so reflections.test.ts compares them with the oracle's.
  const techniques = SOUND_TECHNIQUES.filter((technique) => !technique.includes("reflections"));
  const results = await runAll(
    techniques.map((technique) => ({ ...MILD_GAS, technique, sweeps: sweepsFor(technique) })),
  );
  // Without the sign the energy is 2.1 K lower.
  const ceilingFor = (technique: string) => (technique === "auto" ? 0.12 : /jsd-guide/.test(technique) ? 0.52 : 0.42);
  for (const { config, energy } of results)
    assertAgrees(energy, FREE_GAS.energy, ceilingFor(config.technique), config.technique);
});

test("the techniques that also serve the ASWF give its energy, which has no sign problem", async () => {
  const aswf = REFERENCES.find(({ settings }) => settings.wavefunction === "aswf");
  const techniques = ["naive", "grouping", "reflections", "shadow-average"];
  for (const result of await runAll(techniques.map((technique) => ({ ...aswf.settings, technique, sweeps: SWEEPS })))) {
    const { technique } = result.config;
    assertAgrees(result.energy, aswf.energy, technique === "grouping" ? 0.16 : 0.1, technique);
    assertAgrees(result.potential, aswf.potential, technique === "grouping" ? 0.27 : 0.06, technique);
  }
});

/** Samples with a deliberate bug: every weight is replaced by its sign, or by 1. */
function withWrongWeight(settings, sweeps: number, { keepSign }: { keepSign: boolean }) {
  const { kernel } = tunedKernel(settings);
  return estimateFrom(kernel, sweeps, () => {
    kernel.operations.sweep(1);
    const { weight } = kernelSample(kernel);
    kernel.block.fill(0);
    kernel.operations.measure(0, 1 / (keepSign ? Math.abs(weight) : weight));
  });
}

test("a weight without its sign gives an energy that is clearly wrong", () => {
  const gas = withWrongWeight({ ...MILD_GAS, technique: "naive" }, SWEEPS / 2, { keepSign: false });
  assertDiffers(gas.energy, FREE_GAS.energy, "gas");
  const liquid = withWrongWeight({ technique: "naive" }, SWEEPS, { keepSign: false });
  assertDiffers(liquid.energy, FSWF_14.energy, "liquid");
});

/** Estimates the weighted mean of ln |SD(R)| from a technique's own samples. */
function meanLogDeterminant(settings, sweeps: number) {
  const { kernel, tuning } = tunedKernel(settings);
  const count = sweeps / sweepsPerSample(tuning, kernel.layers.length);
  return estimateFrom(kernel, count, () => takeSamples(kernel, tuning, 1)).logDeterminant;
}

// An energy hardly depends on how R is distributed, and the free gas's does not at all. The mean of ln |SD(R)| does.
test("R has the distribution ψ² under every guide and domain, and not if the guide is left in the weight", () => {
  const exact = meanLogDeterminant({ ...FREE_GAS.settings, wavefunction: "jsd" }, SWEEPS);
  const guides = [1, 2, 3, 4].map((guideForm) => ({ technique: "jsd-guide", guideForm }));
  const others = ["auto", "r-domain", "gaussian-determinant,rs-domain"].map((technique) => ({ technique }));
  for (const settings of [...guides, ...others]) {
    const found = meanLogDeterminant(
      { ...MILD_GAS, ...settings },
      settings.technique.includes("rs-") ? 1.5 * SWEEPS : SWEEPS,
    );
    // A guide left in the weight adds 0.5.
    assertAgrees(found, exact, /guide|rs-domain/.test(settings.technique) ? 0.15 : 0.08, JSON.stringify(settings));
  }
  const wrong = withWrongWeight({ ...MILD_GAS, technique: "jsd-guide" }, SWEEPS, { keepSign: true }).logDeterminant;
  assertDiffers(wrong, exact);
});

// The weights of duet and quartet grow as exp(C d²) with the distance d of atoms 0 and 1, so no whole run of 14 atoms can
// test them. But the shadows' integral must be right at every R, and at small d it can be sampled.

/** Finds atoms' positions that are far from the nodes, and in which atoms 0 and 1 are near each other. */
function closePair() {
  const { kernel } = tunedKernel({ wavefunction: "jsd", technique: "naive", b: 1.6 });
  const model = createModel(kernel.calculation.settings);
  const candidates = range(5000, () => {
    kernel.operations.sweep(1);
    return { R: layersOf(kernel, model)[0], logDeterminant: logDeterminantOf(kernel, 0) };
  }).filter(({ R }) => distance(R[0], R[1], model.sides) < 1.7);
  return candidates.reduce((best, other) => (other.logDeterminant > best.logDeterminant ? other : best)).R;
}

/** Estimates Hψ/ψ at fixed positions of the atoms, by sweeping only the shadows. */
function energyAt(R, settings, groups: number) {
  const { kernel } = tunedKernel(settings);
  setLayers(
    kernel,
    createModel(kernel.calculation.settings),
    range(kernel.layers.length, () => R),
  );
  kernel.operations.measure(500, 1);
  return estimateFrom(kernel, groups, () => kernel.operations.measure(200, 1)).energy;
}

test("at one R, every way to sample the shadows gives the same Hψ/ψ: duet and quartet too", () => {
  const R = closePair();
  // Small cores let the two close shadows pass each other.
  const smallCores = { b: 0, c1: 0.0005 };
  const naive = energyAt(R, { ...smallCores, technique: "naive" }, 2000);
  for (const technique of ["auto", "duet", "quartet", "permutation-moves", "gaussian-determinant,rs-domain"]) {
    const groups = technique === "quartet" ? 600 : 200;
    const ceiling = technique === "auto" ? 0.16 : 0.45;
    assertAgrees(energyAt(R, { ...FREE_GAS.settings, technique }, groups), FREE_GAS.energy, ceiling, technique);
    assertAgrees(energyAt(R, { ...smallCores, technique }, groups), naive, ceiling, technique);
  }
});

test.run();
