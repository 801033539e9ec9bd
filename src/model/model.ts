// The whole of a calculation as data, from which the kernel builds itself.
import { tailOf } from "../physics/cutoff.js";
import { diffusionOf, hasSignProblem } from "../physics/helium.js";
import { potentialOf } from "../physics/potentials.js";
import { columnsNamed, offsetOf, widthOf, type Column } from "../statistics/columns.js";
import { describeCell } from "./cell.js";
import { RECORD_NUMBERS, Tally } from "./constants.js";
import type { Described, Fields } from "./description.js";
import { estimatorsOf, type Observed } from "./estimators/list.js";
import { slaterDeterminant } from "./factors/determinants.js";
import type { Plan } from "./plan.js";
import { splineOf } from "./tables.js";
import { describeLayers, type LayerModel, type SideModel } from "./wave-function.js";

/** The method's own: Σ 1, and Σ |w| taken over single shadow configurations. */
const SAMPLES = [...columnsNamed(0, "Samples"), ...columnsNamed(1, "AbsoluteWeight")];

/** The moves' own: those that were tried, accepted, and refused for leaving a constrained domain. */
export const MOVE_COUNTS = {
  atoms: { tried: "AtomMoves", accepted: "AtomAccepts", outside: "AtomsOutside" },
  shadows: { tried: "ShadowMoves", accepted: "ShadowAccepts", outside: "ShadowsOutside" },
  exchanges: { tried: "Exchanges", accepted: "ExchangeAccepts" },
} as const;

/** Its arrays are the kernel's too: `Kernel.live` finds them there. */
export type Model = {
  readonly [part: string]: Described | undefined;
  cell: ReturnType<typeof describeCell>;
  atoms: LayerModel;
  sides: SideModel[];
  block: Float64Array;
  random: Uint32Array;
  /** The atoms' and the shadows', in Å. */
  steps: Float64Array;
  diffusion?: { records: Float64Array; tallies: Float64Array };
  forecast?: Fields & { shift: Float32Array };
};

export interface ModelOptions {
  /** A typical figure, which spaces the dearer measurements. */
  sweepsPerSample?: number;
  /** Room for so many diffusing configurations. */
  records?: number;
  /** False keeps the moves from their fused loops. */
  fused?: boolean;
}

/** The doubles that a diffusing configuration takes: its numbers, then a vector for each atom's position and drift. */
export function recordLength(atoms: number): number {
  return RECORD_NUMBERS + 4 * atoms;
}

export function columnsOf(system: Observed, plan: Plan): Column[] {
  const counts = Object.values(MOVE_COUNTS).flatMap((names) => columnsNamed(0, ...Object.values(names)));
  return [...SAMPLES, ...counts, ...estimatorsOf(system, plan).flatMap((estimator) => estimator.columns(system, plan))];
}

export function describeModel(
  system: Observed,
  plan: Plan,
  { sweepsPerSample = 1, records = 1, fused = true }: ModelOptions,
): Model {
  const columns = columnsOf(system, plan);
  const block = new Float64Array(widthOf(columns));
  const sumsOf = (name: string, width: number = 1): Float64Array =>
    block.subarray(offsetOf(columns, name)).subarray(0, width);
  const owning = (own: Column[]): Fields =>
    Object.fromEntries(own.map((one) => [one.name, sumsOf(one.name, widthOf([one]))]));
  const { atoms, sides } = describeLayers(system, plan);
  const steps = new Float64Array(2);
  const move = (kind: string, counts: object, fields: Fields): Fields => {
    const own = Object.entries(counts).map(([role, name]: [string, string]) => [role, sumsOf(name)] as const);
    return { kind, columns: Object.fromEntries(own), fused, ...fields };
  };
  if (plan.redraw && (plan.shadowDomain || plan.springs.some((kind) => kind !== "Spring")))
    throw new Error("A redraw balances the plain spring, and knows no domain.");
  const ofShadows = { step: steps.subarray(1), keepsSign: plan.shadowDomain, around: atoms, C: system.C };
  const shadowMoves = [
    ...(plan.exchange ? [move("Exchange", MOVE_COUNTS.exchanges, ofShadows)] : []),
    move(plan.redraw ? "Redraw" : "Displace", MOVE_COUNTS.shadows, ofShadows),
  ];
  const [cell, V] = [describeCell(system), potentialOf(system)];
  return {
    cell,
    parts: cell.sea.isTwisted && hasSignProblem(system) ? 2 : 1,
    hamiltonian: {
      diffusion: diffusionOf(system),
      potential: splineOf(system, (r) => V.value(r)),
      tail: tailOf(system),
    },
    atoms,
    moves: [
      move(system.backflow ? "Drift" : "Displace", MOVE_COUNTS.atoms, { step: steps, keepsSign: plan.atomDomain }),
    ],
    sides: sides.map((side) => ({ ...side, moves: shadowMoves })),
    estimators: estimatorsOf(system, plan)
      .filter(({ kind }) => kind)
      .map((estimator) => ({
        kind: estimator.kind,
        stride: Math.max(Math.ceil((estimator.sweepsApart ?? 0) / sweepsPerSample), 1),
        columns: owning(estimator.columns(system, plan)),
        ...estimator.describe?.(system, plan),
      })),
    ...(plan.adaptive && {
      forecast: { shift: splineOf(system, () => 0), determinant: { kind: slaterDeterminant.kind } },
    }),
    ...(system.method === "dmc" && {
      diffusion: {
        records: new Float64Array(records * recordLength(system.atoms)),
        tallies: new Float64Array(Tally.Count),
      },
    }),
    columns: owning(SAMPLES),
    block,
    random: new Uint32Array(16),
    steps,
  };
}
