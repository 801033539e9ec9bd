// Ξ(R, S), the Gaussians between the atoms and their shadows, in each form that a technique may choose.
import { SPRINGS } from "../plan.js";
import type { FactorDefinition } from "./factor.js";
import { shadowParameter } from "./shadow-pairs.js";

const help = "Stiffness of the spring between an atom and its shadow";

export const springs = SPRINGS.map((kind): FactorDefinition<{ C: number }> => ({
  kind,
  parameters: { C: shadowParameter("C", { help, unit: "Å⁻²", limits: [0.01, 100] }) },
  roles: (_system, plan) => (["left", "right"] as const).filter((_, side) => plan.springs[side] === kind),
}));
