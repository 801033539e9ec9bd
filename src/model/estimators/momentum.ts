// The one-body density matrix n(r), the momentum distribution n(k) and the condensate.
import { meanSpacing, shortestSide, sidesOf, surfaceOf } from "../../physics/box.js";
import { diffusionOf, hasPath, hasShadows, isFermionic, spinCounts, type System } from "../../physics/helium.js";
import { twistOf } from "../../physics/twists.js";
import { isPositive, shellsWithin, squaredLength, waveVector, type Wave } from "../../physics/waves.js";
import { linearCombination } from "../../statistics/combination.js";
import { curveOf, isResolved, meansOf, type Curve } from "../../statistics/curves.js";
import { chainsOf, unbounded, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import type { Series } from "../../statistics/series.js";
import { clamp, mean, range, sum } from "../../support/arrays.js";
import { exp, pow, square } from "../../support/portable-math.js";
import type { Fields } from "../description.js";
import type { EstimatorDefinition } from "./estimator.js";
import { describeShells, joinedShells, waveNumbersOf } from "./shells.js";

/** Over the mean spacing. Beyond it lies about 1% of the liquid's kinetic energy. */
const LARGEST_WAVE_NUMBER = 18;
/** So many shells stay as they are, and those beyond are joined in so many steps of k. */
const SHELLS = { single: 200, joined: 100 };
/** In Å. */
const BIN_WIDTH = 0.2;
/** The weight of a closed path, and the Gaussian's share of p(d). With them its ends are closed, near and far about as often. */
export const OPEN_PATH = { closed: 0.04, share: 0.12 };

/** The occupation of a state of one spin, by shells of k in Å⁻¹, each of so many `states`. */
export interface MomentumDistribution extends Curve {
  k: number[];
  states: number[];
  /** Σ n(k) over these states and the spins, and Σ n(k) ħ²k²/2m per atom, in K. */
  atoms: Estimate;
  kinetic: Estimate;
}

/** n(r), averaged over directions, at the bins' centres in Å. n(0) is 1. */
export interface DensityMatrix extends Curve {
  r: number[];
}

type Results = { nk: MomentumDistribution; obdm: DensityMatrix; condensate?: Estimate };

/** About that of n(r)'s own fall, in Å, and narrow enough to end within the box. */
function gaussianWidth(system: System): number {
  return Math.min(meanSpacing(system) / 3.6, shortestSide(system) / 9);
}

/** For the kernel's `Separations`. */
export function separationsOf(system: System): Fields {
  return {
    share: hasPath(system) ? OPEN_PATH.share : 1 / 4,
    variance: square(gaussianWidth(system)),
    volume: system.atoms / system.density,
  };
}

/** Without a twist n(d) is real, and one of each ±k stands for both. */
function shellsOf(system: System): Wave[][] {
  const [largest, twist] = [LARGEST_WAVE_NUMBER / meanSpacing(system), twistOf(system)];
  const shells = shellsWithin(largest, sidesOf(system), twist).map(({ squared, waves }, index) => ({
    squared,
    waves: twist || index === 0 ? waves : waves.filter(isPositive),
  }));
  const beyond = joinedShells(shells.slice(SHELLS.single), largest, SHELLS.joined);
  return [...shells.slice(0, SHELLS.single).map(({ waves }) => waves), ...beyond];
}

function binsOf(system: System): { bins: number; binWidth: number } {
  const bins = clamp(Math.round(shortestSide(system) / 2 / BIN_WIDTH), 8, 100);
  return { bins, binWidth: shortestSide(system) / 2 / bins };
}

/** The Gaussian that the variational estimator has taken from n(r), and its transform over the volume. */
function controlOf(system: System): { ofR: (r: number) => number; ofSquaredK: (squared: number) => number } {
  const [variance, factor] = [square(gaussianWidth(system)), hasPath(system) ? 0 : 1];
  const height = (factor * pow(2 * Math.PI * variance, system.dimensions / 2) * system.density) / system.atoms;
  return {
    ofR: (r) => factor * exp(-square(r) / (2 * variance)),
    ofSquaredK: (squared) => height * exp((-squared * variance) / 2),
  };
}

function densityMatrix(series: readonly Series[], system: System): DensityMatrix {
  const { bins, binWidth } = binsOf(system);
  const radii = range(bins, (bin) => range(16, (point) => binWidth * (bin + (point + 0.5) / 16)));
  const integral = (bin: number, f: (r: number) => number): number =>
    (binWidth * mean(radii[bin].map((r) => surfaceOf(system, r) * f(r))) * system.density) / system.atoms;
  const shares = range(bins, (bin) => integral(bin, () => 1));
  const points = meansOf(
    series,
    "nk.weight",
    shares.map((norm, bin) => ({ entries: [["obdm", bin]], norm })),
  ).map(({ mean: rest, error }, bin) => ({ mean: rest + integral(bin, controlOf(system).ofR) / shares[bin], error }));
  return { r: radii.map(mean), ...curveOf(points) };
}

function results(series: readonly Series[], system: System): Results {
  const [shells, sides, twist] = [shellsOf(system), sidesOf(system), twistOf(system)];
  const squares = shells.map((waves) => waves.map((wave) => squaredLength(waveVector(wave, sides, twist))));
  const states = shells.map((waves, shell) => (twist || shell === 0 ? 1 : 2) * waves.length);
  // Each state's share of the atoms is the measured part and the control's.
  const known = squares.map((own) => mean(own.map(controlOf(system).ofSquaredK)));
  const chains = shells.map((_, shell) => chainsOf(series, ["nk", shell], "nk.weight"));
  const bounded = isResolved(series, "nk.weight") ? (value: Estimate): Estimate => value : unbounded;
  const total = (terms: [shell: number, factor: number][]): Estimate =>
    bounded(
      estimate(
        linearCombination(
          terms.map(([shell]) => chains[shell]),
          terms.map(([shell, factor]) => factor / shells[shell].length),
          sum(terms.map(([shell, factor]) => factor * known[shell])),
        ),
      ),
    );
  const perSpin = system.atoms / Math.max(spinCounts(system).length, 1);
  const nk = {
    k: waveNumbersOf(shells, system, twist),
    states,
    ...curveOf(shells.map((_, shell) => total([[shell, perSpin]]))),
    atoms: total(states.map((count, shell) => [shell, count * system.atoms])),
    kinetic: total(states.map((count, shell) => [shell, count * diffusionOf(system) * mean(squares[shell])])),
  };
  return { nk, obdm: densityMatrix(series, system), ...(!isFermionic(system) && { condensate: total([[0, 1]]) }) };
}

function momentumEstimator(own: (system: System) => Fields): Omit<EstimatorDefinition<Results, "nk">, "kind"> {
  return {
    name: "nk",
    columns: (system) => [
      { name: "nk.weight", power: 1 },
      { name: "nk", power: 1, labels: shellsOf(system).map((_, shell) => shell) },
      { name: "obdm", power: 1, labels: range(binsOf(system).bins, (bin) => bin) },
    ],
    describe: (system) => ({
      separations: separationsOf(system),
      ...binsOf(system),
      ...describeShells(shellsOf(system)),
      ...own(system),
    }),
    denominators: () => ({ "n(k)": "nk.weight" }),
    results,
  };
}

function displacements(system: System): Fields {
  // With backflow each is far dearer.
  return { draws: system.backflow ? 4 : 16, sharpness: 1 / square(gaussianWidth(system)) };
}

export const displacedAtoms: EstimatorDefinition<Results, "nk"> = {
  kind: "DisplacedAtoms",
  when: (system) => !hasPath(system) && !hasShadows(system),
  sweepsApart: 16,
  ...momentumEstimator(displacements),
};

export const insertedShadow: EstimatorDefinition<Results, "nk"> = {
  kind: "InsertedShadow",
  when: (system) => !hasPath(system) && hasShadows(system),
  sweepsApart: 4,
  ...momentumEstimator((system) => ({ ...displacements(system), stretch: 1 / Math.sqrt(2 * (system.C ?? 1)) })),
};

export const openPath: EstimatorDefinition<Results, "nk"> = {
  kind: "OpenPath",
  when: hasPath,
  ...momentumEstimator(() => ({ closed: OPEN_PATH.closed })),
};
