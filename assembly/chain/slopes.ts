import { Derivatives } from "../factors/derivatives";
import { Factor } from "../factors/factor";
import { Particles } from "../cell/particles";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/** The derivatives of F, the product of the atoms' own factors. F = J D, where J is those without nodes and D the rest. */
@final
export class Slopes {
  private readonly count: i32 = this.atoms.count;
  private readonly factorsOfJ: Factor[] = this.factors.filter((factor) => !factor.hasNodes);
  private readonly factorsOfD: Factor[] = this.factors.filter((factor) => factor.hasNodes);
  /** Over their values. */
  readonly J: Derivatives = new Derivatives(this.count);
  readonly D: Derivatives = new Derivatives(this.count);
  private readonly scratch: Derivatives = new Derivatives(this.count);
  /** ∇ ln |F| */
  readonly drift: Vectors = Vectors.create(this.count);
  /** Re ∇²F/F, and ∇ · (F² ∇ ln J)/F². */
  laplacian: f64 = 0;
  flux: f64 = 0;

  constructor(
    private readonly factors: Factor[],
    private readonly atoms: Particles,
  ) {
    if (atoms.cell.sea.isTwisted && this.factorsOfD.length > 0) this.D.phaseGradient = Vectors.create(this.count);
    atoms.pairs();
  }

  @inline private differentiate(factors: Factor[], product: Derivatives, wantsLaplacian: bool): void {
    for (let k = 0; k < factors.length; k++) {
      const into = k == 0 ? product : this.scratch;
      into.clear();
      into.wantsLaplacian = wantsLaplacian;
      factors[k].addGradientAndLaplacian(into, 1);
      if (k > 0) product.multiply(into);
    }
  }

  /** The atoms' pairs must be up to date. If no Laplacian is wanted, only `drift` is right afterwards. */
  compute(wantsLaplacian: bool): void {
    const count = this.count;
    this.differentiate(this.factorsOfJ, this.J, wantsLaplacian);
    this.differentiate(this.factorsOfD, this.D, wantsLaplacian);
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
    this.laplacian = laplacian + this.D.laplacian;
    this.flux = laplacian + Simd.sum(squares);
  }
}
