// The energy: its sums, its control variates, the identities that test its equilibrium, and its analysis.
import { hasPath } from "../../physics/helium.js";
import { controlField } from "../../physics/pair-fields.js";
import { columnsNamed } from "../../statistics/columns.js";
import { covariance, linearCombination } from "../../statistics/combination.js";
import { withControls } from "../../statistics/control-variates.js";
import { chainsOf, ratioOf, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate, reblock, withSlowMemory, type Reblocking } from "../../statistics/reblocking.js";
import { columnOf, totalOf, withColumn, type Series } from "../../statistics/series.js";
import { poolsOf, sharesOf } from "../../statistics/strata.js";
import { sum } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { splineOf } from "../tables.js";
import { withCrystalTail } from "./crystal-tail.js";
import { diffusionChains, independentDiffusionError, isDiffusion, mixedVariance } from "./diffusion.js";
import type { EstimatorDefinition } from "./estimator.js";

/** Σ w, Σ w E, Σ w V and Σ w E_L E_R, which gives ⟨H²⟩; and Σ w², Σ w² E and Σ w² E², for single samples' variance. */
export const energy: EstimatorDefinition = {
  kind: "Energy",
  columns: () => [
    ...columnsNamed(1, "Weight", "Energy", "Potential", "EnergyProduct"),
    ...columnsNamed(2, "WeightSquared", "WeightTimesEnergy", "EnergySquared"),
  ],
};

export const identities: EstimatorDefinition = {
  kind: "Identities",
  when: (system) => system.method !== "dmc" && !hasPath(system),
  columns: () => columnsNamed(1, "KineticDifference", "MomentumProduct"),
};

export const controlVariates: EstimatorDefinition = {
  kind: "ControlVariates",
  when: (_, plan) => plan.controlled,
  columns: () => columnsNamed(1, "ShadowControl", "AtomControl"),
  describe: (system) => ({ shape: splineOf(system, controlField(system)) }),
};

export interface EnergyAnalysis {
  /** The blocks of the estimator, with any control variates. */
  chains: Chain[];
  reblocking: Reblocking;
  /** Integrated, in samples. */
  autocorrelation: number;
}

/** Σ w² (E_loc − E)² */
function squaredDeviations(series: readonly Series[], energy: number): number {
  const total = (column: string): number => totalOf(series, column);
  const squares =
    total("EnergySquared") - 2 * energy * total("WeightTimesEnergy") + square(energy) * total("WeightSquared");
  return Math.max(squares, 0);
}

/** The error that the energy would have if samples were independent. */
function independentError(series: readonly Series[]): number {
  const shares = sharesOf(series);
  const variances = poolsOf(series).map((pool, index) => {
    const squares = squaredDeviations(pool, ratioOf(chainsOf(pool, "Energy", "Weight")));
    return squares * square(shares[index] / (totalOf(pool, "Weight") || 1));
  });
  return Math.sqrt(sum(variances));
}

/** The blocks of the energy or the potential energy, less any control variates, and with a crystal's own tail. */
export function controlledChains(series: readonly Series[], column: "Energy" | "Potential"): Chain[] {
  const plain = chainsOf(series, column, "Weight");
  const sums = (control: string): Float64Array[] => series.map((one) => columnOf(one, control));
  const controlled = isControlled(series) ? withControls(plain, sums("ShadowControl"), sums("AtomControl")) : plain;
  return withCrystalTail(controlled, series);
}

function isControlled(series: readonly Series[]): boolean {
  return withColumn(series.slice(0, 1), "AtomControl").length > 0;
}

export function analyzeEnergy(series: readonly Series[]): EnergyAnalysis {
  const diffuses = isDiffusion(series);
  const plain = withCrystalTail(diffuses ? diffusionChains(series) : chainsOf(series, "Energy", "Weight"), series);
  const singleError = diffuses ? independentDiffusionError(series) : independentError(series);
  // A path's ends forget their local energy within a few sweeps, but the path as a whole takes hundreds.
  const isPath = withColumn(series.slice(0, 1), "checks.weight").length > 0;
  const reblocking = isPath ? withSlowMemory(reblock(plain, singleError)) : reblock(plain, singleError);
  const inflation = singleError > 0 && !reblocking.exact ? square(reblocking.chosen.error / singleError) : 1;
  const autocorrelation = inflation / 2;
  if (!isControlled(series) || reblocking.exact) return { chains: plain, reblocking, autocorrelation };

  const chains = controlledChains(series, "Energy");
  // Single samples' variance is known only without the controls. Scale it as the shortest blocks' is.
  const shrinkage = reblock(chains).levels[0].error / (reblocking.levels[0].error || 1);
  return { chains, reblocking: reblock(chains, singleError * shrinkage), autocorrelation };
}

/**
 * The energy's error times the sign: that of Σ w (E_loc − E) / Σ |w|. Given E, a run knows it long before it knows its
 * sign. Nothing, if its blocks show no plateau.
 */
export function noiseOf(series: readonly Series[], energy: number): Estimate | undefined {
  const terms = ["Energy", "Weight"].map((column) => chainsOf(series, column, "AbsoluteWeight"));
  const singleError = Math.sqrt(squaredDeviations(series, energy)) / totalOf(series, "AbsoluteWeight");
  const { error, errorOfError, plateau } = reblock(linearCombination(terms, [1, -energy]), singleError);
  return plateau ? { mean: error, error: errorOfError } : undefined;
}

/** (⟨H²⟩ − ⟨H⟩²)/N, in K², if the blocks have it. With shadows it is that of ψ itself, whatever their own noise. */
export function varianceOf(series: readonly Series[], atoms: number): Estimate | undefined {
  if (isDiffusion(series)) return mixedVariance(series, atoms);
  const measured = withColumn(series, "EnergyProduct");
  if (measured.length === 0) return undefined;
  const chains = chainsOf(measured, "Energy", "Weight");
  return estimate(covariance(chainsOf(measured, "EnergyProduct", "Weight"), chains, chains, atoms));
}
