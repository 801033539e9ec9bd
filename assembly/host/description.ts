// Reads the model that the host has written into the kernel's memory.
import { Doubles } from "../math/memory";

/**
 * A description is one value of the model, as src/kernel/encoder.ts writes it: a record, a list, a text or an array of
 * numbers. A record is stored as a list in which each name is followed by its value.
 */
@final
@unmanaged
export class Description {
  /** This counts the entries of the list, text or array. */
  readonly length: i32;
  private readonly data: usize;
  /** This is the address of the object that the kernel has built from the value, by which other parts find it. */
  built: usize;

  /** Returns an entry of a list. */
  at(index: i32): Description {
    return load<Description>(this.data + 4 * index);
  }

  /** Tells whether the value is the given text. */
  is(text: string): bool {
    return this.length == text.length && memory.compare(this.data, changetype<usize>(text), 2 * text.length) == 0;
  }

  toString(): string {
    return String.UTF16.decodeUnsafe(this.data, 2 * this.length);
  }

  /** Returns a record's field, or null if it has none of that name. */
  find(name: string): Description | null {
    for (let k = 0; k < this.length; k += 2) if (this.at(k).is(name)) return this.at(k + 1);
    return null;
  }

  /** Returns a record's field, and throws if it has none of that name. */
  get(name: string): Description {
    const value = this.find(name);
    if (!value) throw new Error("The model has no " + name);
    return value;
  }

  /**
   * Returns a field that is a typed array, as `Doubles`, `Vectors` or a `Spline`. The host may read and write it at any
   * time.
   */
  array<T>(name: string): T {
    return changetype<T>(this.get(name).data);
  }

  /** Returns an entry of a list of typed arrays. */
  arrayAt<T>(index: i32): T {
    return changetype<T>(this.at(index).data);
  }

  /** Returns a field that is a number, or a boolean as 0 or 1. */
  number(name: string): f64 {
    return this.array<Doubles>(name).at(0);
  }

  /** Returns the sums of the named column in the block that is being filled. */
  column(name: string): Doubles {
    return this.get("columns").array<Doubles>(name);
  }
}
