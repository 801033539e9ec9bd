import { blockLayout } from "../../kernel/block-layout.js";
import { Column, Parameter } from "../../kernel/protocol.js";
import { seriesOf, type RunState } from "../../run/state.js";
import { chainsOf, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { covariance } from "../../statistics/combination.js";
import type { ParameterName } from "./parameters.js";

/**
 * How the energy and the wave function answer to the free parameters. The variables are x = ln p, in
 * which parameters stay positive and have no units; O_x = ∂ ln |Γ| / ∂x.
 */
export interface Derivatives {
  /** ∂E/∂x = 2 cov(O_x, E), in K per atom. */
  gradient: Estimate[];
  /** The blocks of the overlap matrix S_xy = cov(O_x, O_y) / N. */
  overlap: Chain[][][];
}

/** From a run whose plan has `derivatives`. The kernel takes the two factors of each product from different shadows. */
export function derivativesOf(run: RunState, free: readonly ParameterName[]): Derivatives {
  const { config } = run;
  const series = seriesOf(run);
  const first = blockLayout(config, run.plan).derivatives?.column;
  if (first === undefined) throw new Error("The run did not measure derivatives.");
  const sums = (row: number, name: ParameterName): Chain[] =>
    chainsOf(series, first + row * Parameter.Count + Parameter[name], Column.Weight);
  const valueOf = (name: ParameterName): number => config[name] ?? 0;
  const energy = chainsOf(series, Column.Energy, Column.Weight);
  return {
    gradient: free.map((p) => estimate(covariance(sums(1, p), sums(0, p), energy, 2 * valueOf(p)))),
    overlap: free.map((p) =>
      free.map((q) =>
        covariance(sums(2 + Parameter[p], q), sums(0, p), sums(0, q), (valueOf(p) * valueOf(q)) / config.atoms),
      ),
    ),
  };
}
