// How the energy and the wave function answer to the free parameters.
import type { ParameterName } from "../../model/factors/list.js";
import { parameterEntries } from "../../model/wave-function.js";
import { seriesOf, type RunState } from "../../run/state.js";
import { covariance } from "../../statistics/combination.js";
import { chainsOf, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { flattened } from "./parameters.js";

/** The variables are x = ln |p|, in which parameters keep their signs and have no units; O_x = ∂ ln |Γ| / ∂x. */
export interface Derivatives {
  /** ∂E/∂x = 2 cov(O_x, E), in K per atom. */
  gradient: Estimate[];
  /** The blocks of the overlap matrix S_xy = cov(O_x, O_y) / N. */
  overlap: Chain[][][];
}

/** From a run whose plan has `derivatives`. The kernel takes the two factors of each product from different shadows. */
export function derivativesOf(run: RunState, free: readonly ParameterName[]): Derivatives {
  const series = seriesOf(run);
  const all = parameterEntries(run.config, run.plan);
  const indices = free.flatMap((name) => all.flatMap((other, index) => (other === name ? index : [])));
  const values = flattened<number>(run.config, free);
  const sums = (column: string, index: number): Chain[] => chainsOf(series, [column, index], "Weight");
  return {
    gradient: indices.map((p, k) =>
      estimate(covariance(sums("O.E", p), sums("O", p), sums("Energy", 0), 2 * values[k])),
    ),
    overlap: indices.map((p, k) =>
      indices.map((q, l) =>
        covariance(
          sums("O.O", p * all.length + q),
          sums("O", p),
          sums("O", q),
          (values[k] * values[l]) / run.config.atoms,
        ),
      ),
    ),
  };
}
