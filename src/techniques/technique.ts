import type { Config, SettingName, TechniqueName } from "../config/schema.js";
import type { Plan } from "../model/plan.js";

/** A way to sample: which moves, which weight, and what it combines with. */
export interface Technique {
  /** The wave functions that it is for. */
  scope: "all" | "shadows" | "fswf";
  /** The settings that only it, or another that lists them, reads. */
  settings?: readonly SettingName[];
  /** It exchanges like-spin shadows, so there must be two. */
  permutes?: true;
  /** Why it cannot work on the FSWF at a twist. */
  needsRealSign?: string;
  /** The technique that it is biased without, and why. */
  needs?: { technique: TechniqueName; because: string };
  /** Techniques that it makes no sense with, and why. Each pair is listed once. */
  excludes?: Partial<Record<TechniqueName, string>>;
  /** What every result has to say about its weights. */
  caveat?: string;
  /** No run can sample those weights, so no result is reliable. */
  unreliable?: true;
  apply(plan: Plan, config: Config): void;
}

export const WRAPS_SHADOWS = "it wraps the shadows into the box, where the springs' images would carry phases";

/** Makes the shadows' space the box, for techniques in which a shadow leaves its atom. */
export function wrapShadows(plan: Plan): void {
  for (const side of [0, 1]) {
    if (plan.springs[side] === "Spring") plan.springs[side] = "ImageSpring";
  }
}
