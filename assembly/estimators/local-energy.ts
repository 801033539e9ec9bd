import { PairTable } from "../cell/pair-table";
import { Spline } from "../cell/spline";
import { Layer } from "../chain/layer";
import { Slopes } from "../chain/slopes";
import { Derivatives } from "../factors/derivatives";
import { Description } from "../host/description";
import { Part } from "./part";

/** H applied to ψ = F(R) φ(R), where F is the atoms' own factors and φ the integral over the shadows. */
@final
export class LocalEnergy {
  private readonly count: i32 = this.atoms.particles.count;
  /** ħ²/2m per atom, in K Å², and the potential with its tail, in K and K per atom. */
  readonly diffusion: f64 = this.hamiltonian.at(0).number("diffusion") / this.count;
  private readonly potential: Spline = this.hamiltonian.at(1).array<Spline>("potential");
  private readonly tail: f64 = this.hamiltonian.at(1).number("tail");
  private readonly pairs: PairTable = this.atoms.particles.pairs();
  readonly slopes: Slopes = this.atoms.slopes();
  /** V, and Re H F / F, in K per atom. */
  potentialEnergy: f64 = 0;
  ownEnergy: f64 = 0;

  constructor(
    private readonly hamiltonian: Description,
    private readonly atoms: Layer,
    private readonly hasShadows: bool,
  ) {
    if (hamiltonian.length != 2) throw new Error("The Hamiltonian needs one kinetic energy and one pair potential.");
  }

  compute(): void {
    this.pairs.update();
    this.slopes.compute(true);
    this.fromSlopes();
  }

  /** The rest of `compute`, where the pairs and the slopes are up to date. */
  @inline fromSlopes(): void {
    this.potentialEnergy = this.pairs.sum(this.potential) / this.count + this.tail;
    this.ownEnergy = this.potentialEnergy - this.diffusion * this.slopes.laplacian;
  }

  @inline applyTo(part: Part): void {
    const left = part.left;
    const right = part.right;
    part.leftLaplacian = left.laplacian;
    part.rightLaplacian = right.laplacian;
    if (this.hasShadows) {
      part.leftLaplacian += 2 * <f64>this.slopes.drift.dot(left.gradient, this.count);
      part.rightLaplacian += 2 * <f64>this.slopes.drift.dot(right.gradient, this.count);
    }
    part.onLeft = left.value * this.ownEnergy - this.diffusion * part.leftLaplacian;
    part.onRight = right.value * this.ownEnergy - this.diffusion * part.rightLaplacian;
  }

  /** Im H ψ / F with one side's φ, which is there if the atoms' determinant is twisted. */
  @inline imaginary(side: Derivatives): f64 {
    const phaseGradient = this.slopes.D.phaseGradient;
    if (!phaseGradient) return 0;
    const ofJ = <f64>phaseGradient.dot(this.slopes.J.gradient, this.count);
    return -2 * this.diffusion * (side.value * ofJ + phaseGradient.dot(side.gradient, this.count));
  }
}
