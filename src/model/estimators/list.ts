// Every estimator, and the fields that they add to a result.
import type { System } from "../../physics/helium.js";
import type { Intersection } from "../../support/types.js";
import type { Plan } from "../plan.js";
import { diffusion } from "./diffusion.js";
import { controlVariates, energy, identities } from "./energy.js";
import type { EstimatorDefinition } from "./estimator.js";
import { pairDistribution } from "./pair-distribution.js";
import { parameterDerivatives, parameterStiffness } from "./parameter-derivatives.js";
import { crystalOrder, structureFactor } from "./structure-factor.js";

const LIST = [
  energy,
  identities,
  controlVariates,
  diffusion,
  pairDistribution,
  structureFactor,
  crystalOrder,
  parameterDerivatives,
  parameterStiffness,
] as const;

type ResultsOf<Definition> = Definition extends EstimatorDefinition<infer Results> ? Results : never;

export type Observables = Partial<Intersection<ResultsOf<(typeof LIST)[number]>>>;

export const OBSERVABLE_NAMES = LIST.flatMap(({ when }) => (typeof when === "string" ? when : []));

/** A system, and the comma list of what is to be measured beside the energy. */
export type Observed = System & { observables?: string; timeStep?: number };

export function estimatorsOf(system: Observed, plan: Plan): EstimatorDefinition[] {
  return LIST.filter(({ when }) =>
    typeof when === "string" ? system.observables?.split(",").includes(when) : when(system, plan),
  );
}
