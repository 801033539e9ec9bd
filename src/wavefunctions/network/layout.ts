// Says how a network's weights are laid out, and where the knots of its splines lie. Both are part of what users store.
import { range, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";

/** Each function of a pair's distance has this many B-spline coefficients. */
export const SPLINE_COEFFICIENTS = 14;
/** A network starts with this many layers of triangles, which each have this many functions. */
export const TRIANGLE_LAYERS = 2;
const TRIANGLE_FUNCTIONS = 4;
/** Each level has this many functions: four for its densities, and then two for its fields. */
export const LEVEL_FUNCTIONS = 6;
/** Each level's perceptron has this many hidden units. The kernel takes them in groups of four. */
export const HIDDEN_UNITS = 16;
/** A perceptron's inputs are four densities, three products of fields, and the feature that the last level passed on. */
export const PERCEPTRON_INPUTS = 8;
/** Its outputs are the atom's term of ln ψ, the gains of its two fields, and the feature that it passes on. */
export const PERCEPTRON_OUTPUTS = 4;

/** A spline's softness is this share of its squared reach. That puts the knots 0.05 reaches apart at the edge of the core. */
const SOFTNESS_SHARE = 0.4;

/** A level's splines have their knots at the integers of t = scale × q²/(q² + softness). The softness is in Å². */
export interface KnotSpacing {
  scale: number;
  softness: number;
}

/** Returns the spacing that puts a number of pieces between 0 and a reach, in Å. */
export function knotSpacing(reach: number, pieces: number): KnotSpacing {
  return { scale: pieces * (1 + SOFTNESS_SHARE), softness: SOFTNESS_SHARE * square(reach) };
}

/** Returns t at a distance in Å. */
export function knotIndexAt({ scale, softness }: KnotSpacing, distance: number): number {
  return (scale * square(distance)) / (square(distance) + softness);
}

/** Returns the distance in Å at which t has a value. Coefficient k belongs to the B-spline around t = k − 1. */
export function knotDistance({ scale, softness }: KnotSpacing, t: number): number {
  return Math.sqrt((softness * Math.max(t, 0)) / (scale - t));
}

/** Every unit has a weight for each input and a bias. The outputs are linear units, and also weigh each hidden one. */
const PERCEPTRON_WEIGHTS =
  (PERCEPTRON_INPUTS + 1) * (PERCEPTRON_OUTPUTS + HIDDEN_UNITS) + HIDDEN_UNITS * PERCEPTRON_OUTPUTS;

/** These are the weights of one layer's splines, which end at `reach`, in Å. */
export interface SplineBlock {
  kind: "triangles" | "level";
  count: number;
  functions: number;
  reach: number;
}

/** A block is the consecutive weights of one layer. */
export type WeightBlock = SplineBlock | { kind: "perceptron"; count: number };

/**
 * Lists a network's weights in their order: the triangles', and then each level's splines and perceptron. The triangles have
 * the reach of the second level, if there is one. Fermions have two lists of coefficients, the second for the spins' difference.
 */
export function weightBlocks(reaches: readonly number[], hasSpins: boolean): WeightBlock[] {
  const splines = (kind: SplineBlock["kind"], functions: number, reach: number): SplineBlock => ({
    kind,
    count: (hasSpins ? 2 : 1) * SPLINE_COEFFICIENTS * functions,
    functions,
    reach,
  });
  return [
    ...range(TRIANGLE_LAYERS, () => splines("triangles", TRIANGLE_FUNCTIONS, reaches.at(1) ?? reaches[0])),
    ...reaches.flatMap((reach): WeightBlock[] => [
      splines("level", LEVEL_FUNCTIONS, reach),
      { kind: "perceptron", count: PERCEPTRON_WEIGHTS },
    ]),
  ];
}

export function weightCount(reaches: readonly number[], hasSpins: boolean): number {
  return sum(weightBlocks(reaches, hasSpins).map(({ count }) => count));
}
