// One instance of the WebAssembly module, built for one system and one plan.
import type { Config } from "../config/schema.js";
import { describeSea } from "../model/cell.js";
import type { ModelOptions } from "../model/chain.js";
import type { Described, TypedArray } from "../model/description.js";
import { slaterDeterminant } from "../model/factors/determinants.js";
import { columnsOf, describeModel, type Model } from "../model/model.js";
import type { Plan } from "../model/plan.js";
import type { LayerModel } from "../model/wave-function.js";
import { offsetOf, type Column, type Entry } from "../statistics/columns.js";
import { Encoder } from "./encoder.js";
import type { Exports } from "./exports.js";
import { instantiate } from "./instantiate.js";

/** All that a walker's future depends on. The kernel recomputes the rest. */
export interface Snapshot {
  /** x, y and z of every particle, in 65536ths of its side and unwrapped, layer after layer. */
  positions: Int32Array;
  /** The 16 words of the random number generators. */
  random: Uint32Array;
}

export class Kernel {
  readonly model: Model;
  /** The atoms, then each set of shadows; or a path's middle, its outermost layers, and all others. */
  readonly layers: LayerModel[];
  /** The sums that sampling adds to. The caller clears them. */
  readonly block: Float64Array;
  readonly columns: Column[];
  private readonly encoder: Encoder;

  constructor(
    readonly config: Config,
    readonly plan: Plan,
    options: ModelOptions = {},
    readonly operations: Exports = instantiate(),
  ) {
    this.model = describeModel(config, plan, options);
    this.encoder = new Encoder(this.operations, this.model);
    this.operations.build(this.addressOf(this.model));
    this.layers = this.model.layers;
    this.block = this.live(this.model.block);
    this.columns = columnsOf(config, plan);
  }

  /** By which the exports know a part of the model. */
  addressOf(part: Described): number {
    return this.encoder.addressOf(part);
  }

  /** The kernel's own copy of an array of the model, to read and to write. */
  live<T extends TypedArray>(array: T): T {
    const View = array.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => T;
    return new View(this.operations.memory.buffer, this.encoder.dataOf(array), array.length);
  }

  /** Of the open block. */
  sum(entry: Entry): number {
    return this.block[offsetOf(this.columns, entry)];
  }

  /** In Å. */
  setSteps(atoms: number, shadows: number): void {
    this.live(this.model.atomStep)[0] = atoms;
    this.live(this.model.shadowStep)[0] = shadows;
  }

  setBridge(slices: number): void {
    this.live(this.model.bridgeLength)[0] = slices;
  }

  /** ln |SD| of a layer, whether it is a factor there or the J-SD guide's; 0 if it has none. */
  logDeterminant(layer: number): number {
    const { importanceFactors, factors } = this.layers[layer];
    const determinant =
      importanceFactors.at(0)?.determinant ?? factors.find(({ kind }) => kind === slaterDeterminant.kind);
    return determinant ? this.operations.logFactor(this.addressOf(determinant)) : 0;
  }

  /** Takes up another twist than the model's, which must have one. Call `recompute` before anything else. */
  setTwist(twist: readonly number[]): void {
    const [own, given] = [this.model.cell.sea, describeSea(this.config, twist)];
    this.live(own.twist).set(given.twist);
    this.live(own.sumOfSquares).set(given.sumOfSquares);
    this.live(own.squareOfSum).set(given.squareOfSum);
    own.spins.forEach(({ waves }, spin) => this.live(waves).set(given.spins[spin].waves));
    this.operations.updateFermiSea();
  }

  setRandom(random: Uint32Array): void {
    this.live(this.model.random).set(random);
  }

  /** Takes up a snapshot. Call `recompute` before anything else. */
  restore({ positions, random }: Snapshot): void {
    this.place(positions);
    this.setRandom(random);
  }

  /** The same for its positions alone. */
  place(positions: Int32Array): void {
    this.forEachCoordinate((padded, at, index) => (padded[at] = positions[index]));
  }

  snapshot(): Snapshot {
    const positions = new Int32Array(3 * this.config.atoms * this.layers.length);
    this.forEachCoordinate((padded, at, index) => (positions[index] = padded[at]));
    return { positions, random: this.live(this.model.random).slice() };
  }

  /** The kernel keeps four numbers for a particle, and a snapshot three. */
  private forEachCoordinate(visit: (padded: Int32Array, at: number, index: number) => void): void {
    const { operations, config } = this;
    this.layers.forEach((layer, depth) => {
      const padded = new Int32Array(operations.memory.buffer, operations.positionsAddress(this.addressOf(layer)));
      for (let k = 0; k < 3 * config.atoms; k++) visit(padded, k + Math.floor(k / 3), 3 * config.atoms * depth + k);
    });
  }
}
