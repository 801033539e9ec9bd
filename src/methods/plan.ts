// The plan of a run: how its wave function is sampled. It is what the run's techniques add up to.

/** The forms that the springs Ξ(R, S) may take, by their names in the kernel. */
export const SPRINGS = ["Spring", "ImageSpring", "PairedSpring", "GaussianDeterminant"] as const;

export type SpringKind = (typeof SPRINGS)[number];

export interface Plan {
  /** The springs of the bra and of the ket, which are called the left and the right side. */
  springs: [left: SpringKind, right: SpringKind];
  /** The number of sets of shadows on each side. */
  copies: number;
  /** A shadow's move is drawn from its spring, and is not a uniform displacement. */
  redraw: boolean;
  /** Shadows of like spin also exchange their positions. */
  exchange: boolean;
  /** Each set of shadows is integrated together with its reflection through the atoms. */
  reflect: boolean;
  /** The atoms keep to one sign of their determinant. */
  atomDomain: boolean;
  /** The shadows keep to one sign of their determinant. */
  shadowDomain: boolean;
  /** The atoms' determinant SD(R) is kept up to date, although the wave function lacks it. */
  tracksDeterminant: boolean;
  /** The shadows make a group of several sweeps at each configuration R of the atoms. */
  grouped: boolean;
  /** R is drawn with the J-SD guide, an extra power of |SD(R)| that the weights divide out. */
  jsdGuided: boolean;
  /** Whether an R gets a group, and how long a one, depends on a forecast of its shadows' sign. */
  adaptive: boolean;
  /** The energy is estimated with control variates. */
  controlled: boolean;
  /** The blocks also hold the derivatives that an optimiser needs. */
  derivatives: boolean;
}

/** Returns the paper's naive protocol, which each technique changes in its own way. */
export function naivePlan(): Plan {
  return {
    springs: ["Spring", "Spring"],
    copies: 1,
    redraw: false,
    exchange: false,
    reflect: false,
    atomDomain: false,
    shadowDomain: false,
    tracksDeterminant: false,
    grouped: false,
    jsdGuided: false,
    adaptive: false,
    controlled: false,
    derivatives: false,
  };
}
