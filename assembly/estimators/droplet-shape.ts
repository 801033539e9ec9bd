// Accumulates a droplet's radius and its density profile.
import { Points } from "../geometry/points";
import { Doubles } from "../math/memory";
import { Simd } from "../math/simd";
import { Particles } from "../pairs/particles";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** Returns the vector from the first atom to atom i, in Å. */
function fromFirst(atoms: Particles, i: i32): v128 {
  const steps = Points.minimumImage(i32x4.sub(atoms.at(i), atoms.at(0)));
  return f32x4.mul(f32x4.convert_i32x4_s(steps), atoms.cell.gridSteps);
}

/** Returns the vector from the first atom to the mean of all, in Å. */
function centreOf(atoms: Particles): v128 {
  let total = f32x4.splat(0);
  for (let i = 1; i < atoms.count; i++) total = f32x4.add(total, fromFirst(atoms, i));
  return Simd.scale(total, 1 / <f32>atoms.count);
}

function squaredDistance(atoms: Particles, i: i32, centre: v128): f64 {
  const offset = f32x4.sub(fromFirst(atoms, i), centre);
  return Simd.sum(f32x4.mul(offset, offset));
}

/** This sums the atoms' mean squared distance from their centre, the square of that mean, and the atoms beyond `reach`. */
@final
export class DropletRadius extends Estimator {
  private readonly weight: Doubles = this.description.column("radius.weight");
  private readonly squared: Doubles = this.description.column("radius");
  private readonly fourth: Doubles = this.description.column("radius.fourth");
  private readonly evaporated: Doubles = this.description.column("radius.evaporated");
  private readonly reach: f64 = this.description.number("reach");

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const centre = centreOf(atoms);
    let mean: f64 = 0;
    for (let i = 0; i < atoms.count; i++) {
      const squared = squaredDistance(atoms, i, centre);
      mean += squared / atoms.count;
      if (squared > this.reach * this.reach) this.evaporated.add(0, sample.weight);
    }
    this.weight.add(0, sample.weight);
    this.squared.add(0, sample.weight * mean);
    this.fourth.add(0, sample.weight * mean * mean);
  }
}

/** This sums a histogram of the atoms' distances from their centre. */
@final
export class DropletProfile extends Estimator {
  private readonly weight: Doubles = this.description.column("profile.weight");
  private readonly counts: Doubles = this.description.column("profile");
  private readonly bins: i32 = <i32>this.description.number("bins");
  private readonly width: f64 = this.description.number("width");

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    const centre = centreOf(atoms);
    this.weight.add(0, sample.weight);
    for (let i = 0; i < atoms.count; i++) {
      const bin = <i32>(Math.sqrt(squaredDistance(atoms, i, centre)) / this.width);
      if (bin < this.bins) this.counts.add(bin, sample.weight);
    }
  }
}
