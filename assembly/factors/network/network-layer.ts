// Defines the protocol that every layer of the network follows.
import { Description } from "../../host/description";
import { Particles } from "../../pairs/particles";
import { Signal } from "./signal";

/** These are the parts of the complex ln ψ that can be differentiated. */
export enum Part {
  /** This is ln |ψ|, the real part. */
  Modulus,
  /** This is the imaginary part, which is 0 without a twist. */
  Phase,
  /** This is ln |ψ| without the determinant's term, which leaves a function with no nodes. */
  Nodeless,
}

/**
 * A layer computes some signals y from earlier ones x, and may add a term to ln ψ. It also carries their derivatives:
 *
 * - The gradient comes from one pass backwards, in which each layer turns ∂ ln ψ/∂y into ∂ ln ψ/∂x.
 * - The Laplacian is a sum of one term for each layer, Σ (∂ ln ψ/∂y) (∂²y/∂x ∂x′) ∇x · ∇x′, where ∇ is by all of the
 *   atoms' coordinates. The gradients ∇x are passed forwards, four coordinates at a time so that they stay in the
 *   processor's cache, and each layer sums the products ∇x · ∇x′ that it needs.
 */
export abstract class NetworkLayer {
  protected readonly count: i32 = this.atoms.count;

  constructor(
    protected readonly description: Description,
    protected readonly atoms: Particles,
    private readonly signals: Signal[],
  ) {}

  /** Returns the signal that the layer's description gives a name. */
  protected signal(name: string): Signal {
    return this.signals[<i32>this.description.number(name)];
  }

  /** Prepares whatever follows from the weights alone. It is called at the start, and after the host has changed them. */
  readWeights(): void {}

  /** Computes the values of the outputs, and returns the layer's own term of ln |ψ|. */
  abstract evaluate(): f64;

  /** Adds to the adjoints of the inputs, for one part of ln ψ. Those of the outputs are complete. */
  abstract pullBack(part: Part): void;

  /** Clears the sums of ∇x · ∇x′, and prepares whatever else `pushTangents` needs. */
  beginTangents(): void {}

  /**
   * Computes the tangents of the outputs, and adds to the sums of ∇x · ∇x′. The four coordinates belong to the atoms
   * from 4 × `quad` on.
   */
  pushTangents(_quad: i32): void {}

  /** Returns the layer's term of the Laplacian of one part of ln ψ, after all tangents and that part's `pullBack`. */
  abstract laplacian(part: Part): f64;

  /** Adds ∂ ln |ψ|/∂w for each weight w to the description's `derivatives`, after the `pullBack` of the modulus. */
  addWeightDerivatives(): void {}
}
