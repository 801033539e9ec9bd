// Writes a model, which is plain data, into the kernel's memory.
import type { Exports } from "./exports.js";

export type TypedArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array;

/** A value that the kernel can read, through assembly/host/description.ts. */
export type Described = number | boolean | string | TypedArray | readonly Described[] | Fields;

/** A record of such values. A field that is undefined is left out. */
export type Fields = { readonly [name: string]: Described | undefined };

/**
 * Writes a model into the kernel's memory and remembers the address of each part. An object that stands in two places
 * of the model is written once, which is how two parts share a table or refer to the same layer.
 */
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

  /** Returns the address of the kernel's `Description` of a value. */
  addressOf(value: Described): number {
    return this.writeOnce(value, () => {
      const contents = this.contentsOf(value);
      return this.dataOf(Uint32Array.of(contents.length, this.dataOf(contents), 0));
    });
  }

  /** Returns the address of an array's first entry. Arrays that are views of one buffer share their memory there too. */
  dataOf({ buffer, byteOffset }: TypedArray): number {
    const start = this.writeOnce(buffer, () => {
      const address = this.wasm.allocate(buffer.byteLength);
      new Uint8Array(this.wasm.memory.buffer).set(new Uint8Array(buffer), address);
      return address;
    });
    return start + byteOffset;
  }

  private writeOnce(key: Described | ArrayBufferLike, write: () => number): number {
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
