// Accumulates the one-body density matrix and the momentum distribution.
import { Points } from "../geometry/points";
import { SeparationDensity } from "../geometry/separation-density";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { WaveShells } from "./wave-shells";

/**
 * This sums the density matrix n(d) by distance, and its Fourier transform n(k) by shell. Each method has a subclass
 * that samples n(d).
 */
export abstract class DensityMatrix extends Estimator {
  protected readonly separations: SeparationDensity = new SeparationDensity(
    this.description.get("separations"),
    this.sample.atoms.particles.cell,
  );
  /** This column sums the estimates of n(0), by which the others are divided. */
  protected readonly norm: Doubles = this.description.column("nk.weight");
  private readonly byShell: Doubles = this.description.column("nk");
  private readonly byDistance: Doubles = this.description.column("obdm");
  private readonly bins: i32 = <i32>this.description.number("bins");
  /** This is the width of a bin of distances, in Å. */
  private readonly binWidth: f64 = this.description.number("binWidth");
  private readonly shells: WaveShells = new WaveShells(this.description);
  private readonly separation: Points = new Points(1);
  private readonly planeWaves: Vectors = this.shells.createDensities();

  /** Adds a `Complex` estimate of n(d), for a separation d in grid steps that was drawn with the density p(d). */
  protected add(d: v128, estimate: v128): void {
    const value = Simd.scale(estimate, <f32>(1 / this.separations.density(d)));
    const bin = <i32>(sqrt(this.separations.squared(d)) / this.binWidth);
    if (bin < this.bins) this.byDistance.add(bin, f32x4.extract_lane(value, 0));
    this.separation.set(0, d);
    this.shells.waves.densities(this.separation, this.planeWaves);
    const twist = this.sample.atoms.particles.cell.sea.twistPhase(d);
    this.shells.addProductsWithNumber(this.planeWaves, Complex.multiply(value, Complex.conjugate(twist)));
  }

  /** Adds the sums for n(k) to the block. Call it after a sample's last `add`. */
  protected flush(): void {
    this.shells.flush(this.byShell, 1);
  }
}
