// The layers of particles that a calculation samples, each with its factors, as the kernel reads them.
import { hasShadows, type System } from "../physics/helium.js";
import { range } from "../support/arrays.js";
import type { Fields } from "./description.js";
import { entriesOf, type FactorDefinition, type Role } from "./factors/factor.js";
import { FACTORS, PARAMETERS, type ParameterName, type Parameters } from "./factors/list.js";
import { naivePlan, type Plan } from "./plan.js";

export type FactorModel = Fields & { kind: string; parameters: Record<string, Float64Array> };

/** `link` joins it to the atoms. Its own factors are drawn to the `power`, and so is a time slice's `action`. */
export type LayerModel = {
  power: number;
  factors: FactorModel[];
  importanceFactors: FactorModel[];
  link?: FactorModel;
  action?: Fields;
};

/** One side of ⟨ψ|H|ψ⟩: its sets of shadows, and room for their reflection. */
export type SideModel = { kind: "SingleSide" | "AveragedSide"; layers: LayerModel[]; mirror?: LayerModel };

/** Without shadows, only the atoms have factors and guides. */
export function rolesOf(factor: FactorDefinition, system: System, plan: Plan): Role[] {
  return factor.roles(system, plan).filter((role) => role === "atoms" || role === "guide" || hasShadows(system));
}

/** The factors of a wave function, whatever samples it. */
export function factorsOf(system: System): FactorDefinition[] {
  return FACTORS.filter((factor) => rolesOf(factor, system, naivePlan()).length > 0);
}

function standingAt(role: Role, system: System, plan: Plan): FactorDefinition[] {
  return FACTORS.filter((factor) => rolesOf(factor, system, plan).includes(role));
}

/** The entries that have derivatives. */
function valuesOf({ parameters }: FactorDefinition, system: Parameters): [ParameterName, number[]][] {
  return (Object.keys(parameters) as ParameterName[]).map((name) => [
    name,
    PARAMETERS[name].isFixed ? [] : entriesOf<number>(system[name]),
  ]);
}

/** For each of the kernel's derivatives, in its order, the name of its parameter: the atoms', and the shadows'. */
export function parameterEntries(system: System, plan: Plan): { atoms: ParameterName[]; shadows: ParameterName[] } {
  const entriesAt = (...roles: Role[]): ParameterName[] =>
    roles
      .flatMap((role) => standingAt(role, system, plan))
      .flatMap((factor) => valuesOf(factor, system))
      .flatMap(([name, values]) => values.map(() => name));
  return { atoms: entriesAt("atoms"), shadows: entriesAt("shadows", "left") };
}

export function describeLayers(system: System, plan: Plan): { atoms: LayerModel; sides: SideModel[] } {
  const describedAt = (role: Role): FactorModel[] =>
    standingAt(role, system, plan).map((factor) => ({
      kind: factor.kind,
      parameters: Object.fromEntries(
        valuesOf(factor, system).map(([name, values]) => [name, Float64Array.from(values)]),
      ),
      ...factor.describe?.(system, plan),
    }));
  const atoms = { power: 2, factors: describedAt("atoms"), importanceFactors: describedAt("guide") };
  if (!hasShadows(system)) return { atoms, sides: [] };
  const factors = describedAt("shadows");
  const sides = [describedAt("left"), describedAt("right")].map(([link, ...others]): SideModel => {
    if (others.length > 0) throw new Error("A set of shadows has one link.");
    // Each layer has factors of its own, and they share their tables.
    const shadows = (): LayerModel => ({
      power: 1,
      factors: factors.map((one) => ({ ...one })),
      importanceFactors: [],
      link: { ...link },
    });
    const kind = plan.copies > 1 ? "AveragedSide" : "SingleSide";
    return { kind, layers: range(plan.copies, shadows), ...(plan.reflect && { mirror: shadows() }) };
  });
  return { atoms, sides };
}
