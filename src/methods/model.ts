// The model is a calculation as plain data, from which the kernel builds itself. This file has the parts that all methods use.
import type { Estimator } from "../estimators/estimator.js";
import type { Fields } from "../kernel/encoder.js";
import { offsetOf, rowWidth, type Column, type ColumnEntry } from "../statistics/columns.js";
import { describeCell, describeHamiltonian, type CellModel } from "../system/describe.js";
import { twistOf } from "../system/geometry.js";
import type { System } from "../system/system.js";
import type { LayerModel } from "../wavefunctions/layers.js";

export interface ModelOptions {
  /** The typical number of sweeps between two samples, from which the expensive estimators work out their stride. */
  sweepsPerSample?: number;
  /** The kernel gets room for this many configurations beside its Markov chain's own. */
  records?: number;
  /** If this is false, moves take the general loops and not the fused ones, so that a test can compare the two. */
  fused?: boolean;
  /** The kernel is for a pilot, which needs none of the chains that only serve to check a result. */
  isPilot?: boolean;
}

/** One Markov chain. `layers` lists all of its layers in a snapshot's order: the atoms, each side's outermost, and the rest. */
export type ChainModel = Fields & { atoms: LayerModel; layers: LayerModel[] };

/** The sizes of the moves. Each is an array of one number, so that the host can change it in the running kernel. */
export type StepSizes = {
  /** The atoms' step, in Å. */
  atomStep: Float64Array;
  /** The shadows' step, in Å. */
  shadowStep: Float64Array;
  /** The number of time slices that one move of a path redraws. */
  bridgeLength: Float64Array;
};

/** The whole model. Its typed arrays are shared memory, whose copies in the kernel `Kernel.live` finds. */
export type Model = ChainModel & StepSizes & { cell: CellModel; block: Float64Array; random: Uint32Array };

/** Adds companions to a chain. They are further chains in the same kernel, which move along with it and write to its block. */
export function withCompanions(main: ChainModel, companions: ChainModel[]): ChainModel {
  return { ...main, companions, layers: [main, ...companions].flatMap(({ layers }) => layers) };
}

/** Holds what all chains of one kernel share, and makes the descriptions that refer to it. */
export class ModelBuilder {
  readonly steps: StepSizes = {
    atomStep: Float64Array.of(0),
    shadowStep: Float64Array.of(0),
    bridgeLength: Float64Array.of(1),
  };
  private readonly block: Float64Array;
  private readonly random: Uint32Array = new Uint32Array(16);

  constructor(
    private readonly system: System,
    private readonly columns: Column[],
    readonly options: ModelOptions,
  ) {
    this.block = new Float64Array(rowWidth(columns));
  }

  /** Describes how a sample's local energy is found. With signed weights at a twist, it has a real and an imaginary part. */
  sample(hasSignedWeights: boolean): Fields {
    return { parts: hasSignedWeights && twistOf(this.system.geometry) ? 2 : 1 };
  }

  /** Returns the fields that every chain has. Only the main chain counts its samples, which `finish` sees to. */
  chain(hasSignedWeights: boolean): Fields {
    const columns = this.sums({ Samples: undefined, AbsoluteWeight: undefined });
    return { ...this.sample(hasSignedWeights), columns, random: this.random, stride: 1, companions: [] };
  }

  /** Maps the kernel's names for some sums to their places in the block. A name without an entry is summed and thrown away. */
  sums(entries: Record<string, ColumnEntry | undefined>): Fields {
    const placeOf = (entry?: ColumnEntry): Float64Array => {
      if (entry === undefined) return new Float64Array(1);
      const width = typeof entry === "string" ? rowWidth(this.columns.filter(({ name }) => name === entry)) : 1;
      return this.block.subarray(offsetOf(this.columns, entry)).subarray(0, width);
    };
    return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, placeOf(entry)]));
  }

  /** Describes a move, with the columns in which it counts its attempts. */
  move(kind: string, counts: Record<string, string | undefined>, fields: Fields): Fields {
    return { kind, columns: this.sums(counts), fused: this.options.fused ?? true, ...fields };
  }

  /** Describes an estimator. If a sweep moves several `layers` and it measures only one, it can afford to do so more often. */
  estimator(estimator: Estimator, layers: number = 1): Fields {
    return {
      kind: estimator.kind,
      stride: Math.max(Math.ceil((estimator.sweepsApart ?? 0) / (this.options.sweepsPerSample ?? 1) / layers), 1),
      columns: this.sums(Object.fromEntries(estimator.columns().map(({ name }) => [name, name]))),
      ...estimator.describe?.(),
    };
  }

  /** Makes the whole model from its main chain. */
  finish(main: ChainModel): Model {
    return {
      cell: describeCell(this.system),
      hamiltonian: describeHamiltonian(this.system),
      ...main,
      ...this.steps,
      columns: this.sums({ Samples: "Samples", AbsoluteWeight: "AbsoluteWeight" }),
      block: this.block,
      random: this.random,
    };
  }
}
