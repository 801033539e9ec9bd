// The default technique.
import { hasShadows, hasSignProblem } from "../physics/helium.js";
import { forecastSign } from "../physics/shells.js";
import { grouping } from "./grouping.js";
import { jsdGuide } from "./jsd-guide.js";
import type { Technique } from "./technique.js";

/** Below this sign no computer resolves it, and a pilot would only delay saying so. */
const HOPELESS_SIGN = 1e-12;

/**
 * The best that is known, with every knob tuned in warm-up: control variates in the energy, shadows
 * redrawn from their springs and, for the FSWF, guided groups sized by a forecast of their sign.
 */
export const auto: Technique = {
  scope: "all",
  settings: [...(grouping.settings ?? []), ...(jsdGuide.settings ?? [])],
  apply(plan, config): void {
    // Without shadows, nothing here repays its cost.
    if (!hasShadows(config)) return;
    plan.controlled = true;
    plan.redraw = true;
    if (!hasSignProblem(config)) return;
    grouping.apply(plan, config);
    jsdGuide.apply(plan, config);
    plan.adaptive = forecastSign(config) > HOPELESS_SIGN;
  },
};
