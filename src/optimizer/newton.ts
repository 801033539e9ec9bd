// The optimiser's step. Near the present parameters the energy per atom is modelled as E + g·δx + δx·H δx, with the
// gradient g and the curvature H, which is half the Hessian. Newton's step δx = −H⁻¹g/2 goes to the minimum of that.
// Both g and H are noisy, so the step is regularised where noise rules it, scaled down when it overshoots, and held
// within a trust region.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import type { Estimate } from "../statistics/ratio.js";
import { clamp, range } from "../support/arrays.js";
import { exp, pow } from "../support/portable-math.js";
import type { Derivatives } from "./derivatives.js";

/**
 * This is added to the eigenvalues of each curvature or stiffness that is inverted, in K per atom, so that noise cannot
 * carry off a variable that hardly changes ψ. A step's curvature gets it twice: when it is regularised, and when it is
 * solved for the step.
 */
const DAMPING = 0.02;
/**
 * The trust region: the step in one subspace moves no variable farther than this. The steps in both subspaces move the
 * nodeless variables, so their sum can move those twice as far.
 */
const MAX_STEP = 0.15;
/**
 * The part of a change in ψ that the nodeless factors cannot undo is taken to be an excitation of this energy, in K.
 */
const RESIDUAL_EXCITATION = 40;
/**
 * A change in the nodeless factors is taken to excite ψ by at most this energy, in K, which is stiffness over overlap.
 */
const MAX_EXCITATION = 2000;
/**
 * Outside the nodeless factors, the curvature is RESIDUAL_EXCITATION × overlap + SMOOTHING × stiffness. The second term
 * keeps noise from making wiggles in the shadows' spline.
 */
const SMOOTHING = 0.004;
/** This is the default limit on the expected rise of the energy from the noise of one step, in K per atom. */
const MAX_NOISE_COST = 0.1;
/** A step is a share of Newton's full one. The share starts at `first`, and adapts between `min` and 1. */
const STEP_SCALE = { first: 0.7, min: 0.01 };
/** The matrices change slowly, so they are averaged over iterations. Each iteration keeps this share of the earlier weight. */
const MATRIX_MEMORY = 0.7;

/** Applies a function to the eigenvalues of a symmetric matrix. */
function mapEigenvalues(matrix: Matrix, f: (eigenvalue: number) => number): Matrix {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map(f)).mmul(eigenvectorMatrix.transpose());
}

function addToDiagonal(matrix: Matrix, value: number): Matrix {
  return Matrix.eye(matrix.rows).mul(value).add(matrix);
}

/** Restricts a quadratic form A to the directions that are the columns of D, which gives Dᵀ A D. */
function projectOnto(directions: Matrix, form: Matrix): Matrix {
  return directions.transpose().mmul(form).mmul(directions);
}

/**
 * Returns M^½ f(M^−½ A M^−½) M^½ for a matrix A and a metric M. In each mode of A v = λ M v, the result is f(λ) times the
 * metric. The metric is made positive and damped first.
 */
function mapGeneralizedEigenvalues(matrix: Matrix, metric: Matrix, f: (eigenvalue: number) => number): Matrix {
  const root = mapEigenvalues(metric, (value) => pow(Math.abs(value) + DAMPING, 0.5));
  const inverseRoot = mapEigenvalues(metric, (value) => pow(Math.abs(value) + DAMPING, -0.5));
  return projectOnto(root, mapEigenvalues(projectOnto(inverseRoot, matrix), f));
}

/**
 * Makes an overlap matrix positive, which signed weights and the noise of two sets of shadows can keep it from being. Each
 * mode counts by its absolute size, plus its stiffness over the highest `excitation` energy that it is taken to have, in K.
 */
function positiveOverlap(overlap: Matrix, stiffness: Matrix, excitation: number): Matrix {
  return mapGeneralizedEigenvalues(overlap, stiffness, (value) => Math.abs(value) + 1 / excitation);
}

/**
 * Raises the curvature in each mode in which noise alone would make a step that costs more than `maxCostPerMode`, in K
 * per atom. With the curvature h, a gradient's noise of variance σ² makes a step that costs σ²/4h on average.
 */
function regularizeByNoise(curvature: Matrix, gradientCovariance: Matrix, maxCostPerMode: number): Matrix {
  return mapGeneralizedEigenvalues(gradientCovariance, curvature, (value) =>
    Math.sqrt(1 + Math.abs(value) / (4 * maxCostPerMode)),
  );
}

/** Takes Newton's steps within one subspace of the variables, and adapts their length from one to the next. */
class SubspaceDescent {
  private stepScale: number = STEP_SCALE.first;
  private lastGradient?: Matrix;

  constructor(private readonly maxNoiseCost: number) {}

  /**
   * Returns a step in all variables. The columns of `directions` span the subspace, and `curvature` is in their basis. The
   * gradient and its covariance are in that of all variables.
   */
  step(directions: Matrix, curvature: Matrix, fullGradient: Matrix, gradientCovariance: Matrix): Matrix {
    const gradient = directions.transpose().mmul(fullGradient);
    const variableCount = gradientCovariance.rows;
    const ownCovariance = projectOnto(directions, gradientCovariance);
    const regularized = regularizeByNoise(curvature, ownCovariance, this.maxNoiseCost / variableCount);
    this.adaptStepScale(regularized, gradient);
    // This is Levenberg's way to bring a step into the trust region. More damping holds back the softest directions first.
    for (let damping = DAMPING; ; damping *= 2) {
      const step = directions.mmul(solve(addToDiagonal(regularized, damping), gradient)).mul(-this.stepScale / 2);
      if (!(step.clone().abs().max() > MAX_STEP)) return step;
    }
  }

  /**
   * Shortens the steps if the gradient has turned round, which means that the last one overshot, and otherwise lengthens
   * them. Noise alone makes successive gradients somewhat opposite, so the neutral cosine between them is −0.3 and not 0.
   */
  private adaptStepScale(curvature: Matrix, gradient: Matrix): void {
    const { lastGradient: last } = this;
    this.lastGradient = gradient;
    if (!last) return;
    const product = (a: Matrix, b: Matrix): number => a.dot(solve(addToDiagonal(curvature, DAMPING), b));
    const cosine = product(gradient, last) / (Math.sqrt(product(gradient, gradient) * product(last, last)) || 1);
    this.stepScale = clamp(this.stepScale * exp(0.4 * (cosine + 0.3)), STEP_SCALE.min, 1);
  }

  halveSteps(): void {
    this.stepScale = Math.max(this.stepScale / 2, STEP_SCALE.min);
  }
}

/** Matrices averaged over recent iterations, and the sum of their weights. The covariance is scaled to a weight of 1. */
type AveragedMatrices = Pick<Derivatives, "overlap" | "stiffness" | "gradientCovariance"> & { sampleWeight: number };

function updateAverage(latest: AveragedMatrices, earlier?: AveragedMatrices): AveragedMatrices {
  if (!earlier) return latest;
  const sampleWeight = MATRIX_MEMORY * earlier.sampleWeight + latest.sampleWeight;
  const average = (name: "overlap" | "stiffness" | "gradientCovariance"): Matrix =>
    Matrix.sub(latest[name], earlier[name])
      .mul(latest.sampleWeight / sampleWeight)
      .add(earlier[name]);
  return {
    overlap: average("overlap"),
    stiffness: average("stiffness"),
    gradientCovariance: average("gradientCovariance"),
    sampleWeight,
  };
}

/** Returns the unit vectors of the variables that are selected, as the columns of a matrix, or nothing if none is. */
function unitDirections(isSelected: readonly boolean[]): Matrix | undefined {
  const all = range(isSelected.length, (index) => index);
  const selected = all.filter((index) => isSelected[index]);
  return selected.length > 0 ? Matrix.eye(all.length).selection(all, selected) : undefined;
}

/**
 * Newton's method, as the sum of a step in each of two subspaces.
 *
 * The first is that of the atoms' nodeless factors. For such a factor e^f, E[ψ e^f] − E[ψ] ≈ 2 cov(f, E_loc) + (ħ²/2m)
 * ⟨|∇f|²⟩, so the stiffness is the curvature.
 *
 * The second is that of all other parameters: the shadows', and any that move nodes. The nodeless factors can undo most
 * of what these do to ψ, which leaves a long, flat valley. So each of their directions comes with the change in the
 * nodeless factors that undoes most of it. Its curvature is the overlap of what remains times an excitation energy, as
 * in stochastic reconfiguration.
 */
export class Newton {
  private readonly nodelessDescent: SubspaceDescent;
  private readonly otherDescent: SubspaceDescent;
  private averaged?: AveragedMatrices;

  /** `maxNoiseCost` limits the expected rise of the energy from the noise of one step, in K per atom. */
  constructor(maxNoiseCost: number = MAX_NOISE_COST) {
    this.nodelessDescent = new SubspaceDescent(maxNoiseCost);
    this.otherDescent = new SubspaceDescent(maxNoiseCost);
  }

  /**
   * Returns the next step in each variable. `slopes` is the gradient to descend. `sampleWeight` is the number of sweeps
   * or of samples behind the derivatives, in the same unit at every step. Derivatives that have overflowed give no
   * direction: the step is then 0, and they stay out of the averages.
   */
  step(derivatives: Derivatives, slopes: readonly Estimate[], sampleWeight: number): number[] {
    const matrices = [derivatives.overlap, derivatives.stiffness, derivatives.gradientCovariance];
    const inputs = [...slopes.map(({ mean }) => mean), ...matrices.flatMap((matrix) => matrix.to1DArray())];
    if (!inputs.every(Number.isFinite)) return slopes.map(() => 0);

    const latest = {
      ...derivatives,
      gradientCovariance: Matrix.mul(derivatives.gradientCovariance, sampleWeight),
      sampleWeight,
    };
    this.averaged = updateAverage(latest, this.averaged);
    const { overlap, stiffness } = this.averaged;
    const covariance = Matrix.div(this.averaged.gradientCovariance, sampleWeight);
    const gradient = Matrix.columnVector(slopes.map(({ mean }) => mean));
    const nodeless = unitDirections(derivatives.isNodeless);
    const others = unitDirections(derivatives.isNodeless.map((isNodeless) => !isNodeless));

    const step = Matrix.zeros(slopes.length, 1);
    if (nodeless) step.add(this.nodelessDescent.step(nodeless, projectOnto(nodeless, stiffness), gradient, covariance));
    if (others) {
      const valley = others.clone();
      if (nodeless) {
        // This takes from each direction its least-squares fit by the nodeless directions, with the overlap as the metric.
        const metric = positiveOverlap(
          projectOnto(nodeless, overlap),
          projectOnto(nodeless, stiffness),
          MAX_EXCITATION,
        );
        valley.sub(nodeless.mmul(solve(metric, nodeless.transpose().mmul(overlap).mmul(others))));
      }
      const residualOverlap = positiveOverlap(
        projectOnto(valley, overlap),
        projectOnto(others, stiffness),
        RESIDUAL_EXCITATION / SMOOTHING,
      );
      step.add(this.otherDescent.step(valley, residualOverlap.mul(RESIDUAL_EXCITATION), gradient, covariance));
    }
    return step.to1DArray();
  }

  /** Halves the coming steps. A search calls this after a step that has failed. */
  shorten(): void {
    this.nodelessDescent.halveSteps();
    this.otherDescent.halveSteps();
  }
}
