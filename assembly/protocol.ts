// What the kernel and its TypeScript host agree on. Both compilers read this file.

/** Coordinates are integers, this many to a box length, so a 16-bit difference is a minimum image. */
export const GRID = 65536;

/** Tables cover r² from 1 to (GRID/2)² grid units, which is this many octaves. */
export const TABLE_OCTAVES = 30;
/** A pseudopotential's table has 2^STEP_BITS constant steps per octave of r². */
export const STEP_BITS = 9;
/** A spline has 2^SPLINE_BITS cubics per octave of r². */
export const SPLINE_BITS = 5;

/** Functions of the pair distance that the host tabulates. */
export enum Table {
  /** Steps: −ln of a pair's factor in J_p². */
  AtomJastrow,
  /** Steps: −ln of a pair's factor in J_s. */
  ShadowJastrow,
  /** Spline: the potential, in K. */
  Potential,
  /** Spline: f, in Å⁻², with ∇_i ln J_p = Σ_j f (r_i − r_j). */
  AtomForce,
  /** Spline: η, which moves an atom by Σ_j η (r_i − r_j) towards its shadow's mean place. */
  Backflow,
  /** Spline: f, in Å⁻², for the pair field Σ_j f (r_i − r_j) of a zero-mean term. */
  Encounter,
  /** Splines: ∂/∂p of the logarithm of a pair's factor in Γ, in the order of `Parameter`. */
  FirstDerivative,
}

/** The variational parameters. All before `C` enter through pair sums. */
export enum Parameter {
  b,
  exponent,
  c1,
  c2,
  C,
  Count,
}

/** How a set of shadows is tied to the atoms. */
export enum TetherKind {
  Spring,
  ImageSpring,
  PairedSpring,
  GaussianDeterminant,
}

/** Switches of the sampling, combined as bits. */
export enum Option {
  /** Shadows are redrawn from their springs, not displaced. */
  Redraw = 1,
  Exchange = 2,
  Reflect = 4,
  AtomDomain = 8,
  ShadowDomain = 16,
}

/** The sums at the head of every block. With w a sample's weight, energies are in K per atom. */
export enum Column {
  Samples,
  /** Σ w */
  Weight,
  /** Σ |w|, taken over single shadow configurations */
  AbsoluteWeight,
  /** Σ w E */
  Energy,
  /** Σ w V */
  Potential,
  /** Σ w², Σ w² E and Σ w² E²: the variance of single samples */
  WeightSquared,
  WeightTimesEnergy,
  EnergySquared,
  /** Σ w Z for two terms Z whose exact mean is zero */
  ShadowControl,
  AtomControl,
  /** Σ w E_L E_R, with the local energies of the left and the right side: ⟨H²⟩ */
  EnergyProduct,
  /** Σ w Z for two more terms of zero mean, which test the equilibrium of the atoms and of the shadows */
  KineticDifference,
  MomentumProduct,
  AtomMoves,
  AtomAccepts,
  ShadowMoves,
  ShadowAccepts,
  Exchanges,
  ExchangeAccepts,
  /** Moves refused for leaving a constrained domain */
  AtomsOutside,
  ShadowsOutside,
  Count,
}

/** Pieces of the kernel that `exercise` runs alone. */
export enum Piece {
  PairSum,
  DeterminantRatio,
  DeterminantUpdate,
  LocalEnergy,
}
