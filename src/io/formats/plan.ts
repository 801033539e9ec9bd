// A plan as run.json keeps it.
import { naivePlan, type Plan } from "../../model/plan.js";

/** The switches that `options` lists, by their names there. */
const OPTIONS = {
  Redraw: "redraw",
  Exchange: "exchange",
  Reflect: "reflect",
  AtomDomain: "atomDomain",
  ShadowDomain: "shadowDomain",
} as const;

type OptionName = keyof typeof OPTIONS;

/** What it lacks is as in the naive plan. */
export interface StoredPlan extends Partial<Omit<Plan, "springs" | (typeof OPTIONS)[OptionName]>> {
  tethers: Plan["springs"];
  options: OptionName[];
}

export function storePlan({ springs, copies, ...switches }: Plan): StoredPlan {
  const options = (Object.keys(OPTIONS) as OptionName[]).filter((name) => switches[OPTIONS[name]]);
  const others = Object.entries(switches).filter(([name]) => !Object.values<string>(OPTIONS).includes(name));
  return { tethers: springs, copies, options, ...Object.fromEntries(others) };
}

export function restorePlan({ tethers, options, ...rest }: StoredPlan): Plan {
  return {
    ...naivePlan(),
    ...rest,
    springs: tethers,
    ...Object.fromEntries(options.map((name) => [OPTIONS[name], true])),
  };
}
