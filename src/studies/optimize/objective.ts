// What a search lowers: the energy, and the cost of a small sign.
import { number } from "../../settings/fields.js";
import { parseValue } from "../../config/parse.js";
import type { Config } from "../../config/schema.js";
import { PARAMETERS, type ParameterName } from "../../model/factors/list.js";
import { hasSignProblem } from "../../physics/helium.js";
import type { Estimate } from "../../statistics/ratio.js";
import { InputError } from "../../support/errors.js";
import type { Derivatives } from "../../optimizer/derivatives.js";
import type { Trial } from "./trials.js";

/** What a search moves, and what it is to lower. */
export interface Goal {
  free: ParameterName[];
  /** μ in E − μ ln sign, in K per atom, if it was given. */
  signCost?: number;
}

export function checkGoal({ signCost }: Goal, config: Config): void {
  if (!signCost || hasSignProblem(config)) return;
  throw new InputError(
    `--sign-cost is for fswf: ${config.wavefunction} has no sign problem. Leave it out.`,
    "signCost",
  );
}

/**
 * A run's error goes as 1/√sign. So E − μ ln sign has the slope of E + 2 × error if μ is that error, which by default
 * is that of a run as long as the search. A search over the paper's parameters alone lowers just the energy.
 */
export function signCostIn({ run, assessment, share }: Trial, { free, signCost }: Goal): number {
  if (signCost !== undefined) return signCost;
  const counts = hasSignProblem(run.config) && free.some((name) => PARAMETERS[name].spline);
  return counts ? assessment.energy.reblocking.error * Math.sqrt(share) : 0;
}

export function objectiveOf({ energy, sign }: { energy: Estimate; sign: Estimate }, signCost: number = 0): Estimate {
  if (signCost === 0) return energy;
  return {
    mean: energy.mean - signCost * Math.log(sign.mean),
    error: Math.hypot(energy.error, (signCost * sign.error) / sign.mean),
  };
}

/** Its slopes by the search's variables. */
export function slopesOf({ gradient, signGradient }: Derivatives, signCost: number): Estimate[] {
  return gradient.map(({ mean, error }, p) => ({
    mean: mean - signCost * signGradient[p].mean,
    error: Math.hypot(error, signCost * signGradient[p].error),
  }));
}

/** From the values of --free, which is checked against the system, and of --sign-cost. */
export function goalOf(free: unknown, signCost: unknown): { free: unknown; signCost?: number } {
  return { free, signCost: signCost === undefined ? undefined : parseValue("signCost", number(0, 10), signCost) };
}
