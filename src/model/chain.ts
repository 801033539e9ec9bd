// One Markov chain of layers as the kernel reads it, and the parts that every kind of chain is made of.
import { uniformTail } from "../physics/cutoff.js";
import { diffusionOf, hasSignProblem, type System } from "../physics/helium.js";
import { potentialOf } from "../physics/potentials.js";
import { twistOf } from "../physics/twists.js";
import { offsetOf, widthOf, type Column, type Entry } from "../statistics/columns.js";
import type { Fields } from "./description.js";
import type { EstimatorDefinition } from "./estimators/estimator.js";
import type { Plan } from "./plan.js";
import { splineOf } from "./tables.js";
import type { LayerModel } from "./wave-function.js";

/** The moves' own sums: those that were tried, accepted, and refused for leaving a constrained domain. */
export const MOVE_COUNTS = {
  atoms: { tried: "AtomMoves", accepted: "AtomAccepts", outside: "AtomsOutside" },
  shadows: { tried: "ShadowMoves", accepted: "ShadowAccepts", outside: "ShadowsOutside" },
  exchanges: { tried: "Exchanges", accepted: "ExchangeAccepts" },
  bridges: { tried: "BridgeMoves", accepted: "BridgeAccepts" },
} as const;

export interface ModelOptions {
  /** A typical figure, which spaces the dearer measurements. */
  sweepsPerSample?: number;
  /** Room for so many diffusing configurations. */
  records?: number;
  /** False keeps the moves from their fused loops. */
  fused?: boolean;
  /** A path goes without its companions. */
  alone?: boolean;
  /** Replaces the system's one mass by consecutive ranges of atoms, each with its own ħ²/2m in K Å². */
  species?: readonly { first: number; count: number; diffusion: number }[];
}

/** `layers` lists all that it has, as a snapshot does: the atoms, each side's outermost, and then any others. */
export type Chain = Fields & { atoms: LayerModel; layers: LayerModel[] };

/** Companions are chains in the same kernel, which go along with it and write to its block. */
export function withCompanions(main: Chain, companions: Chain[]): Chain {
  return { ...main, companions, layers: [main, ...companions].flatMap(({ layers }) => layers) };
}

/** What all chains of one kernel share, and the descriptions that refer to it. */
export class Common {
  readonly block: Float64Array;
  readonly random: Uint32Array = new Uint32Array(16);
  /** Tuning sets the step of an atom's move and of a shadow's, in Å, and the number of slices in a bridge. */
  readonly atomStep: Float64Array = Float64Array.of(0);
  readonly shadowStep: Float64Array = Float64Array.of(0);
  readonly bridgeLength: Float64Array = Float64Array.of(1);
  /** The Hamiltonian is a list of terms, whose kinds are those in assembly/hamiltonian/. */
  readonly hamiltonian: Fields[];

  constructor(
    readonly system: System,
    readonly plan: Plan,
    private readonly columns: Column[],
    readonly options: ModelOptions,
  ) {
    const V = potentialOf(system);
    const species = options.species ?? [{ first: 0, count: system.atoms, diffusion: diffusionOf(system) }];
    this.block = new Float64Array(widthOf(columns));
    this.hamiltonian = [
      ...species.map((one) => ({ kind: "KineticEnergy", ...one })),
      { kind: "PairPotential", potential: splineOf(system, (r) => V.value(r)), tail: uniformTail(system) },
    ];
  }

  /** What the kernel's `Sample` reads beside `sides`, for a system whose φ it is. */
  sample(system: System): Fields {
    return { parts: twistOf(system) && hasSignProblem(system) ? 2 : 1 };
  }

  /** What a chain has that does not count its samples. */
  companion(system: System): Fields {
    const columns = this.sums({ Samples: undefined, AbsoluteWeight: undefined });
    return { ...this.sample(system), columns, random: this.random, stride: 1 };
  }

  /** The block's sums, by the names that the kernel has for them. What has no entry is summed, and thrown away. */
  sums(entries: Record<string, Entry | undefined>): Fields {
    const sumsOf = (entry?: Entry): Float64Array => {
      if (entry === undefined) return new Float64Array(1);
      const width = typeof entry === "string" ? widthOf(this.columns.filter(({ name }) => name === entry)) : 1;
      return this.block.subarray(offsetOf(this.columns, entry)).subarray(0, width);
    };
    return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, sumsOf(entry)]));
  }

  move(kind: string, counts: Record<string, string | undefined>, fields: Fields): Fields {
    return { kind, columns: this.sums(counts), fused: this.options.fused ?? true, ...fields };
  }

  /** Of shadows that are linked to a layer. */
  shadowMoves(around: LayerModel): Fields[] {
    const { plan, shadowStep, system } = this;
    if (plan.redraw && (plan.shadowDomain || plan.springs.some((kind) => kind !== "Spring")))
      throw new Error("A redraw balances the plain spring, and knows no domain.");
    const fields = { step: shadowStep, keepsSign: plan.shadowDomain, around, C: system.C };
    return [
      ...(plan.exchange ? [this.move("Exchange", MOVE_COUNTS.exchanges, fields)] : []),
      this.move(plan.redraw ? "Redraw" : "Displace", MOVE_COUNTS.shadows, fields),
    ];
  }

  /** One that measures a single slice of a path may do so the more often, the more slices a sweep has. */
  estimator(definition: EstimatorDefinition<object, string>, slices: number = 1): Fields {
    const { system, plan, options } = this;
    return {
      kind: definition.kind,
      stride: Math.max(Math.ceil((definition.sweepsApart ?? 0) / (options.sweepsPerSample ?? 1) / slices), 1),
      columns: this.sums(Object.fromEntries(definition.columns(system, plan).map(({ name }) => [name, name]))),
      ...definition.describe?.(system, plan),
    };
  }
}
