// The paper's J-SD approximation, as a guide.
import type { Technique } from "./technique.js";

/**
 * The paper's four forms as (|SD|^sharpness + Λ^sharpness)^(power/sharpness). Both sides carry the
 * paper's factor, so the power here is twice its own.
 */
export const GUIDE_FORMS: readonly { power: number; sharpness: number }[] = [
  { power: 1, sharpness: 2 },
  { power: 4, sharpness: 2 },
  { power: 2, sharpness: 2 },
  { power: 2, sharpness: 4 },
];

/** The J-SD approximation to the marginal: R is drawn with a power of SD(R), which the weight divides out. */
export const jsdGuide: Technique = {
  scope: "fswf",
  settings: ["guideForm", "guidePower", "guideFloor"],
  apply(plan): void {
    plan.guided = true;
    plan.tracksDeterminant = true;
  },
};
