// The step of a search.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import type { Estimate } from "../../statistics/ratio.js";
import { clamp, range } from "../../support/arrays.js";
import { exp, pow } from "../../support/portable-math.js";
import type { Derivatives } from "./derivatives.js";

/** In K per atom. It is added to every curvature, so that noise cannot carry off what hardly changes ψ. */
const DAMPING = 0.02;
/** The trust region: the longest step of any variable. */
const LONGEST_STEP = 0.15;
/** In K: the energy of the excitations that the shadows make and the atoms' own factors cannot; and of the stiffest of these. */
const SHADOW_EXCITATION = 40;
const STIFFEST_EXCITATION = 2000;
/** The share of the shadows' stiffness that counts as curvature. It keeps their noise from making wiggles. */
const SMOOTHING = 0.004;
/** In K per atom: the most that the noise of one step may cost, unless a search asks for less. */
const MOST_NOISE_COST = 0.1;
/** The shares of a full step: at first, and at the least. */
const FIRST_BOLDNESS = 0.7;
const LEAST_BOLDNESS = 0.01;
/** The matrices change slowly, and are pooled. So much of the pool is kept at each iteration. */
const MEMORY = 0.7;

/** A symmetric matrix with a function applied to its eigenvalues. */
function spectral(matrix: Matrix, f: (eigenvalue: number) => number): Matrix {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map(f)).mmul(eigenvectorMatrix.transpose());
}

function damped(matrix: Matrix, damping: number): Matrix {
  return Matrix.eye(matrix.rows).mul(damping).add(matrix);
}

/** Applies a function to the eigenvalues that a matrix has in units of a positive one. */
function relativeTo(unit: Matrix, matrix: Matrix, f: (eigenvalue: number) => number): Matrix {
  const [root, inverseRoot] = [0.5, -0.5].map((power) =>
    spectral(unit, (value) => pow(Math.abs(value) + DAMPING, power)),
  );
  return within(root, spectral(within(inverseRoot, matrix), f));
}

/** A quadratic form along some directions. */
function within(directions: Matrix, form: Matrix): Matrix {
  return directions.transpose().mmul(form).mmul(directions);
}

/**
 * Signed weights and two shadows can make an overlap indefinite. So each mode counts by its size, and as no less than
 * its stiffness over an energy.
 */
function positive(overlap: Matrix, stiffness: Matrix, energy: number): Matrix {
  return relativeTo(stiffness, overlap, (value) => Math.abs(value) + 1 / energy);
}

/** The curvature, raised in each mode where noise alone would make a step that costs more than `heat`. */
function cooled(curvature: Matrix, noise: Matrix, heat: number): Matrix {
  return relativeTo(curvature, noise, (value) => Math.sqrt(1 + Math.abs(value) / (4 * heat)));
}

/** The steps of one layer's variables, towards the minimum of g·δx + δx·H δx. */
class Descent {
  private boldness: number = FIRST_BOLDNESS;
  private last?: Matrix;

  constructor(private readonly noiseCost: number) {}

  /** `directions` are the changes in all variables that go with a step in each of its own. */
  step(directions: Matrix, curvature: Matrix, slopes: Matrix, noise: Matrix): Matrix {
    const gradient = directions.transpose().mmul(slopes);
    const restrained = cooled(curvature, within(directions, noise), this.noiseCost / noise.rows);
    this.adapt(restrained, gradient);
    // Levenberg's way to shorten a step: it holds back the softest directions first.
    for (let damping = DAMPING; ; damping *= 2) {
      const step = directions.mmul(solve(damped(restrained, damping), gradient)).mul(-this.boldness / 2);
      if (!(step.clone().abs().max() > LONGEST_STEP)) return step;
    }
  }

  /** A gradient that turns round has overshot, and asks for shorter steps. Noise alone turns it a little. */
  private adapt(curvature: Matrix, gradient: Matrix): void {
    const { last } = this;
    this.last = gradient;
    if (!last) return;
    const product = (a: Matrix, b: Matrix): number => a.dot(solve(damped(curvature, DAMPING), b));
    const cosine = product(gradient, last) / (Math.sqrt(product(gradient, gradient) * product(last, last)) || 1);
    this.boldness = clamp(this.boldness * exp(0.4 * (cosine + 0.3)), LEAST_BOLDNESS, 1);
  }

  shorten(): void {
    this.boldness = Math.max(this.boldness / 2, LEAST_BOLDNESS);
  }
}

/** The matrices of recent iterations, with the noise of one sweep. */
type Pool = Pick<Derivatives, "overlap" | "stiffness" | "noise"> & { sweeps: number };

function pooled(latest: Pool, earlier?: Pool): Pool {
  if (!earlier) return latest;
  const sweeps = MEMORY * earlier.sweeps + latest.sweeps;
  const [overlap, stiffness, noise] = (["overlap", "stiffness", "noise"] as const).map((name) =>
    Matrix.sub(latest[name], earlier[name])
      .mul(latest.sweeps / sweeps)
      .add(earlier[name]),
  );
  return { overlap, stiffness, noise, sweeps };
}

/**
 * Newton's method. For a factor of the atoms, E[ψ e^f] − E[ψ] ≈ 2 cov(f, E_loc) + (ħ²/2m) ⟨|∇f|²⟩, so the stiffness
 * is the curvature. Most of what the shadows' parameters do to ψ, the atoms' can undo, and that leaves a long, flat
 * valley. So each step of the shadows comes with the step of the atoms that undoes most of it, and its curvature is
 * the overlap of what remains times an excitation energy, as in stochastic reconfiguration.
 */
export class Newton {
  private readonly ofAtoms: Descent;
  private readonly ofShadows: Descent;
  private pool?: Pool;

  constructor(noiseCost: number = MOST_NOISE_COST) {
    this.ofAtoms = new Descent(noiseCost);
    this.ofShadows = new Descent(noiseCost);
  }

  /** The next step in each variable, down the given slopes. `sweeps` is how many the derivatives took. */
  step(derivatives: Derivatives, slopes: readonly Estimate[], sweeps: number): number[] {
    this.pool = pooled({ ...derivatives, noise: Matrix.mul(derivatives.noise, sweeps), sweeps }, this.pool);
    const { overlap, stiffness } = this.pool;
    const noise = Matrix.div(this.pool.noise, sweeps);
    const gradient = Matrix.columnVector(slopes.map(({ mean }) => mean));
    const all = range(slopes.length, (index) => index);
    const [atoms, shadows] = [true, false].map((wanted) => {
      const own = all.filter((index) => derivatives.isOfAtoms[index] === wanted);
      return own.length > 0 ? Matrix.eye(all.length).selection(all, own) : undefined;
    });
    const step = Matrix.zeros(slopes.length, 1);
    if (atoms) step.add(this.ofAtoms.step(atoms, within(atoms, stiffness), gradient, noise));
    if (shadows) {
      const valley = shadows.clone();
      if (atoms) {
        const metric = positive(within(atoms, overlap), within(atoms, stiffness), STIFFEST_EXCITATION);
        valley.sub(atoms.mmul(solve(metric, atoms.transpose().mmul(overlap).mmul(shadows))));
      }
      const remainder = positive(within(valley, overlap), within(shadows, stiffness), SHADOW_EXCITATION / SMOOTHING);
      step.add(this.ofShadows.step(valley, remainder.mul(SHADOW_EXCITATION), gradient, noise));
    }
    return step.to1DArray();
  }

  /** After a step that has failed. */
  shorten(): void {
    this.ofAtoms.shorten();
    this.ofShadows.shorten();
  }
}
