// Accumulates the control variates that reduce the noise of a shadow wave function's energy.
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { Doubles, Vectors } from "../../math/memory";
import { Spline } from "../../pairs/radial-tables";

/**
 * These are two divergences by R, whose integrals vanish but whose noise follows the local energy's. With ψ = F φ, the
 * first is ∇ · (F² ∇(φ_L φ_R))/2, which trades the springs' Laplacian for their gradients. The second is ∇ · (F² φ_L
 * φ_R A), for the pair field A_i = Σ_j f(r_ij) (r_i − r_j).
 */
@final
export class ControlVariates extends Estimator {
  private readonly shadowControl: Doubles = this.description.column("ShadowControl");
  private readonly atomControl: Doubles = this.description.column("AtomControl");
  /** This is f(r), in Å⁻². */
  private readonly shape: Spline = this.description.array<Spline>("shape");
  /** This is a workspace for A. */
  private readonly field: Vectors = Vectors.create(this.sample.atoms.particles.count);

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const masses = atoms.masses;
    const energy = sample.energy;
    const scale = sample.scale * energy.diffusion;
    const field = this.field;
    const divergence = atoms.pairs().field(this.shape, atoms.cell.gridSteps, field);
    this.atomControl.add(
      0,
      sample.weight * energy.diffusion * (divergence + 2 * <f64>masses.dot(field, energy.derivatives.drift)),
    );
    for (let p = 0; p < sample.parts.length; p++) {
      const part = sample.parts[p];
      const left = part.left;
      const right = part.right;
      const laplacians = left.value * part.rightLaplacian + right.value * part.leftLaplacian;
      const alongField =
        left.value * <f64>masses.dot(field, right.gradient) + right.value * <f64>masses.dot(field, left.gradient);
      this.shadowControl.add(0, scale * (laplacians / 2 + <f64>masses.dot(left.gradient, right.gradient)));
      this.atomControl.add(0, scale * alongField);
    }
  }
}
