import { wrapShadows, WRAPS_SHADOWS, type Technique } from "./technique.js";

/** Each side has N_S sets of shadows, drawn from |Σ_k Γ(R, S_k)|. That can be normalised only with wrapped shadows. */
export const shadowAverage: Technique = {
  scope: "shadows",
  needsRealSign: WRAPS_SHADOWS,
  settings: ["shadowCopies"],
  apply(plan, { shadowCopies = 2 }): void {
    plan.copies = shadowCopies;
    wrapShadows(plan);
  },
};
