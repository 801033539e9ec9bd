// How the energy, the sign and the wave function answer to the free parameters.
import { Matrix } from "ml-matrix";
import type { Config } from "../../config/schema.js";
import { triangleIndex } from "../../model/estimators/parameter-derivatives.js";
import { PARAMETERS, type ParameterName } from "../../model/factors/list.js";
import type { Plan } from "../../model/plan.js";
import { parameterEntries } from "../../model/wave-function.js";
import { diffusionOf } from "../../physics/helium.js";
import { combinedRatios, covariance } from "../../statistics/combination.js";
import { chainsOf, mergeBlocks, residuals, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { totalOf, type Series } from "../../statistics/series.js";
import { square } from "../../support/portable-math.js";
import { unitsOf } from "./parameters.js";

/** The gradient's covariance is from at most so many blocks, which are then long enough. */
const NOISE_BLOCKS = 100;
/** In K: what stands in for the stiffness of a parameter that moves the nodes, over its overlap. */
const NODAL_STIFFNESS = 100;

/** By the search's variables x, one for each free entry, with O_x = ∂ ln |Γ| / ∂x. */
export interface Derivatives {
  /** Whether each is a parameter of the atoms' factors that leaves their nodes alone. The others go with the shadows'. */
  isOfAtoms: boolean[];
  /** ∂E/∂x = 2 cov(O_x, E), in K per atom. */
  gradient: Estimate[];
  /** The covariance of its errors. */
  noise: Matrix;
  /** ∂ ln sign/∂x: twice the mean of O_x with signed weights, less that with their moduli. */
  signGradient: Estimate[];
  /** cov(O_x, O_y) / N */
  overlap: Matrix;
  /** (ħ²/2m) ⟨∇O_x · ∇O_y⟩ / N, in K, by the particles of their own layer. It is 0 between the layers. */
  stiffness: Matrix;
}

function errorCovariance(ratios: readonly Chain[][]): Matrix {
  const deviations = new Matrix(
    ratios.map((chains) => {
      const blocks = Float64Array.from(residuals(chains).flatMap((values) => [...values]));
      return mergeBlocks(blocks, Math.ceil(blocks.length / NOISE_BLOCKS));
    }),
  );
  return deviations.mmul(deviations.transpose());
}

/** From the blocks of a run whose plan has `derivatives`. The kernel takes the two factors of each product from different shadows. */
export function derivativesOf(
  { config, plan }: { config: Config; plan: Plan },
  series: readonly Series[],
  free: readonly ParameterName[],
): Derivatives {
  const { atoms, shadows } = parameterEntries(config, plan);
  const all = [...atoms, ...shadows];
  const indices = free.flatMap((name) => all.flatMap((other, index) => (other === name ? index : [])));
  const movesNodes = (p: number): boolean => PARAMETERS[all[p]].movesNodes === true;
  const units = unitsOf(config, free);
  const perAtom = (entryOf: (p: number, q: number) => number): Matrix =>
    new Matrix(indices.map((p, k) => indices.map((q, l) => (entryOf(p, q) * units[k] * units[l]) / config.atoms)));

  // In these columns, the parameters follow the constant 1.
  const sums = (column: string, p: number, norm: string = "O"): Chain[] => chainsOf(series, [column, p + 1], [norm, 0]);
  const [weight, shakes] = [totalOf(series, "O.O") || 1, totalOf(series, "Shakes") || 1];
  const product = (p: number, q: number): number => totalOf(series, ["O.O", triangleIndex(p + 1, q + 1)]) / weight;
  const means = all.map((_, p) => product(p, -1));
  const shaken = (column: string, p: number, q: number): number =>
    (diffusionOf(config) * totalOf(series, [column, triangleIndex(p, q)])) / shakes;
  const slopes = indices.map((p, k) => covariance(sums("O.E", p), sums("O", p), sums("O.E", -1), 2 * units[k]));
  return {
    isOfAtoms: indices.map((p) => p < atoms.length && !movesNodes(p)),
    gradient: slopes.map(estimate),
    noise: errorCovariance(slopes),
    signGradient: indices.map((p, k) => {
      const shift = combinedRatios([sums("O", p), sums("O.Unsigned", p, "O.Unsigned")], [2 * units[k], -2 * units[k]]);
      return estimate(shift);
    }),
    overlap: perAtom((p, q) => product(p, q) - means[p] * means[q]),
    stiffness: perAtom((p, q) => {
      // At a node the stiffness has no mean.
      if (movesNodes(p) || movesNodes(q)) return p === q ? NODAL_STIFFNESS * (product(p, p) - square(means[p])) : 0;
      if (Math.max(p, q) < atoms.length) return shaken("AtomStiffness", p, q);
      return Math.min(p, q) < atoms.length ? 0 : shaken("ShadowStiffness", p - atoms.length, q - atoms.length);
    }),
  };
}
