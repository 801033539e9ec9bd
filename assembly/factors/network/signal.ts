// Holds what passes from one layer of the network to another.
import { GRID } from "../../host/constants";
import { Matrix4 } from "../../math/matrix4";
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { Particles } from "../../pairs/particles";

/**
 * A signal is four numbers for each atom, with their derivatives. The numbers may be separate features, or the x, y and
 * z of a vector with a 0 after them. One layer writes the signal, and any later ones may read it.
 */
@final
export class Signal {
  /** This holds one vector for each atom. */
  readonly values: Vectors = Vectors.create(this.count);
  /** This holds the derivative of ln ψ by each value. The layers that read the signal add to it. */
  readonly adjoints: Vectors = Vectors.create(this.count);
  /**
   * This holds a matrix for each atom. Row n has the derivatives of value n by four of the atoms' coordinates, one in
   * each lane.
   */
  readonly tangents: Matrix4 = Matrix4.create(this.count);

  constructor(private readonly count: i32) {}

  /**
   * Returns atom i's position plus its value of this signal, which is a shift in Å. The result is in integers with 2³² to
   * a side of the box, so that a difference is a minimum image.
   */
  @inline shifted(atoms: Particles, i: i32): v128 {
    const sides = f32x4.mul(this.values.at(i), Simd.scale(atoms.cell.stepsPerAngstrom, 1 / <f32>GRID));
    const wrapped = Simd.scale(f32x4.sub(sides, f32x4.nearest(sides)), <f32>GRID * <f32>GRID);
    return i32x4.add(i32x4.shl(atoms.at(i), 16), i32x4.trunc_sat_f32x4_s(wrapped));
  }
}
