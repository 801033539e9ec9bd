// The step of a search.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { linearCombination } from "../../statistics/combination.js";
import { ratioOf, type Chain } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { clamp, range, sum } from "../../support/arrays.js";
import type { Derivatives } from "./derivatives.js";

/** Imaginary time per step, in K⁻¹. Steps are stable below 2 over the hard core's excitation energy of some 100 K. */
const LONGEST_TIME_STEP = 0.012;
const SHORTEST_TIME_STEP = 1e-4;
/** Added to the overlap's eigenvalues, so that noise cannot carry off a parameter that hardly changes ψ. */
const SHIFT = 0.005;
/** The trust region, along each of the overlap's axes: the longest step in its metric, √(δx S δx), and in ln p. */
const TRUST_RADIUS = 0.08;
const LONGEST_STEP = 0.15;
/** The overlap is noisier than the gradient and changes more slowly, so it is pooled over this many iterations. */
const MEMORY = 5;

interface Axis {
  direction: number[];
  eigenvalue: number;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((value, index) => value * b[index]));
}

/** With two shadows, noise can make S indefinite. So each eigenvalue counts by its size, raised by its own error. */
function principalAxes(overlap: Chain[][][]): Axis[] {
  const matrix = new Matrix(overlap.map((row) => row.map(ratioOf)));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return range(overlap.length, (k) => {
    const direction = eigenvectorMatrix.getColumn(k);
    const factors = direction.flatMap((first) => direction.map((second) => first * second));
    const { mean, error } = estimate(linearCombination(overlap.flat(), factors));
    return { direction, eigenvalue: Math.hypot(mean, error) + SHIFT };
  });
}

/** Stochastic reconfiguration: δx = −τ S⁻¹ ∇E / 2, a step τ of imaginary time projected on the parameters. */
export class Reconfiguration {
  private timeStep: number = LONGEST_TIME_STEP;
  private recent: Derivatives[] = [];

  /** The next step in each ln p. */
  step(derivatives: Derivatives): number[] {
    const last = this.recent.at(-1);
    this.recent = [...this.recent, derivatives].slice(-MEMORY);
    const axes = principalAxes(
      derivatives.overlap.map((row, p) => row.map((_, q) => this.recent.flatMap(({ overlap }) => overlap[p][q]))),
    );
    /** −∇E along the axes, in units in which S is 1. */
    const forceOf = ({ gradient }: Derivatives): number[] => {
      const slopes = gradient.map(({ mean }) => mean);
      return axes.map(({ direction, eigenvalue }) => -dot(direction, slopes) / Math.sqrt(eigenvalue));
    };
    const force = forceOf(derivatives);
    if (last) this.adapt(force, forceOf(last));

    const lengths = axes.map(({ eigenvalue }, k) => {
      const trusted = clamp((this.timeStep * force[k]) / 2, -TRUST_RADIUS, TRUST_RADIUS);
      return clamp(trusted / Math.sqrt(eigenvalue), -LONGEST_STEP, LONGEST_STEP);
    });
    return force.map((_, p) => sum(axes.map(({ direction }, k) => lengths[k] * direction[p])));
  }

  /** A force that turns round has overshot, and asks for shorter steps. Noise alone turns it a little. */
  private adapt(force: readonly number[], last: readonly number[]): void {
    const cosine = dot(force, last) / (Math.hypot(...force) * Math.hypot(...last) || 1);
    this.timeStep = clamp(this.timeStep * Math.exp(0.4 * (cosine + 0.3)), SHORTEST_TIME_STEP, LONGEST_TIME_STEP);
  }
}
