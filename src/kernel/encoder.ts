import type { Described, TypedArray } from "../model/description.js";
import type { Exports } from "./exports.js";

/** Writes a model into the kernel's memory, as assembly/host/description.ts reads it, and remembers where. */
export class Encoder {
  private readonly addresses = new Map<Described | ArrayBufferLike, number>();
  private readonly isWritten: boolean = false;

  constructor(
    private readonly wasm: Exports,
    model: Described,
  ) {
    this.addressOf(model);
    this.isWritten = true;
  }

  /** Of a value's `Description`. */
  addressOf(value: Described): number {
    return this.once(value, () => {
      const contents = this.contentsOf(value);
      return this.dataOf(Uint32Array.of(contents.length, this.dataOf(contents), 0));
    });
  }

  /** Of an array's first entry. Views of one buffer stay so. */
  dataOf({ buffer, byteOffset }: TypedArray): number {
    const start = this.once(buffer, () => {
      const address = this.wasm.allocate(buffer.byteLength);
      new Uint8Array(this.wasm.memory.buffer).set(new Uint8Array(buffer), address);
      return address;
    });
    return start + byteOffset;
  }

  private once(key: Described | ArrayBufferLike, write: () => number): number {
    const known = this.addresses.get(key);
    if (known !== undefined) return known;
    if (this.isWritten) throw new Error("That is no part of the kernel's model.");
    const address = write();
    this.addresses.set(key, address);
    return address;
  }

  private contentsOf(value: Described): TypedArray {
    if (typeof value === "string") return Uint16Array.from(value, (letter) => letter.charCodeAt(0));
    if (typeof value !== "object") return Float64Array.of(Number(value));
    if (ArrayBuffer.isView(value)) return value;
    const parts = Array.isArray(value)
      ? value
      : Object.entries(value).flatMap((entry) => (entry[1] === undefined ? [] : entry));
    return Uint32Array.from(parts as Described[], (part) => this.addressOf(part));
  }
}
