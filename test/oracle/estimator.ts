import { gaussianDeterminant, imageSpring, slaterDeterminant, spring, type Factor } from "./factors.js";
import type { Model, Point } from "./model.js";
import { gamma, kineticEnergy, potentialEnergy, type Spring } from "./wave-function.js";

/** The paper's techniques, by their names, and the guide (1 + |SD(R)/Λ|^sharpness)^(power/sharpness) on R. */
export interface Protocol {
  techniques: readonly string[];
  guide?: { power: number; sharpness: number; logFloor: number };
}

/** What one configuration is worth: the energy is Σ weight × energy / Σ weight over samples of the density. */
export interface Sample {
  logDensity: number;
  weight: number;
  /** In K per atom. */
  energy: number;
  potential: number;
  /** Σ |terms| of both sides, multiplied, over the weight: how much the weight magnifies a term's error. */
  cancellation: number;
}

function springOf(has: (name: string) => boolean, paired: boolean): Spring {
  if (has("gaussian-determinant")) return gaussianDeterminant;
  return paired || has("permutation-moves") || has("shadow-average") ? imageSpring : spring;
}

/** The terms of Γ that one side integrates, and the logarithm of the density that it is drawn from. */
function sideOf(
  model: Model,
  { techniques }: Protocol,
  side: number,
  R: readonly Point[],
  copies: readonly (readonly Point[])[],
): { terms: Factor[]; logDensity: number } {
  const has = (name: string): boolean => techniques.includes(name);
  const paired = has("quartet") || (has("duet") && side === 0);
  const term = (S: readonly Point[]): Factor => gamma(model, R, S, springOf(has, paired));
  const terms = copies.map(term);
  const [S] = copies;
  if (paired) {
    const exchanged = term([S[1], S[0], ...S.slice(2)]);
    return { terms: [...terms, exchanged], logDensity: (terms[0].log + exchanged.log) / 2 };
  }
  const largest = Math.max(...terms.map(({ log }) => log));
  const total = terms.reduce((sum, { log, sign }) => sum + sign * Math.exp(log - largest), 0);
  if (has("reflections")) {
    terms.push(term(S.map((s, i): Point => [2 * R[i][0] - s[0], 2 * R[i][1] - s[1], 2 * R[i][2] - s[2]])));
  }
  return { terms, logDensity: largest + Math.log(Math.abs(total)) };
}

function logGuide(model: Model, { guide }: Protocol, R: readonly Point[]): number {
  if (!guide) return 0;
  const { power, sharpness, logFloor } = guide;
  return (power / sharpness) * Math.log1p(Math.exp(sharpness * (slaterDeterminant(model, R).log - logFloor)));
}

/** `layers` holds the atoms, then the left side's sets of shadows, then the right side's. */
export function sampleAt(model: Model, protocol: Protocol, layers: readonly (readonly Point[])[]): Sample {
  const [R, ...shadows] = layers;
  const half = shadows.length / 2;
  const [left, right] = [0, 1].map((side) => {
    const copies = half > 0 ? shadows.slice(side * half, (side + 1) * half) : [[]];
    const { terms, logDensity } = sideOf(model, protocol, side, R, copies);
    return { logDensity, terms };
  });
  const pairs = left.terms.flatMap((a) =>
    right.terms.map((b) => {
      const size = Math.exp(a.log - left.logDensity + b.log - right.logDensity);
      const weight = size * a.sign * b.sign * Math.cos((b.angle ?? 0) - (a.angle ?? 0));
      return { size, weight, kinetic: (weight * (kineticEnergy(model, a) + kineticEnergy(model, b))) / 2 };
    }),
  );
  const total = (name: "size" | "weight" | "kinetic"): number => pairs.reduce((sum, pair) => sum + pair[name], 0);
  const guide = logGuide(model, protocol, R);
  const potential = potentialEnergy(model, R);
  return {
    logDensity: left.logDensity + right.logDensity + guide,
    weight: total("weight") * Math.exp(-guide),
    energy: total("kinetic") / total("weight") + potential,
    potential,
    cancellation: total("size") / Math.abs(total("weight")),
  };
}
