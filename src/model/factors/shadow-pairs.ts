// J_s = exp(−Σ u_ss), with u_ss = c1 V(c2 s), and a spline and a range if there are any.
import { basisOf, bSpline } from "../../physics/b-splines.js";
import { shortestSide } from "../../physics/box.js";
import { ISOTOPES, type System } from "../../physics/helium.js";
import { potentialOf } from "../../physics/potentials.js";
import { endedAt, type Radial } from "../../physics/pseudopotentials.js";
import { splineParameter, type FactorDefinition, type Parameter } from "./factor.js";
import { pairFactor, pairTables, reachOf, type Pseudopotential } from "./pair-tables.js";

const SPLINE = { first: 2.4, spacing: 0.1, reach: 10, endsAt: "shadowRange", scale: 2 } as const;
/** Among many shadows, a move into a core of this height is refused unseen. Its odds would be under 10⁻⁴, and the energy is a bound for any J_s. */
const WALL = 10;

type Values = { c1: number; c2: number; shadowPair?: number[]; shadowRange?: number };

function pseudopotential(system: System & Values): Pseudopotential {
  const { c1, c2, shadowPair, shadowRange: end = Infinity } = system;
  const V = potentialOf(system);
  const spline = bSpline(SPLINE, shadowPair);
  const value: Radial = (s) => c1 * V.value(c2 * s) + spline.value(s);
  const byParameter: Radial[] = [
    (s) => V.value(c2 * s),
    (s) => c1 * s * V.slope(c2 * s),
    ...basisOf(SPLINE, shadowPair),
  ];
  if (end >= shortestSide(system) / 2) return { value, byParameter };
  return { value: endedAt(end, value), byParameter: byParameter.map((f) => endedAt(end, f)) };
}

/** In Å: where the pseudopotential first falls below the wall. */
function coreOf(u: Radial): number {
  let core = 0;
  while (u(core + 0.01) > WALL) core += 0.01;
  return core;
}

/** One that only a shadow wave function has, with its isotope's default. */
export function shadowParameter(name: "c1" | "c2" | "C", rest: Parameter<number>): Parameter<number> {
  const byDefault = `${ISOTOPES.he3.shadow[name]} for he3, ${ISOTOPES.he4.shadow[name]} for he4`;
  return { ...rest, byDefault, needsShadows: true, derive: ({ isotope }) => ISOTOPES[isotope].shadow[name] };
}

export const shadowPairs: FactorDefinition<Values> = {
  kind: "PairJastrow",
  parameters: {
    c1: shadowParameter("c1", {
      help: "Strength of the shadows' pseudopotential c1 V(c2 s)",
      unit: "K⁻¹",
      limits: [0, 2],
    }),
    c2: shadowParameter("c2", { help: "Scale of the distance in the shadows' pseudopotential", limits: [0.3, 3] }),
    shadowPair: {
      ...splineParameter("Coefficients of a spline that is added to the shadows' pseudopotential", 30, SPLINE),
      needsShadows: true,
    },
    shadowRange: {
      help: "Where the shadows' pseudopotential ends, if half the box is farther",
      unit: "Å",
      limits: [3, 1000],
      needsShadows: true,
      isFixed: true,
    },
  },
  roles: () => ["shadows"],
  describe(system, plan) {
    const reach = reachOf(system, plan, system.shadowRange);
    const u = pseudopotential(system);
    return { ...pairTables(system, plan, u, 1), ...(reach && { kind: "PairSums", reach, core: coreOf(u.value) }) };
  },
  curve: {
    name: "shadow-pairs",
    title: "The shadows' pair factor",
    label: "exp(−u_ss)",
    of: (system) => pairFactor(system, pseudopotential(system).value, 1),
  },
};
