import { Spline } from "../cell/spline";
import { Doubles, Vectors } from "../math/memory";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/**
 * Two divergences by R, whose integrals vanish but whose noise follows the local energy's.
 * With ψ = F φ, the first is ∇ · (F² ∇(φ₁φ₂))/2, which trades the springs' Laplacian for their
 * gradients. The second is ∇ · (F² φ₁φ₂ A), for a pair field A.
 */
@final
export class ControlVariates extends Estimator {
  private readonly shadowControl: Doubles = this.description.column("ShadowControl");
  private readonly atomControl: Doubles = this.description.column("AtomControl");
  /** f, in Å⁻², and A_i = Σ_j f (r_i − r_j). */
  private readonly shape: Spline = this.description.array<Spline>("shape");
  private readonly field: Vectors = Vectors.create(this.sample.atoms.particles.count);

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const count = atoms.count;
    const energy = sample.energy;
    const scale = sample.factor * energy.diffusion;
    const field = this.field;
    const divergence = atoms.pairs().field(this.shape, atoms.cell.units, field);
    this.atomControl.add(
      0,
      sample.weight * energy.diffusion * (divergence + 2 * <f64>field.dot(energy.slopes.drift, count)),
    );
    for (let p = 0; p < sample.parts.length; p++) {
      const part = sample.parts[p];
      const left = part.left;
      const right = part.right;
      const springs = left.value * part.rightLaplacian + right.value * part.leftLaplacian;
      const along =
        left.value * <f64>field.dot(right.gradient, count) + right.value * <f64>field.dot(left.gradient, count);
      this.shadowControl.add(0, scale * (springs / 2 + <f64>left.gradient.dot(right.gradient, count)));
      this.atomControl.add(0, scale * along);
    }
  }
}
