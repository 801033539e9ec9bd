// Provides the oracle's arithmetic of positions in a periodic box.

/** A position or a displacement, in Å. In two dimensions its z is 0. */
export type Point = readonly [number, number, number];

export const ORIGIN: Point = [0, 0, 0];

/** Builds a point from a function of the axis. */
export function pointFrom(component: (axis: number) => number): Point {
  return [component(0), component(1), component(2)];
}

/** Returns a + factor × b. */
export function plus(a: Point, b: Point, factor: number = 1): Point {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function squaredNorm(a: Point): number {
  return dot(a, a);
}

/** Moves a position along one axis. */
export function shifted(position: Point, axis: number, by: number): Point {
  return pointFrom((other) => (other === axis ? position[other] + by : position[other]));
}

/** Returns the same positions with the first two exchanged. */
export function exchanged([first, second, ...rest]: readonly Point[]): Point[] {
  return [second, first, ...rest];
}

/** Brings a coordinate into the range from −length/2 to length/2. */
function wrap(coordinate: number, length: number): number {
  return coordinate - length * Math.floor(coordinate / length + 0.5);
}

/** Returns the minimum image of a − b. */
export function separation(a: Point, b: Point, sides: Point): Point {
  return [wrap(a[0] - b[0], sides[0]), wrap(a[1] - b[1], sides[1]), wrap(a[2] - b[2], sides[2])];
}

/** Returns the length of the minimum image of a − b. */
export function distance(a: Point, b: Point, sides: Point): number {
  return Math.sqrt(
    wrap(a[0] - b[0], sides[0]) ** 2 + wrap(a[1] - b[1], sides[1]) ** 2 + wrap(a[2] - b[2], sides[2]) ** 2,
  );
}

/** Adds numbers up. */
export function addUp(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
