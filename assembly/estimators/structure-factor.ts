import { Waves } from "../cell/waves";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Estimator } from "./estimator";
import { Sample } from "./sample";

/** The sums behind S(k): Σ w, and for each shell of wave vectors Σ w Σ_k |ρ_k|², with ρ_k = Σ_j e^{ik·r_j}. */
@final
export class StructureFactor extends Estimator {
  private readonly name: string = this.description.get("name").toString();
  private readonly weight: Doubles = this.description.column(this.name + ".weight");
  private readonly shells: Doubles = this.description.column(this.name);
  /** For each wave vector, its n and then its shell. */
  private readonly numbers: Vectors = this.description.array<Vectors>("waves");
  private readonly count: i32 = this.description.get("waves").length / 4;
  private readonly waves: Waves = Waves.of(this.numbers, this.count);

  record(sample: Sample): void {
    const atoms = sample.atoms.particles;
    this.weight.add(0, sample.weight);
    for (let k = 0; k < this.waves.vectors; k++) {
      const waveXy = this.waves.xy.at(k);
      const waveZPhase = this.waves.zPhase.at(k);
      let real = f32x4.splat(0);
      let imaginary = real;
      let i = 0;
      do {
        const angles = Waves.angles(waveXy, waveZPhase, atoms.xy.splat(i), atoms.zw.splat(i));
        real = f32x4.add(real, Simd.cos(angles));
        imaginary = f32x4.add(imaginary, Simd.sin(angles));
      } while (++i < atoms.count);
      let squares = Simd.mulAdd(real, real, f32x4.mul(imaginary, imaginary));
      for (let wave = 4 * k; wave < min(4 * k + 4, this.count); wave++) {
        this.shells.add(this.numbers.lane<i32>(4 * wave + 3), sample.weight * f32x4.extract_lane(squares, 0));
        squares = f32x4.shuffle(squares, squares, 1, 2, 3, 0);
      }
    }
  }
}
