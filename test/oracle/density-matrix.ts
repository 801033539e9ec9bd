// States the variational estimators of the one-body density matrix n(d), and how n(k) and n(r) follow from its samples.
import { shadowJastrow, spring } from "./factors.js";
import { pairSum } from "./metropolis.js";
import type { Model } from "./model.js";
import { addUp, distance, dot, ORIGIN, plus, pointFrom, separation, squaredNorm, type Point } from "./points.js";
import type { RandomStream } from "./random-stream.js";
import { complexProduct, valueRatio, type ComplexNumber } from "./values.js";
import { atomFactorsValue, shadowDeterminantValue } from "./wave-function.js";

/** The kernel's coordinates are whole multiples of this share of a side. Separations are drawn on that grid. */
const GRID_STEP = 2 ** -16;

function onGrid(d: Point, sides: Point): Point {
  return pointFrom((axis) => Math.round(d[axis] / (sides[axis] * GRID_STEP)) * sides[axis] * GRID_STEP);
}

/** The density p(d) of the sampled separations. It mixes a Gaussian with the uniform density of the box. */
export class SeparationDensity {
  /** The Gaussian's variance along one axis, in Å². */
  readonly variance: number;

  constructor(
    private readonly model: Model,
    readonly gaussianShare: number,
  ) {
    const { density, dimensions } = model.system;
    this.variance = Math.min(density ** (-1 / dimensions) / 3.6, (2 * model.cutoff) / 9) ** 2;
  }

  /** Returns a normalised Gaussian of any variance at the minimum image of d, times the volume of the box. */
  gaussian(d: Point, variance: number): number {
    const { atoms, density, dimensions } = this.model.system;
    const height = atoms / density / (2 * Math.PI * variance) ** (dimensions / 2);
    return height * Math.exp(-(distance(d, ORIGIN, this.model.sides) ** 2) / (2 * variance));
  }

  /** Returns p(d) times the volume of the box. */
  at(d: Point): number {
    return this.gaussianShare * this.gaussian(d, this.variance) + 1 - this.gaussianShare;
  }

  draw(random: RandomStream): Point {
    const { sides, system } = this.model;
    const d =
      random.uniform() < this.gaussianShare
        ? onGrid(random.normal(this.variance), sides)
        : pointFrom((axis) => random.below(1 / GRID_STEP) * GRID_STEP * (axis < system.dimensions ? sides[axis] : 0));
    return separation(d, ORIGIN, sides);
  }
}

/** Samples of n(d). The integral of n(d) f(d) over the box, divided by its volume, is Σ value × f(d) / p(d) / norm. */
export interface DensityMatrixSamples {
  separations: SeparationDensity;
  terms: { d: Point; value: ComplexNumber }[];
  norm: number;
  /** The norm may be a sum of terms of either sign. This is Σ |term| / |Σ term|, by which it magnifies their errors. */
  cancellation: number;
  /** Each value has had exp(−d²/2σ²) subtracted as a control variate, with the variance σ² of p(d)'s Gaussian. */
  hasControl: boolean;
}

const VARIATIONAL_GAUSSIAN_SHARE = 1 / 4;

function scaled({ real, imaginary }: ComplexNumber, factor: number): ComplexNumber {
  return { real: factor * real, imaginary: factor * imaginary };
}

function complexSum(values: readonly ComplexNumber[]): ComplexNumber {
  return { real: addUp(values.map(({ real }) => real)), imaginary: addUp(values.map(({ imaginary }) => imaginary)) };
}

function modulus({ real, imaginary }: ComplexNumber): number {
  return Math.hypot(real, imaginary);
}

function control(separations: SeparationDensity, r: number): number {
  return Math.exp(-(r * r) / (2 * separations.variance));
}

/**
 * Returns 2f/(1 + |f|²), where f is the ratio of the atoms' factors when atom i is displaced by d. Its mean is that of f,
 * because R and the displaced R′ share the product ψ*(R) ψ(R′) in proportion to their probabilities.
 */
function displacedRatio(model: Model, R: readonly Point[], i: number, d: Point): ComplexNumber {
  const f = valueRatio(atomFactorsValue(model, R.with(i, plus(R[i], d))), atomFactorsValue(model, R));
  return scaled(f, 2 / (1 + modulus(f) ** 2));
}

/** Measures n(d) = ⟨ψ(R′)/ψ(R)⟩ at one configuration without shadows. Each drawn d is tried on every atom. */
export function sampleDisplacedAtoms(
  model: Model,
  R: readonly Point[],
  draws: number,
  random: RandomStream,
): DensityMatrixSamples {
  const separations = new SeparationDensity(model, VARIATIONAL_GAUSSIAN_SHARE);
  const terms = Array.from({ length: draws }, () => {
    const d = separations.draw(random);
    const { real, imaginary } = scaled(complexSum(R.map((_, i) => displacedRatio(model, R, i, d))), 1 / R.length);
    return { d, value: { real: real - control(separations, Math.hypot(...d)), imaginary } };
  });
  return { separations, terms, norm: draws, cancellation: 1, hasControl: true };
}

/** Returns ln |Γ| without the atoms' own factors, for a set of shadows whose first is a ghost and so is in no pair. */
export function logGhostWeight(model: Model, R: readonly Point[], S: readonly Point[]): number {
  return spring(model, R, S).log + shadowJastrow(model, S.slice(1)).log + shadowDeterminantValue(model, S).log;
}

/**
 * Measures n(d) at one configuration whose first shadow on the right is a ghost. The ghost is tried at several stretches
 * of its spring: its present one, and others that are drawn from the spring's Gaussian. Inserting it there, with its
 * pairs, gives the norm. Inserting it d farther on, and displacing its atom too, gives the term of d. The trials are
 * weighted as in Rosenbluth's method, by dividing by the sum of their determinants' moduli.
 */
export function sampleInsertedShadow(
  model: Model,
  { R, left, right }: Record<"R" | "left" | "right", readonly Point[]>,
  { draws, trials }: { draws: number; trials: number },
  random: RandomStream,
): DensityMatrixSamples {
  const separations = new SeparationDensity(model, VARIATIONAL_GAUSSIAN_SHARE);
  const displacements = Array.from({ length: draws }, () => separations.draw(random));
  const stretches = Array.from({ length: trials }, () => onGrid(random.normal(1 / (2 * model.C)), model.sides));
  const positions = stretches.map((stretch) => plus(R[0], stretch)).with(0, right[0]);

  // Dividing by the phase of the left side's determinant multiplies by its complex conjugate.
  const leftPhase = { ...shadowDeterminantValue(model, left), log: 0 };
  const determinantWith = (position: Point): ComplexNumber =>
    valueRatio(shadowDeterminantValue(model, right.with(0, position)), leftPhase);
  const rosenbluthSum = addUp(positions.map((position) => modulus(determinantWith(position))));
  const insertions = (d: Point): ComplexNumber[] =>
    positions.map((position) => {
      const target = plus(position, d);
      const pairs = Math.exp(-pairSum(model, model.uss, right, 0, target));
      return scaled(determinantWith(target), pairs / rosenbluthSum);
    });

  const undisplaced = complexSum(insertions(ORIGIN));
  const terms = displacements.map((d) => {
    const displaced = complexProduct(complexSum(insertions(d)), displacedRatio(model, R, 0, d));
    return { d, value: complexSum([displaced, scaled(undisplaced, -control(separations, Math.hypot(...d)))]) };
  });
  const cancellation = addUp(insertions(ORIGIN).map(modulus)) / Math.abs(undisplaced.real);
  return { separations, terms, norm: draws * undisplaced.real, cancellation, hasControl: true };
}

/** Returns the occupation of one spin's state k, n(k) = (N_spin / volume) ∫ n(d) e^(−ik·d) dd. */
export function occupation(model: Model, samples: DensityMatrixSamples, k: Point): number {
  const { separations, terms, norm, hasControl } = samples;
  const transforms = terms.map(
    ({ d, value }) => (value.real * Math.cos(dot(k, d)) + value.imaginary * Math.sin(dot(k, d))) / separations.at(d),
  );
  const { variance } = separations;
  const ofControl = Math.exp((-squaredNorm(k) * variance) / 2) / separations.gaussian(ORIGIN, variance);
  const atomsPerSpin = model.system.atoms / Math.max(model.spins.length, 1);
  return atomsPerSpin * (addUp(transforms) / norm + (hasControl ? ofControl : 0));
}

/** Returns the mean of n(d) over the separations whose length lies between two radii, in Å. */
export function densityMatrixBetween(
  model: Model,
  samples: DensityMatrixSamples,
  inner: number,
  outer: number,
): number {
  const { separations, terms, norm, hasControl } = samples;
  const { atoms, density, dimensions } = model.system;
  const volumeWithin = (r: number): number => (dimensions === 2 ? Math.PI * r ** 2 : (4 * Math.PI * r ** 3) / 3);
  const shellVolume = volumeWithin(outer) - volumeWithin(inner);
  const inShell = terms.filter(({ d }) => Math.hypot(...d) >= inner && Math.hypot(...d) < outer);
  const sampled = addUp(inShell.map(({ d, value }) => value.real / separations.at(d))) / norm;
  const step = (outer - inner) / 200;
  let ofControl = 0;
  for (let r = inner + step / 2; hasControl && r < outer; r += step)
    ofControl += control(separations, r) * (volumeWithin(r + step / 2) - volumeWithin(r - step / 2));
  return ((sampled * atoms) / density + ofControl) / shellVolume;
}
