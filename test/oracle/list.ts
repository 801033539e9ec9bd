// The formula of every kind of factor, for the harness in test/assembly/factors/.
import { GRID } from "../../src/kernel/constants.js";
import { sum } from "../../src/support/arrays.js";
import { crystalSites } from "../../src/system/sites.js";
import {
  atomJastrow,
  backflowValue,
  gaussianDeterminant,
  imageSpring,
  likeJastrow,
  logTriplets,
  shadowJastrow,
  slaterDeterminant,
  spring,
  twistedDeterminant,
} from "./factors.js";
import type { Model, Point } from "./model.js";

/** The atoms, the layer that the factor belongs to (R again, or a set of shadows), and whether that is the atoms. */
interface Arguments {
  R: readonly Point[];
  own: readonly Point[];
  isAtoms: boolean;
}

export interface FactorOracle {
  /** Settings under which a wave function has the factor. Each needs a `wavefunction`. */
  settings: object[];
  /** ln |f|, and the sign of f if it can be negative, or its angle if it is complex. The harness differentiates it. */
  value(model: Model, at: Arguments): { log: number; sign?: number; angle?: number };
  /** It tells the atoms apart, so an exchange changes it. */
  isLabelled?: true;
  /** ln of what the chain is drawn with, if that is not |f|. */
  logSampled?(model: Model, at: Arguments): number;
  /** The factor on its parameters' derivatives, where |∇ ln f| is so steep. */
  damping?(steepness: number): number;
  /** The u(r) that the kernel reads from a table of steps, whose error is then allowed for. */
  stepped?(model: Model): (r: number) => number;
}

/** What the harness gives a guide. */
export const GUIDE = { power: 1.5, sharpness: 2, floor: 1, logMean: 3 };

/**
 * Like the optimised ones, but far from zero at half of a small box, where their mirror images then count. The atoms'
 * start level: otherwise the curvature jumps at the first knot, and a table has that right only on average.
 */
export const SPLINES = {
  pair: [1, 1, 0.6, -0.4, -0.7, -0.6, -0.4, -0.2, 0.1, 0.2, 0.3, 0.2, 0.1],
  likePair: [-0.5, -0.5, -0.3, -0.2, 0.1, 0.2, 0.1],
  shadowPair: [0.5, -1, 1.3, 0.6, 0.8, 0.3, 0.1, -0.3, 0.2, 0.1],
  triplet: [0.6, 0.6, 0.4, 0.25, 0.1, 0.03, -0.03, -0.05, 0.05, 0.05],
};
const ETA = [0.2, 0.2, 0.12, 0.08, 0.03, 0.04, 0.02, 0.01];

/** ln Ξ(S), and ln Ξ(PS) with the first two shadows exchanged. */
function pairOfSprings(model: Model, { R, own }: Arguments): number[] {
  return [own, [own[1], own[0], ...own.slice(2)]].map((S) => imageSpring(model, R, S).log);
}

const fswf = (technique: string): object[] => [{ wavefunction: "fswf", technique }];

/** By a factor's kind and the names of its parameters. */
export const ORACLES: Record<string, FactorOracle> = {
  "PairJastrow b exponent pair healing": {
    settings: [{ wavefunction: "jastrow" }, { wavefunction: "aswf" }, { wavefunction: "jastrow", pair: SPLINES.pair }],
    value: (model, { R }) => atomJastrow(model, R),
    stepped: (model) => (r) => model.upp(r) / 2,
  },
  "LikePairs likePair": {
    settings: [
      { atoms: 14, spinUp: 4 },
      { atoms: 38, spinUp: 19 },
    ].map((spins) => ({
      wavefunction: "jsd",
      ...spins,
      twist: "random",
      polarized: false,
      likePair: SPLINES.likePair,
    })),
    value: (model, { R }) => likeJastrow(model, R),
    stepped: (model) => (r) => model.like[0](r) / 2,
  },
  "Triplets triplet": {
    settings: ["jastrow", "fswf"].map((wavefunction) => ({ wavefunction, triplet: SPLINES.triplet })),
    value: (model, { R }) => ({ log: logTriplets(model, R) }),
  },
  "PairJastrow c1 c2 shadowPair shadowRange": {
    settings: [
      { wavefunction: "swf" },
      { wavefunction: "swf", shadowRange: 3.5 },
      { wavefunction: "swf", shadowPair: SPLINES.shadowPair },
    ],
    value: (model, { own }) => shadowJastrow(model, own),
    stepped: (model) => model.uss,
  },
  "Nosanow nosanow": {
    settings: [
      { start: "fcc", atoms: 32, dimensions: 3 },
      { start: "hcp", atoms: 48, dimensions: 3 },
      { start: "triangular", atoms: 16, dimensions: 2 },
    ].map((lattice) => ({ wavefunction: "jastrow", ...lattice, box: undefined, nosanow: 0.02 })),
    value({ system, sides }, { R }) {
      const sites = crystalSites(system);
      const spreadAlong = (side: number, axis: number): number => {
        const shifts = R.map((atom, i) => atom[axis] - (side * Math.round(GRID * (sites[i][axis] ?? 0))) / GRID);
        return sum(shifts.map((shift) => shift ** 2)) - sum(shifts) ** 2 / R.length;
      };
      return { log: -system.nosanow * sum(sides.map(spreadAlong)) };
    },
    isLabelled: true,
  },
  SlaterDeterminant: {
    settings: [
      { wavefunction: "jsd" },
      ...fswf("naive"),
      ...["jsd", "fswf"].map((wavefunction) => ({ wavefunction, twist: "random" })),
    ],
    value: (model, { own }) => (model.system.twist ? twistedDeterminant : slaterDeterminant)(model, own),
  },
  "Backflow eta": {
    settings: [{}, { twist: "random" }].map((twist) => ({ wavefunction: "jsd", eta: ETA, ...twist })),
    value: (model, { R }) => backflowValue(model, R),
    damping(steepness) {
      const x = Math.min(1 / (0.03 * steepness) ** 2, 1);
      return 7 * x ** 3 - 15 * x ** 2 + 9 * x;
    },
  },
  JsdGuide: {
    settings: [...fswf("jsd-guide"), { wavefunction: "fswf", technique: "jsd-guide", twist: "random" }],
    value: () => ({ log: 0 }),
    logSampled(model, { R }) {
      const { power, sharpness, logMean } = GUIDE;
      return (power / 2 / sharpness) * Math.log1p(Math.exp(sharpness * (slaterDeterminant(model, R).log - logMean)));
    },
  },
  "Spring C": { settings: [{ wavefunction: "swf" }], value: (model, { R, own }) => spring(model, R, own) },
  "ImageSpring C": { settings: fswf("permutation-moves"), value: (model, { R, own }) => imageSpring(model, R, own) },
  "PairedSpring C": {
    settings: fswf("quartet"),
    value(model, at) {
      const [direct, crossed] = pairOfSprings(model, at);
      const rest = -Math.expm1(crossed - direct);
      return { log: direct + Math.log(Math.abs(rest)), sign: Math.sign(rest) };
    },
    logSampled: (model, at) => pairOfSprings(model, at).reduce((sum, log) => sum + log / 2, 0),
  },
  "GaussianDeterminant C": {
    settings: fswf("gaussian-determinant"),
    value: (model, { R, own }) => gaussianDeterminant(model, R, own),
  },
};
