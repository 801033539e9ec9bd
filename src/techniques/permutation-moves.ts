import { wrapShadows, WRAPS_SHADOWS, type Technique } from "./technique.js";

/** After each measurement, each side tries to exchange two like-spin shadows, chosen by their springs. */
export const permutationMoves: Technique = {
  scope: "fswf",
  needsRealSign: WRAPS_SHADOWS,
  permutes: true,
  excludes: { "shadow-average": "that move balances one set of shadows, not a sum of them" },
  apply(plan): void {
    plan.exchange = true;
    wrapShadows(plan);
  },
};
