// The constants that the kernel and its TypeScript host share. Both compilers read this file.

/** Coordinates are integers, this many to each side of the box, so a 16-bit difference is a minimum image. */
export const GRID = 65536;

/** Tables cover r² from 1 to (GRID/2)² grid units, which is this many octaves. */
export const TABLE_OCTAVES = 30;
/** A pseudopotential's table has 2^STEP_BITS constant steps per octave of r². */
export const STEP_BITS = 9;
/** A spline has 2^SPLINE_BITS cubics per octave of r². */
export const SPLINE_BITS = 5;

/** A configuration of a diffusing population starts with so many doubles, of which these are used. */
export const RECORD_NUMBERS = 6;
export enum Slot {
  LogDensity,
  Sign,
  /** The local energy, in K per atom. */
  Energy,
  /** Steps since it last moved. */
  Age,
  Weight,
}

/** What a stretch of diffusion adds up, over its configurations and steps. */
export enum Tally {
  /** Σ w, Σ w E and Σ w E² */
  Weight,
  Energy,
  Squared,
  /** The probabilities of moving. */
  Accepted,
  /** Steps whose local energy lay below the weights' limit; and those of a configuration that has long stood still. */
  Sunk,
  Stuck,
  Count,
}
