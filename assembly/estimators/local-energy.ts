import { PairTable } from "../cell/pair-table";
import { Spline } from "../cell/spline";
import { Layer } from "../chain/layer";
import { Derivatives } from "../factors/derivatives";
import { Factor } from "../factors/factor";
import { Description } from "../host/description";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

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
  /** ∇ ln F */
  readonly drift: Vectors = Vectors.create(this.count);
  /** V, and H ψ / F with each side's φ, in K per atom. */
  potentialEnergy: f64 = 0;
  onLeft: f64 = 0;
  onRight: f64 = 0;
  /** What each side's φ adds to ∇²ψ / F. */
  leftLaplacian: f64 = 0;
  rightLaplacian: f64 = 0;
  /** ∇ · (F² ∇ ln J) / F² */
  ownFlux: f64 = 0;

  constructor(
    private readonly hamiltonian: Description,
    private readonly atoms: Layer,
  ) {}

  @inline private differentiate(factors: Factor[], product: Derivatives): void {
    for (let k = 0; k < factors.length; k++) {
      const into = k == 0 ? product : this.scratch;
      into.clear();
      factors[k].addGradientAndLaplacian(into, 1);
      if (k > 0) product.multiply(into);
    }
  }

  compute(left: Derivatives, right: Derivatives): void {
    const count = this.count;
    this.pairs.update();
    this.potentialEnergy = this.pairs.sum(this.potential) / count + this.tail;
    this.differentiate(this.factorsOfJ, this.J);
    this.differentiate(this.factorsOfD, this.D);
    const gradientJ = this.J.gradient;
    const gradientD = this.D.gradient;
    let squares = f32x4.splat(0);
    let products = squares;
    let alongLeft = squares;
    let alongRight = squares;
    for (let i = 0; i < count; i++) {
      const ofJ = gradientJ.at(i);
      const ofD = gradientD.at(i);
      const drift = f32x4.add(ofD, ofJ);
      squares = Simd.mulAdd(ofJ, ofJ, squares);
      products = Simd.mulAdd(ofJ, ofD, products);
      alongLeft = Simd.mulAdd(drift, left.gradient.at(i), alongLeft);
      alongRight = Simd.mulAdd(drift, right.gradient.at(i), alongRight);
      this.drift.set(i, drift);
    }
    const laplacian = this.J.laplacian + 2 * <f64>Simd.sum(products);
    const ownEnergy = this.potentialEnergy - this.diffusion * (laplacian + this.D.laplacian);
    this.ownFlux = laplacian + Simd.sum(squares);
    this.leftLaplacian = 2 * <f64>Simd.sum(alongLeft) + left.laplacian;
    this.rightLaplacian = 2 * <f64>Simd.sum(alongRight) + right.laplacian;
    this.onLeft = left.value * ownEnergy - this.diffusion * this.leftLaplacian;
    this.onRight = right.value * ownEnergy - this.diffusion * this.rightLaplacian;
  }
}
