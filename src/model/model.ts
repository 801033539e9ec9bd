// The whole of a calculation as data, from which the kernel builds itself.
import { hasPath, type System } from "../physics/helium.js";
import { columnsNamed, type Column } from "../statistics/columns.js";
import { describeCell } from "./cell.js";
import { Common, MOVE_COUNTS, withCompanions, type Chain, type ModelOptions } from "./chain.js";
import { RECORD_HEADER_LENGTH, Tally } from "./constants.js";
import type { Fields } from "./description.js";
import { estimatorsOf } from "./estimators/list.js";
import { insertedShadow } from "./estimators/momentum.js";
import { slaterDeterminant } from "./factors/determinants.js";
import { describePaths } from "./path.js";
import { naivePlan, type Plan } from "./plan.js";
import { splineOf } from "./tables.js";
import { describeLayers } from "./wave-function.js";

/** The method's own: Σ 1, and Σ |w| taken over single shadow configurations. */
const SAMPLES = [...columnsNamed(0, "Samples"), ...columnsNamed(1, "AbsoluteWeight")];

/** Its arrays are the kernel's too: `Kernel.live` finds them there. */
export type Model = Chain &
  Pick<Common, "block" | "random" | "atomStep" | "shadowStep" | "bridgeLength" | "hamiltonian"> & {
    cell: ReturnType<typeof describeCell>;
    diffusion?: { records: Float64Array; tallies: Float64Array };
    forecast?: Fields & { shift: Float32Array };
  };

/** The doubles that a diffusing configuration takes: its numbers, then a vector for each atom's position and drift. */
export function recordLength(atoms: number): number {
  return RECORD_HEADER_LENGTH + 4 * atoms;
}

export function columnsOf(system: System, plan: Plan): Column[] {
  const counts = Object.values(MOVE_COUNTS)
    .filter((names) => names !== MOVE_COUNTS.bridges || hasPath(system))
    .flatMap((names) => columnsNamed(0, ...Object.values(names)));
  return [...SAMPLES, ...counts, ...estimatorsOf(system, plan).flatMap((estimator) => estimator.columns(system, plan))];
}

function chainOf(common: Common, { atoms, sides }: ReturnType<typeof describeLayers>, estimators: Fields[]): Chain {
  const { system, plan, atomStep } = common;
  const kind = system.backflow ? "Drift" : "Displace";
  return {
    atoms,
    layers: [atoms, ...sides.flatMap(({ layers }) => layers)],
    moves: [common.move(kind, MOVE_COUNTS.atoms, { step: atomStep, keepsSign: plan.atomDomain })],
    sides: sides.map((side) => ({ ...side, moves: common.shadowMoves(atoms) })),
    estimators,
    companions: [],
  };
}

/** For n(k) with shadows: an unguided chain, whose first shadow on the right is in no pair. */
function describeGhostChain(common: Common): Chain {
  const { system, plan } = common;
  const wave = describeLayers(system, { ...naivePlan(), redraw: plan.redraw });
  const { factors } = wave.sides[1].layers[0];
  const place = factors.findIndex(({ table }) => table);
  const pairs = { kind: "PairSums", parameters: {}, table: factors[place].table, hasGhost: true };
  factors[place] = pairs;
  return { ...common.companion(system), ...chainOf(common, wave, [{ ...common.estimator(insertedShadow), pairs }]) };
}

function describeVariational(common: Common): Chain {
  const { system, plan } = common;
  const estimators = estimatorsOf(system, plan);
  const own = estimators.filter((one) => one.kind && one !== insertedShadow).map((one) => common.estimator(one));
  const main = chainOf(common, describeLayers(system, plan), own);
  return withCompanions(main, estimators.includes(insertedShadow) ? [describeGhostChain(common)] : []);
}

export function describeModel(system: System, plan: Plan, options: ModelOptions): Model {
  const common = new Common(system, plan, columnsOf(system, plan), options);
  const { block, random, atomStep, shadowStep, bridgeLength, hamiltonian } = common;
  return {
    cell: describeCell(system),
    hamiltonian,
    ...common.sample(system),
    ...(hasPath(system) ? describePaths(common) : describeVariational(common)),
    ...(plan.adaptive && {
      forecast: { shift: splineOf(system, () => 0), determinant: { kind: slaterDeterminant.kind } },
    }),
    ...(system.method === "dmc" && {
      diffusion: {
        records: new Float64Array((options.records ?? 1) * recordLength(system.atoms)),
        tallies: new Float64Array(Tally.Count),
      },
    }),
    columns: common.sums({ Samples: "Samples", AbsoluteWeight: "AbsoluteWeight" }),
    stride: 1,
    block,
    random,
    atomStep,
    shadowStep,
    bridgeLength,
  };
}
