// The default technique.
import type { Config } from "../config/schema.js";
import { hasSplines } from "../model/factors/list.js";
import { hasPath, hasShadows, hasSignProblem } from "../physics/helium.js";
import { forecastSign } from "../physics/fermi-sea.js";
import { grouping } from "./grouping.js";
import { jsdGuide } from "./jsd-guide.js";
import type { Technique } from "./technique.js";

/** Below this sign no computer resolves it, and a pilot would only delay saying so. */
const HOPELESS_SIGN = 1e-12;

/** The paper's techniques that `auto` builds on, and whose settings it takes. */
export function partsOfAuto(config: Config): Technique[] {
  if (hasSignProblem(config)) return [grouping, jsdGuide];
  // With good correlations most of the noise is the shadows' own, and their sweeps are the cheapest.
  return hasShadows(config) && hasSplines(config) && !hasPath(config) ? [grouping] : [];
}

/**
 * The best that is known, with every knob tuned in warm-up: control variates in the energy, shadows
 * redrawn from their springs and, for the FSWF, guided groups sized by a forecast of their sign.
 */
export const auto: Technique = {
  scope: "all",
  apply(plan, config): void {
    plan.redraw = hasShadows(config);
    // Without shadows the control variates do not repay their cost, and a path's gradients are too noisy for them.
    plan.controlled = hasShadows(config) && !hasPath(config);
    for (const part of partsOfAuto(config)) part.apply(plan, config);
    plan.adaptive = hasSignProblem(config) && forecastSign(config) > HOPELESS_SIGN;
  },
};
