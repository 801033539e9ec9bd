import { duet } from "./duet.js";
import type { Technique } from "./technique.js";

/** Duet on both sides: four terms in all. */
export const quartet: Technique = {
  ...duet,
  excludes: { ...duet.excludes, quartet: undefined },
  apply(plan): void {
    plan.springs = ["PairedSpring", "PairedSpring"];
  },
};
