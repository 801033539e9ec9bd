// Defines what a search minimises: E − μ ln sign, the energy per atom plus a cost for a small average sign.
import { calculationOf } from "../../config/calculation.js";
import { parseValue } from "../../config/parse.js";
import type { Config } from "../../config/schema.js";
import { hasSignProblem } from "../../methods/method.js";
import type { Derivatives } from "../../optimizer/derivatives.js";
import { number } from "../../settings/fields.js";
import { flagName } from "../../settings/setting.js";
import type { Estimate } from "../../statistics/ratio.js";
import { InputError } from "../../support/errors.js";
import { PARAMETERS, type ParameterName } from "../../wavefunctions/factors/list.js";
import type { ShortRun } from "./short-runs.js";

/** A goal says which parameters a search changes, and what it minimises. */
export interface Goal {
  free: ParameterName[];
  /** This is μ in E − μ ln sign, in K per atom, if the user gave it. */
  signCost?: number;
}

/** Reads the values of --free and --sign-cost. The first stays unchecked, since its meaning depends on the system. */
export function parseGoalFlags(free: unknown, signCost: unknown): { free: unknown; signCost?: number } {
  return { free, signCost: signCost === undefined ? undefined : parseValue("signCost", number(0, 10), signCost) };
}

/** Returns the command-line words that ask for a goal. */
export function goalWords({ free, signCost }: Goal): string[] {
  return ["--free", free.map(flagName).join(","), ...(signCost === undefined ? [] : ["--sign-cost", String(signCost)])];
}

/** Throws an `InputError` if the goal puts a cost on the sign of a wave function that has no sign problem. */
export function checkGoal({ signCost }: Goal, config: Config): void {
  if (!signCost || hasSignProblem(calculationOf(config))) return;
  throw new InputError(
    `--sign-cost is for fswf: ${config.wavefunction} has no sign problem. Leave it out.`,
    "signCost",
  );
}

/**
 * Returns μ for one iteration, in K per atom. When the shadows are sampled in groups of the best size, the time for a
 * given error grows as 1/sign, and not as 1/sign². A run's error then grows as 1/√sign, so E − μ ln sign has the same
 * slope as E + 2 × error when μ equals that error. Unless the user gave μ, it is the error of a run as long as the
 * whole search, or 0 if there is no sign problem or no free spline.
 */
export function signCostFor({ run, assessment, budgetFraction }: ShortRun, { free, signCost }: Goal): number {
  if (signCost !== undefined) return signCost;
  const doesSignMatter = hasSignProblem(calculationOf(run.config)) && free.some((name) => PARAMETERS[name].spline);
  return doesSignMatter ? assessment.energy.reblocking.error * Math.sqrt(budgetFraction) : 0;
}

/** Returns E − μ ln sign, in K per atom. */
export function objectiveOf({ energy, sign }: { energy: Estimate; sign: Estimate }, signCost: number = 0): Estimate {
  if (signCost === 0) return energy;
  return {
    mean: energy.mean - signCost * Math.log(sign.mean),
    error: Math.hypot(energy.error, (signCost * sign.error) / sign.mean),
  };
}

/** Returns the derivative of E − μ ln sign with respect to each variable of the search, in K per atom. */
export function objectiveGradient({ gradient, signGradient }: Derivatives, signCost: number): Estimate[] {
  return gradient.map(({ mean, error }, variable) => ({
    mean: mean - signCost * signGradient[variable].mean,
    error: Math.hypot(error, signCost * signGradient[variable].error),
  }));
}
