import { naivePlan, type Plan } from "../../kernel/plan.js";
import { Option, TetherKind } from "../../kernel/protocol.js";

type OptionName = keyof typeof Option;
type TetherName = keyof typeof TetherKind;

/** A plan with names for the kernel's numbers, which a release may change. What it lacks is as in the naive plan. */
export interface StoredPlan extends Partial<Omit<Plan, "tethers" | "options">> {
  tethers: TetherName[];
  options: OptionName[];
}

const OPTION_NAMES = Object.values(Option).filter((value) => typeof value === "string") as OptionName[];

export function storePlan(plan: Plan): StoredPlan {
  return {
    ...plan,
    tethers: plan.tethers.map((kind) => TetherKind[kind] as TetherName),
    options: OPTION_NAMES.filter((name) => plan.options & Option[name]),
  };
}

export function restorePlan({ tethers: [left, right], options, ...rest }: StoredPlan): Plan {
  return {
    ...naivePlan(),
    ...rest,
    tethers: [TetherKind[left], TetherKind[right]],
    options: options.reduce((bits, name) => bits | Option[name], 0),
  };
}
