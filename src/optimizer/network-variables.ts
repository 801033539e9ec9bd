// Chooses the variables in which a network's optimiser measures the length of a step.
//
// Where the samples leave a step open, the optimiser takes the shortest. In the weights themselves that would be a rough
// change of a spline, and one that a single rare pair can dent deep inside the atoms' core. In these variables it is a smooth
// change, which is constant inside the core.
import { wellOf } from "../system/potentials/well.js";
import { isFermionic, potentialOf, type System } from "../system/system.js";
import {
  knotDistance,
  knotSpacing,
  SPLINE_COEFFICIENTS,
  weightBlocks,
  type WeightBlock,
} from "../wavefunctions/network/layout.js";

/** A spline's variable moves its own coefficient, and each one further in by this share of the last. */
const SMOOTHING = 0.7;
/** The core ends at this share of the position of the potential's well. For helium that is 1.75 Å, which almost no pair reaches. */
const CORE_SHARE = 0.59;
/** A variable moves the weights of each kind by this much. ψ depends less on the others than on the levels' splines. */
const SCALES: Record<WeightBlock["kind"], number> = { triangles: 2, level: 1, perceptron: 1.5 };

/** The weights change by K times the change of the variables. The matrix K is given by a recursion over the weights. */
export class NetworkVariables {
  /** Weight p changes by `scales[p]` times its own variable, plus `couplings[p]` times the change of weight `nextKnot[p]`. */
  private readonly scales: number[] = [];
  private readonly couplings: number[] = [];
  private readonly nextKnot: number[] = [];

  constructor(system: System, reaches: readonly number[]) {
    const core = CORE_SHARE * (wellOf(potentialOf(system).value)?.position ?? 0);
    for (const block of weightBlocks(reaches, isFermionic(system))) {
      for (let index = 0; index < block.count; index++) {
        if (block.kind === "perceptron") {
          this.addWeight(SCALES.perceptron, 0, 0);
          continue;
        }
        const coefficient = Math.floor(index / block.functions) % SPLINE_COEFFICIENTS;
        const isInCore = knotDistance(knotSpacing(block.reach, SPLINE_COEFFICIENTS), coefficient - 1) < core;
        if (coefficient === SPLINE_COEFFICIENTS - 1) this.addWeight(SCALES[block.kind], 0, 0);
        else this.addWeight(isInCore ? 0 : SCALES[block.kind], isInCore ? 1 : SMOOTHING, block.functions);
      }
    }
  }

  private addWeight(scale: number, coupling: number, placesToNextKnot: number): void {
    this.nextKnot.push(this.scales.length + placesToNextKnot);
    this.scales.push(scale);
    this.couplings.push(coupling);
  }

  /** Turns derivatives by the weights into derivatives by the variables. That is the product with Kᵀ. */
  derivativesFrom(byWeights: Float32Array): Float64Array {
    const { scales, couplings, nextKnot } = this;
    const sums = new Float64Array(byWeights);
    for (let p = 0; p < sums.length; p++) {
      sums[nextKnot[p]] += couplings[p] * sums[p];
      sums[p] *= scales[p];
    }
    return sums;
  }

  /** Turns a change of the variables into the change of the weights. That is the product with K. */
  weightChangeFrom(ofVariables: Float64Array): Float64Array {
    const { scales, couplings, nextKnot } = this;
    const change = new Float64Array(ofVariables.length);
    for (let p = change.length - 1; p >= 0; p--)
      change[p] = scales[p] * ofVariables[p] + couplings[p] * change[nextKnot[p]];
    return change;
  }
}
