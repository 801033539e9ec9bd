// Every estimator, and the fields that they add to a result.
import { observes, type System } from "../../physics/helium.js";
import type { Intersection } from "../../support/arrays.js";
import type { Plan } from "../plan.js";
import { crystalTail } from "./crystal-tail.js";
import { densityCorrelation } from "./density-correlation.js";
import { diffusion } from "./diffusion.js";
import { controlVariates, energy, identities } from "./energy.js";
import type { EstimatorDefinition } from "./estimator.js";
import { displacedAtoms, insertedShadow, openPath } from "./momentum.js";
import { pairDistribution } from "./pair-distribution.js";
import { parameterDerivatives, parameterStiffness } from "./parameter-derivatives.js";
import { pathChecks } from "./path-checks.js";
import { pureChecks } from "./pure-checks.js";
import { crystalOrder, longestWave, structureFactor } from "./structure-factor.js";

const LIST = [
  energy,
  identities,
  controlVariates,
  diffusion,
  pathChecks,
  pureChecks,
  longestWave,
  pairDistribution,
  structureFactor,
  crystalOrder,
  crystalTail,
  displacedAtoms,
  insertedShadow,
  openPath,
  densityCorrelation,
  parameterDerivatives,
  parameterStiffness,
] as const;

type ResultsOf<Definition> = Definition extends EstimatorDefinition<infer Results, string> ? Results : never;

export type Observables = Partial<Intersection<ResultsOf<(typeof LIST)[number]>>>;

export const OBSERVABLE_NAMES = [...new Set(LIST.flatMap(({ name }) => name ?? []))];

export type ObservableName = (typeof OBSERVABLE_NAMES)[number];

export function estimatorsOf(system: System, plan: Plan): EstimatorDefinition<object, string>[] {
  return LIST.filter(({ name, when }) => (!name || observes(system, name)) && (when?.(system, plan) ?? true));
}
