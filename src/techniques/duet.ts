import { WRAPS_SHADOWS, type Technique } from "./technique.js";

/** The first side integrates Γ(S) + Γ(PS) for one like-spin exchange P, drawn from √|Γ(S) Γ(PS)|. */
export const duet: Technique = {
  scope: "fswf",
  needsRealSign: WRAPS_SHADOWS,
  permutes: true,
  excludes: {
    quartet: "quartet is duet on both sides",
    "permutation-moves": "that move balances the plain spring, not the root of two",
    reflections: "each replaces the weight by its own pair of terms",
    "shadow-average": "each replaces the sampled density by its own",
  },
  caveat:
    "The weights of duet and quartet grow exponentially as the exchanged atoms part, so no run sees their full variance: the error bar is too small by an unknown factor. Use --technique auto for a number.",
  unreliable: true,
  apply(plan): void {
    plan.springs[0] = "PairedSpring";
  },
};
