import { Points } from "../cell/points";
import { Spline } from "../cell/spline";
import { GRID } from "../host/constants";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/**
 * What the potential beyond the cutoff adds to a crystal's energy, over what it would add to a uniform fluid's. It sums
 * each pair's periodic images out to a reach. Lengths are scaled such that this reach is the end of a table.
 */
@final
export class CrystalTail extends Estimator {
  private readonly weight: Doubles = this.description.column("tail.weight");
  private readonly excess: Doubles = this.description.column("tail.excess");
  /** The potential, faded out towards the reach; and what a uniform fluid gets from it, in K per atom. */
  private readonly potential: Spline = this.description.array<Spline>("potential");
  private readonly uniform: f64 = this.description.number("uniform");
  /** The cutoff over the reach. */
  private readonly scale: f32 = <f32>this.description.number("scale");
  /** The translations to the images, four at a time: a vector each of x, y and z. */
  private readonly translations: Vectors = this.description.array<Vectors>("translations");
  private readonly groups: i32 = this.description.get("translations").length / 12;
  private readonly squares: Vectors = Vectors.create(1);
  private readonly offsets: Vectors = Vectors.create(1);

  /** Sums the potential over the images of a separation, whose components must not be negative. */
  private overImages(separation: v128): f32 {
    const x = f32x4.shuffle(separation, separation, 0, 0, 0, 0);
    const y = f32x4.shuffle(separation, separation, 1, 1, 1, 1);
    const z = f32x4.shuffle(separation, separation, 2, 2, 2, 2);
    const squaredReach = f32x4.splat(<f32>(GRID / 2) * <f32>(GRID / 2));
    const squaredCutoff = Simd.scale(squaredReach, this.scale * this.scale);
    let sum = f32x4.splat(0);
    for (let group = 0; group < this.groups; group++) {
      const by = this.translations.from(3 * group);
      const squared = Simd.norm(f32x4.add(x, by.at(0)), f32x4.add(y, by.at(1)), f32x4.add(z, by.at(2)));
      const clamped = f32x4.pmin(f32x4.pmax(squared, squaredCutoff), squaredReach);
      this.squares.set(0, clamped);
      this.offsets.set(0, Spline.offsets(clamped));
      sum = f32x4.add(sum, v128.and(this.potential.at(this.squares, this.offsets), f32x4.ge(squared, squaredCutoff)));
    }
    return Simd.sum(sum);
  }

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const units = Simd.scale(atoms.cell.stretch, this.scale);
    // An atom shares the energy with each of its own images.
    let total: f64 = (<f64>atoms.count * this.overImages(f32x4.splat(0))) / 2;
    for (let i = 1; i < atoms.count; i++) {
      for (let j = 0; j < i; j++) {
        const steps = i32x4.abs(Points.nearest(i32x4.sub(atoms.at(i), atoms.at(j))));
        total += this.overImages(f32x4.mul(f32x4.convert_i32x4_s(steps), units));
      }
    }
    this.weight.add(0, sample.weight);
    this.excess.add(0, sample.weight * (total / atoms.count - this.uniform));
  }
}
