// The constants that the kernel and its TypeScript host share. Both compilers read this file.

/** Coordinates are integers, this many to each side of the box, so a 16-bit difference is a minimum image. */
export const GRID = 65536;

/** Tables cover r² from 1 to (GRID/2)² grid units, which is this many octaves. */
export const TABLE_OCTAVES = 30;
/** A pseudopotential's table has 2^STEP_BITS constant steps per octave of r². */
export const STEP_BITS = 9;
/** A spline has 2^SPLINE_BITS cubics per octave of r². */
export const SPLINE_BITS = 5;
