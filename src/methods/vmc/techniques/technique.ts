// What a technique is: one change to the way in which a wave function is sampled.
import type { CommaList } from "../../../settings/fields.js";
import type { Calculation } from "../../method.js";
import type { Plan } from "../../plan.js";
import type { TunedSettings } from "../../state.js";

export const TECHNIQUE_NAMES = [
  "auto",
  "naive",
  "gaussian-determinant",
  "duet",
  "quartet",
  "permutation-moves",
  "reflections",
  "r-domain",
  "rs-domain",
  "grouping",
  "jsd-guide",
  "shadow-average",
] as const;

export type TechniqueName = (typeof TECHNIQUE_NAMES)[number];
export type TechniqueList = CommaList<TechniqueName>;

export interface Technique {
  /** The calculations that the technique is for: any, those with shadows, or those with a sign problem. */
  scope: "all" | "shadows" | "signed";
  /** The settings that it reads, and that techniques which do not list them refuse. */
  settings?: readonly (keyof TunedSettings)[];
  /** The technique exchanges shadows of like spin, so there must be two. */
  permutes?: true;
  /** Says why the technique cannot work on the FSWF at a twist, where the weights are complex. */
  needsRealSign?: string;
  /** Names another technique without which this one is biased, and says why. */
  needs?: { technique: TechniqueName; because: string };
  /** Names the techniques that it cannot be combined with, and says why. Each pair is listed once. */
  excludes?: Partial<Record<TechniqueName, string>>;
  /** A warning about its weights, which every result carries. */
  caveat?: string;
  /** No run can sample its weights, so no result is reliable. */
  unreliable?: true;
  /** Makes the technique's change to the plan. */
  apply(plan: Plan, calculation: Calculation): void;
}

/** This is the reason that a technique gives for `needsRealSign` if it lets shadows leave their atoms. */
export const WRAPS_SHADOWS = "it wraps the shadows into the box, where the springs' images would carry phases";

/** Lets the shadows range over the periodic box, with springs that are summed over images, so that they may leave their atoms. */
export function wrapShadows(plan: Plan): void {
  for (const side of [0, 1]) {
    if (plan.springs[side] === "Spring") plan.springs[side] = "ImageSpring";
  }
}
