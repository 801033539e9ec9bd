import type { Technique } from "./technique.js";

/** Refuses every move that changes the sign of SD(R). ψ² is symmetric, so either sign's domain gives the whole. */
export const rDomain: Technique = {
  scope: "fswf",
  needsRealSign: "a complex determinant has no domains of one sign",
  excludes: { "rs-domain": "rs-domain already holds the atoms to their domain" },
  apply(plan): void {
    plan.atomDomain = true;
    plan.tracksDeterminant = true;
  },
};
