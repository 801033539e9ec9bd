// The paper's Gaussian determinant.
import { fermiSeaOf } from "../physics/fermi-sea.js";
import { InputError } from "../support/errors.js";
import { WRAPS_SHADOWS, type Technique } from "./technique.js";

/** The matrix damps a wave by exp(−k²/4C). Beyond this exponent at k_F, it is too near singular for single precision. */
const MOST_DAMPING = 4;

/** Sums the spring over all permutations of like spins: Ξ becomes GD(R, S), and its sign joins the weight. */
export const gaussianDeterminant: Technique = {
  scope: "fswf",
  needsRealSign: WRAPS_SHADOWS,
  excludes: {
    duet: "the determinant already holds the exchanged term",
    quartet: "the determinant already holds the exchanged terms",
    "permutation-moves": "an exchange of shadows changes nothing once all permutations are summed",
  },
  caveat:
    "The Gaussian determinant's local energy diverges at its nodes, so it has no finite variance. The divergence is only logarithmic: the error bar is slightly optimistic.",
  apply(plan, config): void {
    const softest = Math.ceil((1000 * fermiSeaOf(config).fermiSquared) / (4 * MOST_DAMPING)) / 1000;
    if ((config.C ?? 0) < softest) {
      throw new InputError(
        `The Gaussian determinant loses its digits with so soft a spring. Use --C ${softest} or more, or --technique auto.`,
        "C",
      );
    }
    plan.springs = ["GaussianDeterminant", "GaussianDeterminant"];
  },
};
