// Tells from an atom's surroundings whether it is in a liquid or in a crystal, and in which lattice. Nothing here depends on
// how the crystal is turned, or on where its sites are.
//
// Zero-point motion blurs an atom's bonds too much to judge them. So the frame first relaxes for a short while, which brings a
// crystal back to its sites and leaves a liquid disordered. The sixfold bond order of Steinhardt, Nelson and Ronchetti (Phys.
// Rev. B 28, 784), averaged over two shells of neighbours, is then large only in a crystal. Its pairs of opposite neighbours name it.
import { clamp, range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { bondsWithin, relaxed, tiled, type Bonds, type Frame } from "./frame.js";

/** Run folders store the shares of these in this order. */
export const LOCAL_PHASES = ["liquid", "fcc", "hcp", "bcc", "triangular"] as const;
export type LocalPhase = (typeof LOCAL_PHASES)[number];

/** Neighbours are nearer than this many mean spacings. That takes in 6 in a plane, 12 in fcc and hcp, and 14 in bcc. */
const NEIGHBOUR_REACH = 1.42;
/** The symmetry of the bond order. */
const DEGREE = 6;
/** The norms of the real spherical harmonics of that degree, for m from 0 up. The harmonics' squares then add up to 1. */
const NORMS = range(DEGREE + 1, (m) => {
  const factorials = range(2 * m, (k) => DEGREE - m + 1 + k).reduce((product, factor) => product * factor, 1);
  return Math.sqrt((m === 0 ? 1 : 2) / factorials);
});

/** Writes the 13 real spherical harmonics of a unit vector. In a plane it writes only cos 6θ and sin 6θ. */
function writeHarmonics(x: number, y: number, z: number, into: Float64Array): void {
  // These are the real and imaginary parts of (x + iy)^m, and the m-th derivative of the Legendre polynomial P_m.
  let cosine = 1;
  let sine = 0;
  let diagonal = 1;
  for (let m = 0; m <= DEGREE; m++) {
    if (into.length > 2) {
      let before = 0;
      let legendre = diagonal;
      for (let l = m + 1; l <= DEGREE; l++) {
        const next = ((2 * l - 1) * z * legendre - (l + m - 1) * before) / (l - m);
        before = legendre;
        legendre = next;
      }
      into[DEGREE - m] = NORMS[m] * legendre * sine;
      into[DEGREE + m] = NORMS[m] * legendre * cosine;
    } else {
      into[0] = cosine;
      into[1] = sine;
    }
    const turned = cosine * x - sine * y;
    sine = sine * x + cosine * y;
    cosine = turned;
    diagonal *= 2 * m + 1;
  }
}

/** Adds to each atom's row of sums those of its neighbours. */
function withNeighbours(sums: Float64Array, width: number, { first, second }: Bonds): Float64Array {
  const wider = sums.slice();
  for (let bond = 0; bond < first.length; bond++) {
    const i = width * first[bond];
    const j = width * second[bond];
    for (let k = 0; k < width; k++) {
      wider[i + k] += sums[j + k];
      wider[j + k] += sums[i + k];
    }
  }
  return wider;
}

/** Returns for each atom the size of the sixfold order of all bonds within two shells of it. A perfect fcc lattice has 0.57. */
export function bondOrders(frame: Frame): number[] {
  const bonds = bondsWithin(frame, NEIGHBOUR_REACH);
  const harmonics = new Float64Array(frame.sides.length === 2 ? 2 : 2 * DEGREE + 1);
  // Each atom's row has the sums of the harmonics over its bonds, and then the number of those bonds.
  const width = harmonics.length + 1;
  const own = new Float64Array(width * frame.atoms);
  bonds.first.forEach((first, bond) => {
    const x = bonds.vectors[3 * bond];
    const y = bonds.vectors[3 * bond + 1];
    const z = bonds.vectors[3 * bond + 2];
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    writeHarmonics(x / length, y / length, z / length, harmonics);
    for (let k = 0; k < width; k++) {
      const term = k < harmonics.length ? harmonics[k] : 1;
      own[width * first + k] += term;
      own[width * bonds.second[bond] + k] += term;
    }
  });
  const sums = withNeighbours(withNeighbours(own, width, bonds), width, bonds);
  return range(frame.atoms, (atom) => {
    let squares = 0;
    for (let k = 0; k < harmonics.length; k++) squares += square(sums[width * atom + k]);
    return Math.sqrt(squares) / (sums[width * atom + harmonics.length] || 1);
  });
}

/**
 * By the number of dimensions, a frame relaxes for `steps`, and an atom is then in a crystal if its bond order is above `order`.
 * At melting, helium's crystals reach 0.5 in space and 0.9 in a plane, and its liquids 0.15 and 0.4. A liquid in a plane
 * would crystallise if it relaxed for longer.
 */
const CRYSTALLINE: Record<number, { steps: number; order: number }> = {
  2: { steps: 20, order: 0.67 },
  3: { steps: 60, order: 0.32 },
};
/** A small box relaxes sooner, and its liquid soon finds a lattice. So it takes one step for each atom, and at least this many. */
const FEWEST_STEPS = 12;
/** Two neighbours are opposite if the cosine of their angle is below this. The next largest angle, in hcp, has −0.83. */
const OPPOSITE = -0.93;
/** Each lattice has its own numbers of neighbours and of opposite pairs among them: Ackland and Jones, Phys. Rev. B 73, 054104. */
const SIGNATURES: Partial<Record<string, LocalPhase>> = { "12 6": "fcc", "12 3": "hcp", "14 7": "bcc" };

/** In a box of fewer mean spacings than this, an atom is another's neighbour in two images. */
export const MIN_SIDE_FOR_LATTICE = 2 * NEIGHBOUR_REACH;

/** Names the lattice of each atom whose neighbours form one. An atom at a defect has none. */
function latticesOfAtoms(frame: Frame): (LocalPhase | undefined)[] {
  const whole = tiled(frame, MIN_SIDE_FOR_LATTICE);
  const { first, second, vectors } = bondsWithin(whole, NEIGHBOUR_REACH);
  const directions = range(whole.atoms, (): number[][] => []);
  first.forEach((atom, bond) => {
    const [x, y, z] = vectors.slice(3 * bond, 3 * bond + 3);
    const length = Math.sqrt(x * x + y * y + z * z);
    directions[atom].push([-x / length, -y / length, -z / length]);
    directions[second[bond]].push([x / length, y / length, z / length]);
  });
  return directions.slice(0, frame.atoms).map((around) => {
    let opposite = 0;
    for (const a of around) for (const b of around) if (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] < OPPOSITE) opposite++;
    return SIGNATURES[`${around.length} ${opposite / 2}`];
  });
}

/** Ordered atoms count as a crystal only if at least this share of them has a lattice's neighbours. */
const MIN_NAMED_SHARE = 0.1;

/** Returns a frame as it is judged, with the zero-point motion taken out. */
export function withoutVibrations(frame: Frame): Frame {
  return relaxed(frame, clamp(frame.atoms, FEWEST_STEPS, CRYSTALLINE[frame.sides.length].steps));
}

/** Returns the phase that each atom of a frame is in. */
export function localPhases(frame: Frame): LocalPhase[] {
  return phasesAtRest(withoutVibrations(frame));
}

/** Does the same for a frame that is already without its vibrations. */
export function phasesAtRest(frame: Frame): LocalPhase[] {
  const { order } = CRYSTALLINE[frame.sides.length];
  const isOrdered = bondOrders(frame).map((own) => own > order);
  if (frame.sides.length === 2) return isOrdered.map((ordered) => (ordered ? "triangular" : "liquid"));
  const orderedCount = isOrdered.filter(Boolean).length;
  const lattices = orderedCount > 0 ? latticesOfAtoms(frame) : [];
  const named = lattices.flatMap((lattice, atom) => (lattice && isOrdered[atom] ? lattice : []));
  if (named.length <= MIN_NAMED_SHARE * orderedCount) return isOrdered.map(() => "liquid");
  // An ordered atom at a defect belongs to the commonest lattice.
  const counts = LOCAL_PHASES.map((phase) => named.filter((lattice) => lattice === phase).length);
  const commonest = LOCAL_PHASES[counts.indexOf(Math.max(...counts))];
  return isOrdered.map((ordered, atom) => (ordered ? (lattices[atom] ?? commonest) : "liquid"));
}
