import type { Technique } from "./technique.js";

/** Each side's weight is (Γ(S) + Γ(S′)) / |Γ(S)|, with the reflected shadows S′ = 2R − S. */
export const reflections: Technique = {
  scope: "shadows",
  excludes: {
    "rs-domain": "reflected shadows leave the domain",
    "shadow-average": "a reflected term is weighed against one set of shadows, not a sum of them",
  },
  caveat:
    "The reflected term's weight diverges wherever Γ(R, S) vanishes, so it has no finite variance: rare large terms may be missing from the error bar.",
  apply(plan): void {
    plan.reflect = true;
  },
};
