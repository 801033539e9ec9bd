import { Vectors } from "./memory";

const TABLE = memory.data(256, 16);

/** The swizzles that move some lanes of a vector to its front, and so filter an array without a branch. */
@final
@unmanaged
export class Packing {
  static shared(): Packing {
    if (load<u8>(TABLE, 255) == 0) for (let kept = 0; kept < 16; kept++) Packing.fill(kept);
    return changetype<Packing>(TABLE);
  }

  private static fill(kept: i32): void {
    const order = changetype<Vectors>(TABLE).from(kept);
    for (let lane = 0, next = 0; lane < 4; lane++)
      if (kept & (1 << lane)) order.setLane<u32>(next++, 0x03020100 + 0x04040404 * lane);
  }

  /** For the lanes of a bit mask. */
  @inline of(kept: i32): v128 {
    return changetype<Vectors>(this).at(kept);
  }
}
