// The oracle: the physics once more, slow and plain, in double precision. It is written from the
// formulas and imports nothing from src/, so that a mistake there is not made here too.

/** A position in Å. */
export type Point = readonly [number, number, number];

/** A resolved config has all of these. */
export interface System {
  wavefunction: "jastrow" | "swf" | "jsd" | "aswf" | "fswf";
  isotope: "he3" | "he4";
  atoms: number;
  mass?: number;
  polarized: boolean;
  spinUp?: number;
  twist?: number[] | "average";
  dimensions: number;
  density: number;
  box?: number[];
  potential: string;
  b: number;
  exponent: number;
  c1?: number;
  c2?: number;
  C?: number;
  pair?: number[];
  likePair?: number[];
  shadowPair?: number[];
  shadowRange?: number;
  triplet?: number[];
  eta?: number[];
}

/** A function of the distance, then its first and its second derivative. */
export type Radial = [(r: number) => number, (r: number) => number, (r: number) => number];

/** What the formulas need to know of a system. Lengths are in Å and energies in K. */
export interface Model {
  system: System;
  /** In two dimensions every z is 0, and the third side means nothing. */
  sides: Point;
  /** Half the shortest side. */
  cutoff: number;
  /** ħ²/2m */
  diffusion: number;
  V: (r: number) => number;
  /** Per atom. */
  tail: number;
  /** u_pp with its first two derivatives, and u_ss: mirrored at half the box, and zero beyond. */
  upp: (r: number) => number;
  uppSlope: (r: number) => number;
  uppCurvature: (r: number) => number;
  uss: (r: number) => number;
  /** What like spins add to u_pp, the triplets' ξ and backflow's η: mirrored too. */
  like: Radial;
  xi: (r: number) => number;
  eta: (r: number) => number;
  C: number;
  hasShadows: boolean;
  /** The particles of each spin, by their numbers. Bosons have none. */
  spins: number[][];
  /** By rising k, as many as any spin needs. Each is cos(k · r − phase), or at a twist exp(i k · r). */
  orbitals: { k: Point; phase: number }[];
}

/** ε, r_m, A, α, β, D, C6, C8 and C10 */
function aziz([epsilon, rm, A, alpha, beta, D, C6, C8, C10]: number[]): (r: number) => number {
  return (r) => {
    const x = r / rm;
    const F = x < D ? Math.exp(-((D / x - 1) ** 2)) : 1;
    const x2 = x * x;
    const x6 = x2 * x2 * x2;
    return epsilon * (A * Math.exp(-alpha * x + beta * x2) - F * (C6 / x6 + C8 / (x6 * x2) + C10 / (x6 * x2 * x2)));
  };
}

export const POTENTIALS: Record<string, (r: number) => number> = {
  hfdhe2: aziz([10.8, 2.9673, 544850.4, 13.353384, 0, 1.241314, 1.3732412, 0.4253785, 0.1781]),
  "hfd-b": aziz([10.948, 2.963, 184431.01, 10.43329537, -2.27965105, 1.4826, 1.36745214, 0.42123807, 0.17473318]),
  "hfd-b3": aziz([10.956, 2.9683, 186924.404, 10.5717543, -2.07758779, 1.438, 1.35186623, 0.41495143, 0.17151143]),
  "lennard-jones": (r) => 4 * 10.22 * ((2.556 / r) ** 12 - (2.556 / r) ** 6),
  none: () => 0,
};

/** 2πρ ∫ V r² dr from the cutoff on, or πρ ∫ V r dr in a plane, by the midpoint rule in ln r. */
function tailOf(V: (r: number) => number, { density, dimensions }: System, cutoff: number): number {
  const step = 5e-4;
  let integral = 0;
  for (let t = step / 2; t < 8; t += step) {
    const r = cutoff * Math.exp(t);
    integral += V(r) * r ** dimensions * step;
  }
  return (dimensions - 1) * Math.PI * density * integral;
}

/** The `count` lowest plane waves: of each ±k, one gives the cosine and the other the sine. */
function lowestOrbitals({ dimensions, twist }: System, count: number, sides: Point): Model["orbitals"] {
  const turns = Array.isArray(twist) ? twist : [];
  const reachOfK = 8 * ((count + 4) / sides.slice(0, dimensions).reduce((a, b) => a * b)) ** (1 / dimensions);
  const [xs, ys, zs] = sides.map((side, axis) => {
    const reach = axis < dimensions ? Math.ceil((reachOfK * side) / (2 * Math.PI) + Math.abs(turns[axis] ?? 0)) : 0;
    return Array.from({ length: 2 * reach + 1 }, (_, n) => (2 * Math.PI * (n - reach + (turns[axis] ?? 0))) / side);
  });
  return xs
    .flatMap((x) => ys.flatMap((y) => zs.map((z): Point => [x, y, z])))
    .sort((first, second) => dot(first, first) - dot(second, second))
    .slice(0, count)
    .map((k) => ({ k, phase: (k[0] || k[1] || k[2]) < 0 ? Math.PI / 2 : 0 }));
}

/** The centred cubic B-spline, or its derivative of some order, as a sum of truncated powers. */
function bump(x: number, order: number): number {
  if (Math.abs(x) >= 2) return 0;
  const terms = [1, -4, 6, -4].map((factor, k) => (x + 2 - k > 0 ? factor * (x + 2 - k) ** (3 - order) : 0));
  return (terms[0] + terms[1] + terms[2] + terms[3]) / [6, 2, 1][order];
}

/** Σ_k c_|k| B(x − k), with x = ln(r/first)/spacing, and constant where x < 0. */
function spline(first: number, spacing: number, coefficients: number[] = []): Radial {
  const byX = (r: number, order: number): number => {
    const x = Math.max(Math.log(r / first) / spacing, 0);
    const sum = coefficients.reduce((all, c, k) => all + c * (bump(x - k, order) + (k && bump(x + k, order))), 0);
    return order > 0 && x === 0 ? 0 : sum / spacing ** order;
  };
  if (coefficients.length === 0) return [() => 0, () => 0, () => 0];
  return [(r) => byX(r, 0), (r) => byX(r, 1) / r, (r) => (byX(r, 2) - byX(r, 1)) / (r * r)];
}

export function createModel(system: System): Model {
  const { wavefunction, atoms, density, b, exponent: n, c1 = 0, c2 = 1, C = 0 } = system;
  const [x, y, z = 1] = system.box ?? [1, 1, 1];
  const scale = (atoms / density / (x * y * z)) ** (1 / system.dimensions);
  const sides: Point = [scale * x, scale * y, scale * z];
  const length = Math.min(...sides.slice(0, system.dimensions));
  const V = POTENTIALS[system.potential];
  const power = (r: number): number => (b / r) ** n;
  const mirrored = (u: (r: number) => number, order: number = 0, end: number = length / 2) => {
    const edge = order === 0 ? 2 * u(end) : 0;
    return (r: number) => (r < end ? u(r) + (-1) ** order * u(2 * end - r) - edge : 0);
  };
  const [pair, shadowPair] = [spline(1.8, 0.1, system.pair), spline(2.4, 0.1, system.shadowPair)];
  const [chi] = spline(1.8, 0.13, system.triplet);
  const up = system.spinUp ?? (system.polarized ? atoms : Math.ceil(atoms / 2));
  const all = Array.from({ length: wavefunction === "jastrow" || wavefunction === "swf" ? 0 : atoms }, (_, i) => i);
  return {
    system,
    sides,
    cutoff: length / 2,
    diffusion: (system.mass ? 48.50873 / system.mass : system.isotope === "he3" ? 16.0836 : 12.1193) / 2,
    V,
    tail: tailOf(V, system, length / 2),
    upp: mirrored((r) => power(r) + pair[0](r)),
    uppSlope: mirrored((r) => (-n * power(r)) / r + pair[1](r), 1),
    uppCurvature: mirrored((r) => (n * (n + 1) * power(r)) / (r * r) + pair[2](r), 2),
    uss: mirrored((s) => c1 * V(c2 * s) + shadowPair[0](s), 0, Math.min(system.shadowRange ?? Infinity, length / 2)),
    like: spline(2, 0.16, system.likePair).map((u, order) => mirrored(u, order)) as Radial,
    xi: mirrored((r) => chi(r) / r),
    eta: mirrored(spline(1.8, 0.15, system.eta)[0]),
    C,
    hasShadows: wavefunction.endsWith("swf"),
    spins: [all.slice(0, up), all.slice(up)].filter((spin) => spin.length > 0),
    orbitals: lowestOrbitals(system, all.length && Math.max(up, atoms - up), sides),
  };
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function wrap(d: number, length: number): number {
  return d - length * Math.floor(d / length + 0.5);
}

/** The minimum image of a − b. */
export function separation(a: Point, b: Point, sides: Point): Point {
  return [wrap(a[0] - b[0], sides[0]), wrap(a[1] - b[1], sides[1]), wrap(a[2] - b[2], sides[2])];
}

export function distance(a: Point, b: Point, sides: Point): number {
  return Math.sqrt(
    wrap(a[0] - b[0], sides[0]) ** 2 + wrap(a[1] - b[1], sides[1]) ** 2 + wrap(a[2] - b[2], sides[2]) ** 2,
  );
}

/** The free Fermi gas's energy, in K per atom. */
export function freeGasEnergy({ spins, orbitals, diffusion, system }: Model): number {
  const occupied = spins.flatMap((spin) => orbitals.slice(0, spin.length));
  return (diffusion * occupied.reduce((sum, { k }) => sum + dot(k, k), 0)) / system.atoms;
}
