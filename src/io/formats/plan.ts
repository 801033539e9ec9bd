// Converts a run's plan to and from the form that it has in run.json. The plan says how the wave function is sampled,
// and ../../methods/plan.ts explains its fields. The stored form differs in three ways:
//
// - Five of the plan's switches, which are its boolean fields, become the list `options` of those that are on.
// - `springs`, the forms of the factors that tie the shadows to the atoms, is called `tethers`.
// - `jsdGuided` is called `guided`.
import { naivePlan, type Plan } from "../../methods/plan.js";

/** Maps each name in the stored list `options` to the plan's switch that it turns on. */
const SWITCH_OF_OPTION = {
  Redraw: "redraw",
  Exchange: "exchange",
  Reflect: "reflect",
  AtomDomain: "atomDomain",
  ShadowDomain: "shadowDomain",
} as const;

type OptionName = keyof typeof SWITCH_OF_OPTION;
type SwitchName = (typeof SWITCH_OF_OPTION)[OptionName];

const OPTION_NAMES = Object.keys(SWITCH_OF_OPTION) as OptionName[];
const SWITCH_NAMES: string[] = Object.values(SWITCH_OF_OPTION);

/** Describes the plan in run.json. A field that it lacks has its value in `naivePlan`, which uses no technique. */
export interface StoredPlan extends Partial<Omit<Plan, "springs" | "jsdGuided" | SwitchName>> {
  guided?: Plan["jsdGuided"];
  tethers: Plan["springs"];
  options: OptionName[];
}

/** Returns the stored form of a plan. The order of its fields matters, because a run's ID is a checksum of their JSON. */
export function storePlan({ springs, copies, ...rest }: Plan): StoredPlan {
  const options = OPTION_NAMES.filter((name) => rest[SWITCH_OF_OPTION[name]]);
  const otherFields = Object.entries(rest)
    .filter(([name]) => !SWITCH_NAMES.includes(name))
    .map(([name, value]) => [name === "jsdGuided" ? "guided" : name, value] as const);
  return { tethers: springs, copies, options, ...Object.fromEntries(otherFields) };
}

export function restorePlan({ tethers, options, guided = false, ...rest }: StoredPlan): Plan {
  return {
    ...naivePlan(),
    ...rest,
    springs: tethers,
    jsdGuided: guided,
    ...Object.fromEntries(options.map((name) => [SWITCH_OF_OPTION[name], true])),
  };
}
