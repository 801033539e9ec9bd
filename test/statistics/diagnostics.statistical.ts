// Tests how often a run of synthetic samples is called unreliable, both when nothing is wrong and when something is.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { calculationOf } from "../../src/config/calculation.js";
import { columnsOf } from "../../src/methods/sampler.js";
import { assessReliability } from "../../src/run/checks/reliability.js";
import { createRun } from "../../src/run/state.js";
import { offsetOf, rowWidth } from "../../src/statistics/columns.js";
import { hasSettled } from "../../src/statistics/diagnostics.js";
import { addSamples, createSeries } from "../../src/statistics/series.js";
import { mean, range } from "../../src/support/arrays.js";
import { createRandom } from "../helpers/random.js";
import { autoregressive } from "../helpers/series.js";
import { assertClose } from "../helpers/statistics.js";

const SAMPLES = 1000;
const PHI = 0.6;
/** The true standard error of one walker's mean. */
const ERROR = Math.sqrt((1 + PHI) / (1 - PHI) / SAMPLES);

/** Assesses `count` runs whose energies are correlated noise. Each sample gets a `shift` and a `weight`. */
function assessments(count: number, options = {}) {
  const {
    phi = PHI,
    shift = () => 0,
    weight = () => 1,
    wavefunction = "jsd",
    walkers = 4,
    samples = SAMPLES,
    imbalance = 0,
  } = options;
  const random = createRandom(1);
  const run = createRun({ wavefunction, walkers, technique: "naive" }, 1);
  const columns = columnsOf(calculationOf(run.config), run.plan);
  const row = new Float64Array(rowWidth(columns));
  const offsets = Object.fromEntries(columns.map(({ name }) => [name, offsetOf(columns, name)]));
  return range(count, () => {
    for (const walker of run.walkers) {
      walker.series = createSeries(columns);
      walker.cpuSeconds = 1;
      autoregressive(random, samples, phi).forEach((noise, index) => {
        const w = weight(random);
        const energy = noise + shift(walker.index, index);
        row[offsets.Samples] = 1;
        row[offsets.AtomMoves] = run.config.atoms;
        row[offsets.KineticDifference] = w * (noise + imbalance);
        row[offsets.Weight] = w;
        row[offsets.AbsoluteWeight] = Math.abs(w);
        row[offsets.Energy] = w * energy;
        row[offsets.WeightSquared] = w * w;
        row[offsets.WeightTimesEnergy] = w * w * energy;
        row[offsets.EnergySquared] = (w * energy) ** 2;
        addSamples(walker.series, row, 1);
      });
    }
    return assessReliability(run);
  });
}

/** Returns the fraction of the assessments that have a matching warning. */
const fractionWarned = (all, pattern: RegExp) =>
  mean(all.map(({ warnings }) => Number(warnings.some((text) => pattern.test(text)))));

test("a sound run is hardly ever doubted, and its autocorrelation time is found", () => {
  const all = assessments(300);
  assert.ok(fractionWarned(all, /./) <= 0.01);
  assertClose(mean(all.map(({ energy }) => energy.autocorrelation)), (1 + PHI) / (1 - PHI) / 2, 0.15);
});

test("64 short walkers are hardly ever doubted either", () => {
  assert.ok(fractionWarned(assessments(100, { walkers: 64, samples: 100 }), /./) <= 0.01);
});

const FAULTS = [
  [
    "a walker ten of its errors away",
    { shift: (walker) => (walker === 2 ? 10 * ERROR : 0) },
    /walkers disagree|no plateau|R̂/,
  ],
  [
    "a start that is 1.5 deviations off for a sixth of the run",
    { shift: (_, index) => 1.5 * Math.exp(-index / 150) },
    /drifts|no plateau/,
  ],
  ["an autocorrelation time as long as the run", { phi: 0.998 }, /no plateau.*longer/],
  [
    "one sample that outweighs the rest",
    { shift: (walker, index) => (walker + index === 0 ? 500 : 0) },
    /heavy tail|no plateau/,
  ],
  [
    "64 walkers, each stuck half a deviation off",
    { walkers: 64, samples: 200, shift: (walker) => (walker % 2) - 0.5 },
    /R̂ of the energy/,
  ],
  [
    "64 short walkers that share a start",
    { walkers: 64, samples: 100, shift: (_, index) => Math.exp(-index / 20) },
    /drifts/,
  ],
  ["two forms of the kinetic energy that differ by eight errors", { imbalance: 4 * ERROR }, /two forms of the kinetic/],
  [
    "a sign that turns a dozen times",
    { wavefunction: "fswf", weight: (random) => (random.uniform() < 0.003 ? -1 : 1) },
    /too rarely/,
  ],
  [
    "a sign of 0.02",
    { wavefunction: "fswf", weight: (random) => (random.uniform() < 0.51 ? 1 : -1) },
    /sign.*not resolved.*CPU time/,
  ],
] as const;

for (const [name, fault, message] of FAULTS) {
  test(`${name} is noticed nine times in ten`, () => {
    const noticed = fractionWarned(assessments(50, fault), message);
    assert.ok(noticed >= 0.9, `only ${noticed}`);
  });
}

test("the warm-up's rule lets a level trace pass, and holds a falling one back", () => {
  const random = createRandom(2);
  const passes = (trend) =>
    mean(range(200, () => Number(hasSettled([...autoregressive(random, 100, 0.3)].map((x, i) => x + trend(i))))));
  assert.ok(passes(() => 0) > 0.85);
  assert.ok(passes((i) => 30 * Math.exp(-i / 3)) > 0.8);
  assert.ok(passes((i) => 30 * Math.exp(-i / 50)) < 0.05);
});

test.run();
