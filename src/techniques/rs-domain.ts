import { rDomain } from "./r-domain.js";
import type { Technique } from "./technique.js";

/** Holds the atoms to one sign of SD(R), and the shadows to one sign of SD(S). */
export const rsDomain: Technique = {
  scope: "fswf",
  needsRealSign: rDomain.needsRealSign,
  needs: {
    technique: "gaussian-determinant",
    because: "the shadows' two domains give the same integral only when their permutations are summed",
  },
  excludes: { "shadow-average": "the copies' moves know no domain" },
  apply(plan, config): void {
    rDomain.apply(plan, config);
    plan.shadowDomain = true;
  },
};
