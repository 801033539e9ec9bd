import { Points } from "../cell/points";
import { Separations } from "../cell/separations";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { Shells } from "./shells";

/** The sums behind the one-body density matrix n(d), by distance, and behind its transform n(k). A subclass samples it. */
export abstract class DensityMatrix extends Estimator {
  protected readonly separations: Separations = new Separations(
    this.description.get("separations"),
    this.sample.atoms.particles.cell,
  );
  /** What stands for n(0) = 1. */
  protected readonly norm: Doubles = this.description.column("nk.weight");
  private readonly byShell: Doubles = this.description.column("nk");
  private readonly byDistance: Doubles = this.description.column("obdm");
  private readonly bins: i32 = <i32>this.description.number("bins");
  /** In Å. */
  private readonly binWidth: f64 = this.description.number("binWidth");
  private readonly shells: Shells = new Shells(this.description);
  private readonly separation: Points = new Points(1);
  private readonly planeWaves: Vectors = this.shells.createDensities();

  /** Adds a `Complex` estimate of n(d), for a d that has the density p(d). */
  protected add(d: v128, estimate: v128): void {
    const value = Simd.scale(estimate, <f32>(1 / this.separations.density(d)));
    const bin = <i32>(sqrt(this.separations.squared(d)) / this.binWidth);
    if (bin < this.bins) this.byDistance.add(bin, f32x4.extract_lane(value, 0));
    this.separation.set(0, d);
    this.shells.waves.densities(this.separation, this.planeWaves);
    const twist = this.sample.atoms.particles.cell.sea.twistOver(d);
    this.shells.scale(this.planeWaves, Complex.multiply(value, Complex.conjugate(twist)));
  }

  /** After the last `add` of a sample. */
  protected flush(): void {
    this.shells.flush(this.byShell, 1);
  }
}
