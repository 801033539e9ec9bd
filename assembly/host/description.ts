import { Doubles } from "../math/memory";

/** A part of the model, as src/kernel/encoder.ts has written it: a record, a list, a text or an array of numbers. */
@final
@unmanaged
export class Description {
  /** Of the list, text or array. A record is a list of its names, each followed by its value. */
  readonly length: i32;
  private readonly data: usize;
  /** What the kernel has made of this part, so that the host can ask about it. */
  built: usize;

  at(index: i32): Description {
    return load<Description>(this.data + 4 * index);
  }

  is(text: string): bool {
    return this.length == text.length && memory.compare(this.data, changetype<usize>(text), 2 * text.length) == 0;
  }

  toString(): string {
    return String.UTF16.decodeUnsafe(this.data, 2 * this.length);
  }

  find(name: string): Description | null {
    for (let k = 0; k < this.length; k += 2) if (this.at(k).is(name)) return this.at(k + 1);
    return null;
  }

  get(name: string): Description {
    const value = this.find(name);
    if (!value) throw new Error("The model has no " + name);
    return value;
  }

  /** A typed array, as `Doubles`, `Vectors` or a `Spline`. The host can read and write it at any time. */
  array<T>(name: string): T {
    return changetype<T>(this.get(name).data);
  }

  /** An entry of a list of typed arrays. */
  arrayAt<T>(index: i32): T {
    return changetype<T>(this.at(index).data);
  }

  number(name: string): f64 {
    return this.array<Doubles>(name).at(0);
  }

  /** The sums of the open block that go by this name. */
  column(name: string): Doubles {
    return this.get("columns").array<Doubles>(name);
  }
}
