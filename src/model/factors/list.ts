// Every factor, and the parameters that they have between them.
import type { Intersection } from "../../support/arrays.js";
import { atomPairs } from "./atom-pairs.js";
import { backflow } from "./backflow.js";
import { guide, slaterDeterminant } from "./determinants.js";
import type { FactorDefinition, Parameter } from "./factor.js";
import { likePairs } from "./like-pairs.js";
import { nosanow } from "./nosanow.js";
import { shadowPairs } from "./shadow-pairs.js";
import { springs } from "./springs.js";
import { triplets } from "./triplets.js";

const LIST = [
  guide,
  slaterDeterminant,
  atomPairs,
  likePairs,
  triplets,
  nosanow,
  backflow,
  shadowPairs,
  ...springs,
] as const;

export const FACTORS: readonly FactorDefinition[] = LIST;

type ValuesOf<Definition> = Definition extends FactorDefinition<infer Values> ? Values : never;

export type Parameters = Partial<Intersection<ValuesOf<(typeof LIST)[number]>>>;
export type ParameterName = keyof Parameters;

export const PARAMETERS = Object.fromEntries(FACTORS.flatMap(({ parameters }) => Object.entries(parameters))) as Record<
  ParameterName,
  Parameter
>;

export const PARAMETER_NAMES = Object.keys(PARAMETERS) as ParameterName[];

/** Those that an optimiser can move. */
export const MOVABLE_NAMES = PARAMETER_NAMES.filter((name) => !PARAMETERS[name].isFixed);
export const SPLINE_NAMES = PARAMETER_NAMES.filter((name) => PARAMETERS[name].spline);

/** Its factor can do without it. */
export function isOptional(name: ParameterName): boolean {
  return PARAMETERS[name].spline !== undefined || PARAMETERS[name].isFixed === true;
}

/** Whether a wave function goes beyond the paper's forms. */
export function hasSplines(parameters: Parameters): boolean {
  return SPLINE_NAMES.some((name) => parameters[name] !== undefined);
}

/** All that the wave function has. */
export function parametersOf(config: Parameters): Parameters {
  return Object.fromEntries(
    PARAMETER_NAMES.flatMap((name) => (config[name] === undefined ? [] : [[name, config[name]]])),
  );
}
