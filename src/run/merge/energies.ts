// Averages the energies of independent results. Their noise averages out, but the biases that their errors hold do not.
import { biasSize, type Bias } from "../../methods/biases.js";
import { MIN_ERROR, type Estimate } from "../../statistics/ratio.js";
import { clamp, sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import type { Result } from "../result/result.js";

export type Energies = Pick<Result, "energy" | "kinetic" | "potential">;

/** An estimate whose error holds a bias, if it has one. The biases of one method are taken to have the same sign. */
export interface Biased extends Estimate {
  bias?: Bias;
}

function noiseVariance({ error, bias }: Biased): number {
  return Math.max(square(error) - square(biasSize(bias)), square(MIN_ERROR));
}

/**
 * Returns the shares, none of them negative, that give the mean its smallest error. Without biases they go as 1/error².
 * With them, this is generalised least squares for the covariance diag(noise²) + bias × biasᵀ.
 */
export function bestShares(parts: readonly Biased[], counted: readonly Biased[] = parts): number[] {
  const weights = parts.map((part) => {
    if (!counted.includes(part)) return 0;
    const corrections = counted.map(
      (other) => (biasSize(other.bias) * (biasSize(other.bias) - biasSize(part.bias))) / noiseVariance(other),
    );
    return (1 + sum(corrections)) / noiseVariance(part);
  });
  if (weights.every((weight) => weight >= 0)) return weights.map((weight) => weight / sum(weights));
  return bestShares(
    parts,
    parts.filter((_, index) => weights[index] > 0),
  );
}

export function averageWithBias(parts: readonly Biased[], shares: readonly number[]): Required<Biased> {
  const average = (of: (part: Biased) => number): number => sum(parts.map((part, index) => shares[index] * of(part)));
  const noise = sum(parts.map((part, index) => square(shares[index]) * noiseVariance(part)));
  return {
    mean: average(({ mean }) => mean),
    error: Math.sqrt(noise + square(average(({ bias }) => biasSize(bias)))),
    bias: {
      timeStep: average(({ bias }) => bias?.timeStep ?? 0),
      projection: average(({ bias }) => bias?.projection ?? 0),
    },
  };
}

/** The averaged energies, the biases that their errors hold, and each part's share of the total energy. */
export interface AveragedEnergies {
  energies: Energies;
  biases: Record<"energy" | "potential", Bias>;
  shares: number[];
}

/**
 * The total and the potential energy each get their own weights, and the kinetic energy is their difference. Its error
 * needs the covariance of the two in each part, which follows from that part's three errors.
 */
export function averageEnergies(parts: readonly (Energies & Pick<Result, "biases">)[]): AveragedEnergies {
  const totals = parts.map(({ energy, biases }) => ({ ...energy, bias: biases?.energy }));
  const potentials = parts.map(({ potential, biases }) => ({ ...potential, bias: biases?.potential }));
  const shares = bestShares(totals);
  const potentialShares = bestShares(potentials);
  const covariances = parts.map(({ energy, kinetic, potential }, index) => {
    const covariance = (square(energy.error) + square(potential.error) - square(kinetic.error)) / 2;
    const largest = energy.error * potential.error;
    return shares[index] * potentialShares[index] * clamp(covariance, -largest, largest);
  });
  const { bias: energyBias, ...energy } = averageWithBias(totals, shares);
  const { bias: potentialBias, ...potential } = averageWithBias(potentials, potentialShares);
  const variance = square(energy.error) + square(potential.error) - 2 * sum(covariances);
  const kinetic = { mean: energy.mean - potential.mean, error: Math.sqrt(Math.max(variance, 0)) };
  return { energies: { energy, kinetic, potential }, biases: { energy: energyBias, potential: potentialBias }, shares };
}
