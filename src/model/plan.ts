// How a system is to be sampled: what its techniques add up to.
import { hasPath, hasShadows, observes, type System } from "../physics/helium.js";
import { checkingPaths, hasOpenPath, pathOf } from "../physics/path.js";
import { sum } from "../support/arrays.js";

/** The forms of Ξ(R, S), by their names in the kernel. */
export const SPRINGS = ["Spring", "ImageSpring", "PairedSpring", "GaussianDeterminant"] as const;

export type SpringKind = (typeof SPRINGS)[number];

export interface Plan {
  /** The left side's and the right side's. */
  springs: [SpringKind, SpringKind];
  /** Sets of shadows on each side. */
  copies: number;
  /** Shadows are redrawn from their springs, not displaced; exchanged as well; integrated with their reflections. */
  redraw: boolean;
  exchange: boolean;
  reflect: boolean;
  /** The atoms, or the shadows, keep to one sign of their determinant. */
  atomDomain: boolean;
  shadowDomain: boolean;
  /** SD(R) is tracked though the wave function lacks it. */
  tracksDeterminant: boolean;
  /** The shadows make several sweeps at each R. */
  grouped: boolean;
  /** R is drawn with a guide. */
  guided: boolean;
  /** Each R gets the group that its forecast sign deserves. */
  adaptive: boolean;
  /** The energy is estimated with control variates. */
  controlled: boolean;
  /** The blocks also hold what an optimiser needs. */
  derivatives: boolean;
}

/** The paper's naive protocol, which each technique changes in its own way. */
export function naivePlan(): Plan {
  const moves = { redraw: false, exchange: false, reflect: false, atomDomain: false, shadowDomain: false };
  const groups = { tracksDeterminant: false, grouped: false, guided: false, adaptive: false };
  return { springs: ["Spring", "Spring"], copies: 1, ...moves, ...groups, controlled: false, derivatives: false };
}

/** The atoms and every set of shadows; or all slices and shadows of all paths. */
export function layerCount(system: System, plan: Plan): number {
  const own = hasShadows(system) ? 1 + 2 * plan.copies : 1;
  // With shadows, n(k) has a second chain.
  if (!hasPath(system)) return hasShadows(system) && observes(system, "nk") ? 2 * own : own;
  const [main, ...checking] = [pathOf(system), ...checkingPaths(system)].map(({ links }) => own + 2 * links);
  return main + sum(checking) + (hasOpenPath(system) ? main + 1 : 0);
}
