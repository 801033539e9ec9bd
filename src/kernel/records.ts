// The kernel's diffusing configurations, as the host reads and writes them.
import { RECORD_HEADER_LENGTH, RecordField } from "../model/constants.js";
import { recordLength } from "../model/model.js";
import type { Kernel } from "./kernel.js";

export class Records {
  /** What `diffuse` adds to, by their `Tally`. The caller clears them. */
  readonly tallies: Float64Array;
  private readonly numbers: Float64Array;
  /** The same memory, for the positions and for copies that keep every bit. */
  private readonly words: Int32Array;
  private readonly length: number;
  private readonly atoms: number;

  constructor(private readonly kernel: Kernel) {
    const { diffusion } = kernel.model;
    if (!diffusion) throw new Error("This kernel has no diffusion.");
    [this.numbers, this.tallies] = [kernel.live(diffusion.records), kernel.live(diffusion.tallies)];
    this.words = new Int32Array(this.numbers.buffer, this.numbers.byteOffset, 2 * this.numbers.length);
    this.atoms = kernel.config.atoms;
    this.length = recordLength(this.atoms);
  }

  number(record: number, field: RecordField): number {
    return this.numbers[record * this.length + field];
  }

  /** Gives the records from `first` on these positions, as a snapshot has them, and evaluates them. */
  load(first: number, positions: Int32Array, ages?: Int32Array): void {
    const count = positions.length / this.atoms / 3;
    this.forEachCoordinate(first, count, (word, index) => (this.words[word] = positions[index]));
    for (let k = 0; k < count; k++) this.numbers[(first + k) * this.length + RecordField.Age] = ages?.[k] ?? 0;
    this.kernel.operations.evaluateRecords(first, count);
  }

  positions(first: number, count: number): Int32Array {
    const positions = new Int32Array(3 * this.atoms * count);
    this.forEachCoordinate(first, count, (word, index) => (positions[index] = this.words[word]));
    return positions;
  }

  copy(from: number, to: number): void {
    const words = 2 * this.length;
    this.words.copyWithin(to * words, from * words, (from + 1) * words);
  }

  private forEachCoordinate(first: number, count: number, visit: (word: number, index: number) => void): void {
    for (let record = first, index = 0; record < first + count; record++) {
      const start = 2 * (record * this.length + RECORD_HEADER_LENGTH);
      for (let word = start; word < start + 4 * this.atoms; word += 4)
        for (let axis = 0; axis < 3; axis++) visit(word + axis, index++);
    }
  }
}
