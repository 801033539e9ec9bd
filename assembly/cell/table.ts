/**
 * The indexing that all tables of r² share. The leading bits of r² as a float are the index, so the
 * relative resolution is the same at every distance and in every box. The last entry, for the
 * cutoff and beyond, stays zero.
 */
export class TableIndex {
  /** Where the entry for a float of no bits would lie, in a table whose entries take 2^entryShift bytes. */
  @inline static origin(table: usize, bits: i32, entryShift: i32): v128 {
    return i32x4.splat(<i32>table - ((127 << bits) << entryShift));
  }

  /** The addresses of the entries for clamped r². */
  @inline static addresses(origin: v128, clamped: v128, bits: i32, entryShift: i32): v128 {
    return i32x4.add(i32x4.shl(i32x4.shr_u(clamped, 23 - bits), entryShift), origin);
  }

  /** The four steps that a stored vector of addresses points at. */
  @inline static gather(addresses: usize): v128 {
    let values = v128.load32_zero(load<usize>(addresses));
    values = v128.load32_lane(load<usize>(addresses, 4), values, 1);
    values = v128.load32_lane(load<usize>(addresses, 8), values, 2);
    return v128.load32_lane(load<usize>(addresses, 12), values, 3);
  }
}
