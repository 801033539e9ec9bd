// What the host knows of a factor of the wave function: its parameters, its role, and what the kernel needs of it.
import type { Knots } from "../../physics/b-splines.js";
import type { System } from "../../physics/helium.js";
import type { Radial } from "../../physics/pseudopotentials.js";
import type { Fields } from "../description.js";
import type { Plan } from "../plan.js";

/** A variational parameter: an array of any length, or a number for an array of one. It becomes a setting. */
export interface Parameter<Value = number | number[]> {
  help: string;
  unit?: string;
  /** Of every entry. */
  limits: [lowest: number, highest: number];
  /** The default; or, if `derive` finds it, its description. */
  byDefault?: string | number;
  derive?: (system: System) => Value | undefined;
  isArray?: true;
  needsShadows?: true;
  /** The optimiser moves it only if --free names it. */
  isHeld?: true;
  /** It is optional, has no derivative, and stays as it is given. */
  isFixed?: true;
  /** A parameter whose name in --free frees this one too. */
  freedBy?: string;
  /** It moves the atoms' nodes, where its derivatives diverge. */
  movesNodes?: true;
  /** Its entries are a B-spline's coefficients. Its factor can do without it. */
  spline?: SplineForm;
}

export interface SplineForm extends Knots {
  /** In Å: where a new spline ends, unless half the box is nearer. */
  reach: number;
  /** The parameter that can end it sooner yet. */
  endsAt?: "shadowRange";
  /** What the optimiser gives a new spline at each knot. By default 0. */
  start?: Radial;
  /** A change in a coefficient that is as bold as a factor e in another parameter. */
  scale: number;
}

export function splineParameter(help: string, limit: number, spline: SplineForm): Parameter<number[]> {
  return { help, limits: [-limit, limit], isArray: true, isHeld: true, spline };
}

/** Among a layer's own factors; in the atoms' sampled density alone; or between the atoms and one side's shadows. */
export type Role = "atoms" | "shadows" | "guide" | "left" | "right";

export interface FactorDefinition<Values = unknown> {
  /** Its name in assembly/factors/list.ts. */
  kind: string;
  /** In the order of the kernel's derivatives. */
  parameters: { [Name in keyof Values]-?: Parameter<NonNullable<Values[Name]>> };
  /** Where it stands in this calculation, if anywhere. */
  roles(system: System & Values, plan: Plan): Role[];
  /** What the kernel reads beside `kind` and `parameters`. */
  describe?(system: System & Values, plan: Plan): Fields;
  /** The function of the distance that shows it in a plot, whose file gets the `name`. */
  curve?: { name: string; title: string; label: string; of(system: System & Values): Radial };
}

/** The array that a parameter's value stands for. */
export function entriesOf<T>(value: T | T[] | undefined): T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}
