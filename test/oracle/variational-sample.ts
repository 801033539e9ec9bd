// States the density that each variational technique samples, and the weight and local energy that it gives a sample.
import { gaussianDeterminant, imageSpring, slaterValue, spring, type Factor } from "./factors.js";
import type { Model } from "./model.js";
import { addUp, exchanged, minus, plus, type Point } from "./points.js";
import { gamma, kineticEnergy, potentialEnergy, type Link } from "./wave-function.js";

/** Says how a wave function is sampled. */
export interface Protocol {
  /** The names of the paper's techniques. */
  techniques: readonly string[];
  /** The atoms' density gets the extra factor (1 + |SD(R)/Λ|^sharpness)^(power/sharpness), where logFloor is ln Λ. */
  guide?: { power: number; sharpness: number; logFloor: number };
}

/** What one configuration contributes. The energy is Σ weight × energy / Σ weight, over samples of the density. */
export interface Sample {
  logDensity: number;
  weight: number;
  /** The local energy, in K per atom. */
  energy: number;
  /** The potential energy, in K per atom. */
  potential: number;
  /** The weight is a sum of terms of either sign. This is Σ |term| / |Σ term|, by which it magnifies their errors. */
  cancellation: number;
}

/** One side of ⟨ψ|H|ψ⟩: the terms of Γ that it adds up, and the logarithm of the density that it is drawn from. */
interface Side {
  terms: Factor[];
  logDensity: number;
}

function linkOf(techniques: readonly string[], isPaired: boolean): Link {
  if (techniques.includes("gaussian-determinant")) return gaussianDeterminant;
  const sumsImages = isPaired || techniques.includes("permutation-moves") || techniques.includes("shadow-average");
  return sumsImages ? imageSpring : spring;
}

/** Returns S′ = 2R − S, in which each shadow is reflected through its atom. */
export function reflected(R: readonly Point[], S: readonly Point[]): Point[] {
  return S.map((shadow, i) => plus(R[i], minus(R[i], shadow)));
}

/** Evaluates one side. `copies` holds its sets of shadows, of which only shadow averaging has several. */
function sideOf(
  model: Model,
  { techniques }: Protocol,
  side: "left" | "right",
  R: readonly Point[],
  copies: readonly (readonly Point[])[],
): Side {
  const isPaired = techniques.includes("quartet") || (techniques.includes("duet") && side === "left");
  const termOf = (S: readonly Point[]): Factor => gamma(model, R, S, linkOf(techniques, isPaired));
  const terms = copies.map(termOf);
  const [S] = copies;
  if (isPaired) {
    const crossed = termOf(exchanged(S));
    return { terms: [...terms, crossed], logDensity: (terms[0].log + crossed.log) / 2 };
  }
  const largest = Math.max(...terms.map(({ log }) => log));
  const total = addUp(terms.map(({ log, sign }) => sign * Math.exp(log - largest)));
  // The reflected term counts in the weight, but not in the density.
  if (techniques.includes("reflections")) terms.push(termOf(reflected(R, S)));
  return { terms, logDensity: largest + Math.log(Math.abs(total)) };
}

function logGuide(model: Model, { guide }: Protocol, R: readonly Point[]): number {
  if (!guide) return 0;
  const { power, sharpness, logFloor } = guide;
  return (power / sharpness) * Math.log1p(Math.exp(sharpness * (slaterValue(model, R).log - logFloor)));
}

/** Evaluates a configuration. `layers` holds the atoms, then the left side's sets of shadows, then the right side's. */
export function sampleAt(model: Model, protocol: Protocol, layers: readonly (readonly Point[])[]): Sample {
  const [R, ...shadows] = layers;
  const copies = shadows.length / 2;
  const left = sideOf(model, protocol, "left", R, copies > 0 ? shadows.slice(0, copies) : [[]]);
  const right = sideOf(model, protocol, "right", R, copies > 0 ? shadows.slice(copies) : [[]]);
  let absoluteWeight = 0;
  let weight = 0;
  let weightedKinetic = 0;
  for (const bra of left.terms) {
    for (const ket of right.terms) {
      const size = Math.exp(bra.log - left.logDensity + ket.log - right.logDensity);
      const term = size * bra.sign * ket.sign * Math.cos((ket.angle ?? 0) - (bra.angle ?? 0));
      absoluteWeight += size;
      weight += term;
      weightedKinetic += (term * (kineticEnergy(model, bra) + kineticEnergy(model, ket))) / 2;
    }
  }
  const guide = logGuide(model, protocol, R);
  const potential = potentialEnergy(model, R);
  return {
    logDensity: left.logDensity + right.logDensity + guide,
    weight: weight * Math.exp(-guide),
    energy: weightedKinetic / weight + potential,
    potential,
    cancellation: absoluteWeight / Math.abs(weight),
  };
}
