import { Particles } from "../cell/particles";
import { Proposals } from "../cell/proposals";
import { Description } from "../host/description";
import { Complex } from "../math/complex";
import { Doubles } from "../math/memory";
import { Derivatives } from "./derivatives";

/**
 * One factor f of the wave function Γ(R, S): a function of one layer's particles, or a link between two layers.
 * The chain is drawn from |f|, unless a factor says otherwise. The bodies here are those of a constant.
 */
export abstract class Factor {
  /** The sign of f, and the last proposal's ratio if that can be negative. */
  sign: f32 = 1;
  ratio: f32 = 1;
  /** f can pass through zero. */
  hasNodes: bool = false;
  /** No ratio depends on another move, so `beginSweep` takes them all from the thresholds, and nothing more is asked. */
  isSeparable: bool = false;
  /** Its ratio costs more than all others, and may be left unasked for a particle whose move they rule out. */
  isDear: bool = false;
  /** The entries of all its parameters. */
  parameterCount: i32 = 0;

  /** `particles` is the layer that it belongs to. A link's other end is the atoms. */
  constructor(
    protected readonly description: Description,
    protected readonly particles: Particles,
    protected readonly atoms: Particles,
  ) {
    const parameters = description.find("parameters");
    for (let k = 1; parameters && k < parameters.length; k += 2) this.parameterCount += parameters.at(k).length;
    description.built = changetype<usize>(this);
  }

  /** The entries of the parameter of this name. */
  protected parameter(name: string): Doubles {
    return this.description.get("parameters").array<Doubles>(name);
  }

  /** A layer is about to be swept. `logRatio` is then asked once for each of its particles, in their order. */
  beginSweep(_proposals: Proposals): void {}

  /** By how much `logValue` would rise if particle i went to its target. */
  logRatio(_i: i32, _proposals: Proposals): f32 {
    return 0;
  }

  /** The `Complex` phase of the ratio that was last asked about. */
  ratioPhase(_i: i32, _proposals: Proposals): v128 {
    return Complex.of(copysign<f32>(1, this.ratio), 0);
  }

  /** If its first particle is a ghost, of which it takes no notice: by how much ln f would rise with that at a position. */
  logInsertion(_position: v128): f32 {
    return 0;
  }

  /** Particle i has just gone to the target that was last asked about. */
  accept(_i: i32, _proposals: Proposals): void {}

  /** Two like-spin particles have just exchanged their positions. */
  exchange(_i: i32, _j: i32): void {
    this.recompute();
  }

  /** Computes every cache from the positions alone. */
  recompute(): void {}

  /**
   * The same, but only for what its sign and derivatives need, and returns `logValue`. It is for a move of all atoms at
   * once, whose pairs are up to date.
   */
  evaluate(): f64 {
    this.recompute();
    return this.logValue();
  }

  /** ln of the factor that the chain is drawn with. */
  abstract logValue(): f64;

  /** f/|f| as a `Complex`, but for a phase that depends on the atoms alone. */
  phase(): v128 {
    return Complex.of(this.sign, 0);
  }

  /**
   * Adds weight × ∇f/f and weight × ∇²f/f by the atoms, in Å⁻¹ and Å⁻², and returns the weight. A factor that is
   * drawn from something other than |f| first multiplies the weight by f over that.
   */
  addGradientAndLaplacian(_into: Derivatives, weight: f64): f64 {
    return weight;
  }

  /** Adds weight × ∂ ln |f| / ∂p for each entry of its parameters, in their order. */
  addParameterDerivatives(_into: Doubles, _weight: f64): void {}
}
