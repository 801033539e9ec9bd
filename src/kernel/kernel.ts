// One instance of the WebAssembly module, built from a model.
import { offsetOf, type Column, type ColumnEntry } from "../statistics/columns.js";
import { Encoder, type Described, type Fields, type TypedArray } from "./encoder.js";
import type { Exports } from "./exports.js";
import { instantiate } from "./instantiate.js";

/** All that the future of a Markov chain depends on. The kernel recomputes its caches from this. */
export interface Snapshot {
  /** The x, y and z of every particle, layer after layer. They are unwrapped, and count 65,536 to a side of the box. */
  positions: Int32Array;
  /** The 16 words of the random number generators. */
  random: Uint32Array;
}

/** The parts of every model that the host reads and writes while the kernel runs. */
export type KernelModel = Fields & {
  /** Every set of particles, in the order in which a snapshot lists their positions. */
  layers: Fields[];
  block: Float64Array;
  random: Uint32Array;
};

export class Kernel<Model extends KernelModel = KernelModel> {
  readonly layers: Model["layers"];
  /** The row of sums that sampling adds to. The caller clears it. */
  readonly block: Float64Array;
  private readonly encoder: Encoder;

  /** `atoms` is the number of particles in each layer, and `columns` names the sums of the block. */
  constructor(
    readonly model: Model,
    readonly atoms: number,
    readonly columns: Column[],
    readonly operations: Exports = instantiate(),
  ) {
    this.encoder = new Encoder(operations, model);
    operations.build(this.addressOf(model));
    this.layers = model.layers;
    this.block = this.live(model.block);
  }

  /** Returns the address by which the kernel's exports know a part of the model. */
  addressOf(part: Described): number {
    return this.encoder.addressOf(part);
  }

  /** Returns the kernel's own copy of an array of the model, which the host may read and write. */
  live<T extends TypedArray>(array: T): T {
    const View = array.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => T;
    return new View(this.operations.memory.buffer, this.encoder.dataOf(array), array.length);
  }

  /** Returns one sum of the block that is being filled. */
  sum(entry: ColumnEntry): number {
    return this.block[offsetOf(this.columns, entry)];
  }

  setRandom(random: Uint32Array): void {
    this.live(this.model.random).set(random);
  }

  /** Puts the chain into the state of a snapshot. Call `operations.recompute` before anything else. */
  restore({ positions, random }: Snapshot): void {
    this.place(positions);
    this.setRandom(random);
  }

  /** Sets all positions, and leaves the random numbers alone. Call `operations.recompute` before anything else. */
  place(positions: Int32Array): void {
    this.forEachCoordinate((padded, paddedIndex, index) => (padded[paddedIndex] = positions[index]));
  }

  snapshot(): Snapshot {
    const positions = new Int32Array(3 * this.atoms * this.layers.length);
    this.forEachCoordinate((padded, paddedIndex, index) => (positions[index] = padded[paddedIndex]));
    return { positions, random: this.live(this.model.random).slice() };
  }

  /** The kernel pads each particle's position to four numbers, where a snapshot has three. This pairs their indices. */
  private forEachCoordinate(visit: (padded: Int32Array, paddedIndex: number, index: number) => void): void {
    const { operations, atoms } = this;
    this.layers.forEach((layer, depth) => {
      const padded = new Int32Array(operations.memory.buffer, operations.positionsAddress(this.addressOf(layer)));
      for (let k = 0; k < 3 * atoms; k++) visit(padded, k + Math.floor(k / 3), 3 * atoms * depth + k);
    });
  }
}

const GOLDEN_GAMMA = 0x9e3779b97f4a7c15n;

/** Scrambles a 64-bit word with SplitMix64's output function, a bijection in which every bit moves every other. */
function mix(word: bigint): bigint {
  let x = BigInt.asUintN(64, word);
  x = BigInt.asUintN(64, (x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
  x = BigInt.asUintN(64, (x ^ (x >> 27n)) * 0x94d049bb133111ebn);
  return x ^ (x >> 31n);
}

/**
 * Returns the generators' first state for one of a seed's independent streams of random numbers. Walkers have the
 * streams from 0 upwards, the pilot has −1, and the twists of a twist average have those below.
 */
export function randomStream(seed: number, stream: number): Uint32Array {
  const key = mix(mix(BigInt(seed) + GOLDEN_GAMMA) + BigInt(stream) * GOLDEN_GAMMA);
  return Uint32Array.from({ length: 16 }, (_, word) => Number(mix(key + BigInt(word + 1) * GOLDEN_GAMMA) >> 32n));
}
