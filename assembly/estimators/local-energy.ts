import { PairTable } from "../cell/pair-table";
import { Spline } from "../cell/spline";
import { Layer } from "../chain/layer";
import { Derivatives } from "../factors/derivatives";
import { Factor } from "../factors/factor";
import { Description } from "../host/description";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Part } from "./part";

/** H applied to ψ = F(R) φ(R), where F is the atoms' own factors and φ the integral over the shadows. */
@final
export class LocalEnergy {
  private readonly count: i32 = this.atoms.particles.count;
  /** ħ²/2m per atom, in K Å², and the potential with its tail, in K and K per atom. */
  readonly diffusion: f64 = this.hamiltonian.number("diffusion") / this.count;
  private readonly potential: Spline = this.hamiltonian.array<Spline>("potential");
  private readonly tail: f64 = this.hamiltonian.number("tail");
  private readonly pairs: PairTable = this.atoms.particles.pairs();
  /** F = J D, where J is the factors without nodes and D the rest. Their derivatives are over their values. */
  private readonly factorsOfJ: Factor[] = this.atoms.factors.filter((factor) => !factor.hasNodes);
  private readonly factorsOfD: Factor[] = this.atoms.factors.filter((factor) => factor.hasNodes);
  readonly J: Derivatives = new Derivatives(this.count);
  private readonly D: Derivatives = new Derivatives(this.count);
  private readonly scratch: Derivatives = new Derivatives(this.count);
  /** ∇ ln |F| */
  readonly drift: Vectors = Vectors.create(this.count);
  /** V, and Re H F / F, in K per atom. */
  potentialEnergy: f64 = 0;
  private ownEnergy: f64 = 0;
  /** ∇ · (F² ∇ ln J) / F² */
  ownFlux: f64 = 0;

  constructor(
    private readonly hamiltonian: Description,
    private readonly atoms: Layer,
    private readonly hasShadows: bool,
  ) {
    if (atoms.particles.cell.sea.isTwisted && this.factorsOfD.length > 0)
      this.D.phaseGradient = Vectors.create(this.count);
  }

  @inline private differentiate(factors: Factor[], product: Derivatives): void {
    for (let k = 0; k < factors.length; k++) {
      const into = k == 0 ? product : this.scratch;
      into.clear();
      factors[k].addGradientAndLaplacian(into, 1);
      if (k > 0) product.multiply(into);
    }
  }

  compute(): void {
    const count = this.count;
    this.pairs.update();
    this.potentialEnergy = this.pairs.sum(this.potential) / count + this.tail;
    this.differentiate(this.factorsOfJ, this.J);
    this.differentiate(this.factorsOfD, this.D);
    const gradientJ = this.J.gradient;
    const gradientD = this.D.gradient;
    let squares = f32x4.splat(0);
    let products = squares;
    for (let i = 0; i < count; i++) {
      const ofJ = gradientJ.at(i);
      const ofD = gradientD.at(i);
      squares = Simd.mulAdd(ofJ, ofJ, squares);
      products = Simd.mulAdd(ofJ, ofD, products);
      this.drift.set(i, f32x4.add(ofD, ofJ));
    }
    const laplacian = this.J.laplacian + 2 * <f64>Simd.sum(products);
    this.ownEnergy = this.potentialEnergy - this.diffusion * (laplacian + this.D.laplacian);
    this.ownFlux = laplacian + Simd.sum(squares);
  }

  @inline applyTo(part: Part): void {
    const left = part.left;
    const right = part.right;
    part.leftLaplacian = left.laplacian;
    part.rightLaplacian = right.laplacian;
    if (this.hasShadows) {
      part.leftLaplacian += 2 * <f64>this.drift.dot(left.gradient, this.count);
      part.rightLaplacian += 2 * <f64>this.drift.dot(right.gradient, this.count);
    }
    part.onLeft = left.value * this.ownEnergy - this.diffusion * part.leftLaplacian;
    part.onRight = right.value * this.ownEnergy - this.diffusion * part.rightLaplacian;
  }

  /** The product of the two sides' Im H ψ / F, which is there if the atoms' determinant is twisted. */
  @inline imaginaryProduct(part: Part): f64 {
    const phaseGradient = this.D.phaseGradient;
    if (!phaseGradient) return 0;
    const ofJ = <f64>phaseGradient.dot(this.J.gradient, this.count);
    const left = part.left.value * ofJ + phaseGradient.dot(part.left.gradient, this.count);
    const right = part.right.value * ofJ + phaseGradient.dot(part.right.gradient, this.count);
    return 4 * this.diffusion * this.diffusion * left * right;
  }
}
