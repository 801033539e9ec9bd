// The sums behind an optimiser's Hessian.
import { Points } from "../cell/points";
import { Layer } from "../chain/layer";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** The side of a shake's cube, in Å: far below the scale of any factor, and far above the grid's. */
const SHAKE = 0.03;

/**
 * Σ_i ∇_i O_p · ∇_i O_q over a layer's particles, with O_p = ∂ ln |Γ| / ∂p: the lower triangles, for the atoms'
 * parameters and for the shadows'. It is the mean of δO_p δO_q over small random shakes of the layer, by their
 * variance, so no factor needs a mixed derivative. Samples count alike: that keeps the matrix positive, and a step's
 * matrix has no part in where a search ends.
 */
@final
export class ParameterStiffness extends Estimator {
  watchesShadows: bool = true;
  private readonly shakes: Doubles = this.description.column("Shakes");
  private readonly ofAtoms: Doubles = this.description.column("AtomStiffness");
  private readonly ofShadows: Doubles = this.description.column("ShadowStiffness");
  private readonly change: Doubles = Doubles.create(<i32>this.description.number("parameterCount"));
  private readonly kept: Points = new Points(this.sample.atoms.particles.count);

  private shake(layer: Layer, into: Doubles): void {
    const particles = layer.particles;
    const count = layer.parameterCount();
    this.change.clear(count);
    layer.addParameterDerivatives(this.change, -1);
    this.kept.takeAll(particles, 0);
    this.sample.random.drawInBoxes(
      particles.positions,
      this.kept.positions,
      Simd.scale(particles.cell.perUnit, <f32>SHAKE),
    );
    particles.rewrap();
    ParameterStiffness.refresh(layer);
    layer.addParameterDerivatives(this.change, 1);
    particles.takeAll(this.kept, 0);
    ParameterStiffness.refresh(layer);
    into.addTriangle(this.change, this.change, 12 / (SHAKE * SHAKE), count);
  }

  private static refresh(layer: Layer): void {
    for (let k = 0; k < layer.factors.length; k++)
      if (layer.factors[k].parameterCount > 0) layer.factors[k].recompute();
  }

  addShadows(side: i32, shadows: Layer, _weights: Doubles, sweep: i32): void {
    if (side == 0 && sweep == 0) this.shake(shadows, this.ofShadows);
  }

  record(sample: Sample): void {
    this.shake(sample.atoms, this.ofAtoms);
    this.shakes.add(0, 1);
  }
}
