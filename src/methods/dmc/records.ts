// The diffusing configurations as the kernel stores them. Each is a record with its positions, its drift and a few numbers.
import { RECORD_HEADER_LENGTH, RecordField, Tally } from "../../kernel/constants.js";
import type { Sampler } from "../method.js";

type DiffusionModel = { diffusion?: { records: Float64Array; tallies: Float64Array } };

/**
 * Returns the length of a record in doubles. After the header, each atom has a position of four 32-bit integers and a
 * drift of four 32-bit floats, which together fill four doubles. The fourth of each pads it to a SIMD vector.
 */
function recordLength(atoms: number): number {
  return RECORD_HEADER_LENGTH + 4 * atoms;
}

/** Returns the model's field that gives the kernel room for a number of records. */
export function describeRecords(atoms: number, count: number): DiffusionModel {
  return {
    diffusion: { records: new Float64Array(count * recordLength(atoms)), tallies: new Float64Array(Tally.Count) },
  };
}

/** Reads and writes the kernel's records. */
export class Records {
  /** The sums that the kernel's `diffuse` adds to, indexed by `Tally`. The caller clears them. */
  readonly tallies: Float64Array;
  private readonly doubles: Float64Array;
  /**
   * This is the same memory as 32-bit integers. Positions are integers, since they count the steps of a fine grid over
   * the box. Copies go through it too, because a double whose bits spell NaN need not keep them.
   */
  private readonly words: Int32Array;
  private readonly recordLength: number;

  constructor(private readonly sampler: Sampler) {
    const { diffusion } = sampler.model as DiffusionModel;
    if (!diffusion) throw new Error("This kernel has no diffusion.");
    this.tallies = sampler.live(diffusion.tallies);
    this.doubles = sampler.live(diffusion.records);
    this.words = new Int32Array(this.doubles.buffer, this.doubles.byteOffset, 2 * this.doubles.length);
    this.recordLength = recordLength(sampler.atoms);
  }

  /** Returns one of the numbers in a record's header. */
  field(record: number, field: RecordField): number {
    return this.doubles[record * this.recordLength + field];
  }

  /** Gives consecutive records their positions, laid out as in a snapshot, and has the kernel evaluate the guide there. */
  load(first: number, positions: Int32Array, ages?: Int32Array): void {
    const count = positions.length / this.sampler.atoms / 3;
    this.forEachCoordinate(first, count, (word, index) => (this.words[word] = positions[index]));
    for (let k = 0; k < count; k++) this.doubles[(first + k) * this.recordLength + RecordField.Age] = ages?.[k] ?? 0;
    this.sampler.operations.evaluateRecords(first, count);
  }

  /** Returns the positions of consecutive records, laid out as in a snapshot. */
  positions(first: number, count: number): Int32Array {
    const positions = new Int32Array(3 * this.sampler.atoms * count);
    this.forEachCoordinate(first, count, (word, index) => (positions[index] = this.words[word]));
    return positions;
  }

  copy(from: number, to: number): void {
    const words = 2 * this.recordLength;
    this.words.copyWithin(to * words, from * words, (from + 1) * words);
  }

  /** A record pads each atom's position to four words, where a snapshot has three. This pairs their indices. */
  private forEachCoordinate(first: number, count: number, visit: (word: number, index: number) => void): void {
    const { atoms } = this.sampler;
    for (let record = first, index = 0; record < first + count; record++) {
      const start = 2 * (record * this.recordLength + RECORD_HEADER_LENGTH);
      for (let word = start; word < start + 4 * atoms; word += 4)
        for (let axis = 0; axis < 3; axis++) visit(word + axis, index++);
    }
  }
}

/**
 * Loads the Markov chain's present configuration into the first record, and returns a function that carries it on by a
 * number of time steps. A limit of 0 on the local energy keeps its weight at 1, so it goes on sampling |ψ|². The pilot and
 * the benchmarks use this.
 */
export function unweightedSteps(sampler: Sampler): (steps: number, timeStep: number) => void {
  new Records(sampler).load(0, sampler.snapshot().positions);
  return (steps, timeStep) => sampler.operations.diffuse(0, steps, timeStep, 0, 0);
}
