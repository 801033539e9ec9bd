// How the energy fell while a diffusion run equilibrated.
import { curveOf, type Curve } from "../../statistics/curves.js";
import { mean, range, variance } from "../../support/arrays.js";
import type { RunState } from "../state.js";

/** Each point has this many times the intervals of the last, since most of the fall comes early. */
const WIDENING = 1.3;

/** The mixed energy at the longest step, in K per atom, against the imaginary time, in K⁻¹. Errors are from the walkers' scatter. */
export interface Relaxation extends Curve {
  time: number[];
}

export function relaxationOf({ tuning, walkers }: RunState): { relaxation?: Relaxation } {
  const traces = walkers.flatMap(({ series, diffusion }) => (series && diffusion ? [diffusion.relaxation] : []));
  if (!tuning?.diffusion || traces.length === 0) return {};
  const { interval } = tuning.diffusion;
  const length = Math.min(...traces.map((trace) => trace.length));
  const edges = [0];
  for (let width = 1; edges[edges.length - 1] + width <= length; width *= WIDENING)
    edges.push(edges[edges.length - 1] + Math.floor(width));
  const points = range(edges.length - 1, (point) => {
    const means = traces.map((trace) => mean(trace.slice(edges[point], edges[point + 1])));
    return { mean: mean(means), error: means.length > 1 ? Math.sqrt(variance(means) / means.length) : 0 };
  });
  const time = points.map((_, point) => (interval * (edges[point] + edges[point + 1])) / 2);
  return { relaxation: { time, ...curveOf(points) } };
}
