// One spin's determinant of plane waves at the backflow coordinates, with its derivatives by them.
import { Spin } from "../cell/fermi-sea";
import { Groups } from "../cell/groups";
import { Particles } from "../cell/particles";
import { GaussJordan } from "../math/gauss-jordan";
import { Vectors, vectorsFor } from "../math/memory";
import { Simd } from "../math/simd";

/**
 * With M the orbitals at the coordinates x, F^α_jk = Σ_m ∂_α M_jm (M⁻¹)_mk. Then ∇_j ln det M = F_jj, and its second
 * derivatives are δ_jk Σ_m ∂_α∂_β M_jm (M⁻¹)_mj − F^α_jk F^β_kj.
 *
 * An array has a lane for each particle of the groups of four that the spin reaches into, and a row of those for each
 * cosine and each sine. A complex F has two parts, each of which is a sum over those rows with cofactors of its own.
 */
@final
export class BackflowSpin {
  readonly first: i32 = this.spin.first;
  readonly end: i32 = this.spin.first + this.spin.count;
  readonly firstGroup: i32 = this.first >> 2;
  readonly groups: i32 = vectorsFor(this.end) - this.firstGroup;
  readonly parts: i32 = this.particles.cell.sea.isTwisted ? 2 : 1;
  private readonly waves: i32 = this.spin.orbitals.waveCount;
  private readonly size: i32 = 2 * this.waves * this.groups;
  private readonly values: Vectors = Vectors.create(this.size);
  /** For each part. They are 0 for the other spin's particles. */
  private readonly cofactors: Vectors = Vectors.create(this.parts * this.size);
  /** For each part and each particle j of the groups, F_jk as `Groups`. */
  private readonly F: Vectors = Vectors.create(this.parts * 4 * this.groups * 3 * this.groups);
  /** For each wave: its k, and one particle's cosine and sine. */
  private readonly waveVectors: Vectors = Vectors.create(this.waves);
  private readonly terms: Vectors = Vectors.create(this.waves);
  readonly matrix: GaussJordan = GaussJordan.shared(this.spin.count, this.parts == 2);

  constructor(
    private readonly spin: Spin,
    private readonly particles: Particles,
  ) {}

  /** k, in Å⁻¹. */
  @inline private waveVector(wave: i32): v128 {
    return f32x4.mul(f32x4.convert_i32x4_s(this.spin.orbitals.occupied.at(wave)), this.particles.cell.waveUnits);
  }

  /** Leaves the determinant in `matrix`. The coordinates are `Groups`, at 2³² to the side. */
  invert(coordinates: Vectors): void {
    const groups = this.groups;
    const matrix = this.matrix;
    const offset = this.first & 3;
    for (let wave = 0; wave < this.waves; wave++) {
      const n = this.spin.orbitals.occupied.from(wave);
      for (let k = 0; k < groups; k++) {
        const x = coordinates.from(3 * (this.firstGroup + k));
        const across = i32x4.add(i32x4.mul(n.splat(0), x.at(0)), i32x4.mul(n.splat(1), x.at(1)));
        const angles = i32x4.add(across, i32x4.mul(n.splat(2), x.at(2)));
        this.values.set(2 * wave * groups + k, Simd.cos(angles));
        this.values.set((2 * wave + 1) * groups + k, Simd.sin(angles));
      }
    }
    for (let j = 0; j < matrix.size; j++) matrix.set(0, j, 1, 0);
    for (let m = 1; m < matrix.size; m++) {
      const row = this.values.from(this.parts * (m - 1) * groups);
      for (let j = 0; j < matrix.size; j++)
        matrix.set(m, j, row.lane<f32>(offset + j), row.from(groups).lane<f32>(offset + j));
    }
    matrix.invert();
    this.keepCofactors();
  }

  private keepCofactors(): void {
    const lanes = 4 * this.groups;
    const real = this.cofactors;
    const imaginary = real.from(this.size);
    for (let j = 0; j < this.matrix.size; j++) {
      const inverse = this.matrix.row(j).from(this.parts);
      for (let row = 0, lane = (this.first & 3) + j; row < 2 * this.waves; row += 2, lane += 2 * lanes) {
        const a = <f32>inverse.at(row);
        const b = <f32>inverse.at(row + 1);
        real.setLane<f32>(lane, a);
        real.setLane<f32>(lane + lanes, this.parts == 2 ? -b : b);
        if (this.parts == 1) continue;
        imaginary.setLane<f32>(lane, b);
        imaginary.setLane<f32>(lane + lanes, a);
      }
    }
  }

  /** Adds one part of F_jj to all particles' `Groups`. */
  addGradient(part: i32, into: Vectors): void {
    const groups = this.groups;
    for (let wave = 0; wave < this.waves; wave++) {
      const k = this.waveVector(wave);
      const values = this.values.from(2 * wave * groups);
      const cofactors = this.cofactors.from(part * this.size + 2 * wave * groups);
      for (let g = 0; g < groups; g++) {
        const turned = f32x4.mul(values.at(g), cofactors.at(groups + g));
        const slope = f32x4.sub(turned, f32x4.mul(values.at(groups + g), cofactors.at(g)));
        const own = into.from(3 * (this.firstGroup + g));
        own.add(0, Simd.scale(slope, f32x4.extract_lane(k, 0)));
        own.add(1, Simd.scale(slope, f32x4.extract_lane(k, 1)));
        own.add(2, Simd.scale(slope, f32x4.extract_lane(k, 2)));
      }
    }
  }

  /** Re Σ_j Σ_m G_j^αβ ∂_α∂_β M_jm (M⁻¹)_mj, over one group. G is xx, yy, zz, xy, yz and zx. */
  curvature(group: i32, G: Vectors): f32 {
    const groups = this.groups;
    let sum = f32x4.splat(0);
    for (let wave = 0; wave < this.waves; wave++) {
      const k = this.waveVector(wave);
      const x = f32x4.extract_lane(k, 0);
      const y = f32x4.extract_lane(k, 1);
      const z = f32x4.extract_lane(k, 2);
      let form = f32x4.add(Simd.scale(G.at(0), x * x), Simd.scale(G.at(3), 2 * x * y));
      form = f32x4.add(form, f32x4.add(Simd.scale(G.at(1), y * y), Simd.scale(G.at(4), 2 * y * z)));
      form = f32x4.add(form, f32x4.add(Simd.scale(G.at(2), z * z), Simd.scale(G.at(5), 2 * z * x)));
      const values = this.values.from(2 * wave * groups + group - this.firstGroup);
      const cofactors = this.cofactors.from(2 * wave * groups + group - this.firstGroup);
      const share = Simd.mulAdd(values.at(0), cofactors.at(0), f32x4.mul(values.at(groups), cofactors.at(groups)));
      sum = Simd.mulAdd(form, share, sum);
    }
    return -Simd.sum(sum);
  }

  @inline private rowOf(part: i32, j: i32): Vectors {
    return this.F.from((4 * (part * this.groups - this.firstGroup) + j) * 3 * this.groups);
  }

  /** Computes all of F. */
  differentiate(): void {
    const groups = this.groups;
    for (let wave = 0; wave < this.waves; wave++) this.waveVectors.set(wave, this.waveVector(wave));
    for (let j = this.first; j < this.end; j++) {
      for (let wave = 0; wave < this.waves; wave++) {
        const own = this.values.from(2 * wave * groups).fromByte(4 * (j - 4 * this.firstGroup));
        this.terms.from(wave).setLane<f32>(0, own.lane<f32>(0));
        this.terms.from(wave).setLane<f32>(1, own.from(groups).lane<f32>(0));
      }
      for (let part = 0; part < this.parts; part++)
        for (let g = 0; g < groups; g++)
          this.sumRows(this.cofactors.from(part * this.size + g), this.rowOf(part, j).from(3 * g));
    }
  }

  @inline private sumRows(cofactors: Vectors, into: Vectors): void {
    const groups = this.groups;
    const end = this.terms.from(this.waves);
    let k = this.waveVectors;
    let x = f32x4.splat(0);
    let y = x;
    let z = x;
    for (let own = this.terms; own != end; own = own.from(1), k = k.from(1), cofactors = cofactors.from(2 * groups)) {
      const slope = f32x4.sub(f32x4.mul(own.splat(0), cofactors.at(groups)), f32x4.mul(own.splat(1), cofactors.at(0)));
      x = Simd.mulAdd(k.splat(0), slope, x);
      y = Simd.mulAdd(k.splat(1), slope, y);
      z = Simd.mulAdd(k.splat(2), slope, z);
    }
    into.set(0, x);
    into.set(1, y);
    into.set(2, z);
  }

  /** One part of F^α_jk, and of F^α_kj, for the four k of a group. */
  @inline forward(part: i32, j: i32, group: i32, axis: i32): v128 {
    return this.rowOf(part, j).at(3 * (group - this.firstGroup) + axis);
  }

  @inline backward(part: i32, j: i32, group: i32, axis: i32): v128 {
    const row = this.rowOf(part, 4 * group);
    const lane = Groups.laneOf(j - 4 * this.firstGroup, axis);
    const lanes = 12 * this.groups;
    return f32x4(
      row.lane<f32>(lane),
      row.lane<f32>(lane + lanes),
      row.lane<f32>(lane + 2 * lanes),
      row.lane<f32>(lane + 3 * lanes),
    );
  }
}
