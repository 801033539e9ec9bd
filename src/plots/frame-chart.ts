// Draws one frame of the atoms from the side, with each atom in the colour of its local phase, and any empty sites.
import { emptySitesIn } from "../run/result/vacancies.js";
import type { Axis, Chart, ChartSeries } from "../support/chart.js";
import { frameOnGrid, sitesOfFrame } from "../system/frame.js";
import { LOCAL_PHASES, localPhases } from "../system/local-order.js";
import type { System } from "../system/system.js";

/** The view is along the box's shortest side, or along z if the sides are equal. The longest side runs across. */
function axesShown(sides: readonly number[]): [across: number, up: number] {
  const [across, up] = [...sides.keys()].sort((a, b) => sides[b] - sides[a]);
  return [across, up];
}

/** `positions` are laid out as in a snapshot. Empty sites are shown only for a crystal that `hasKeptSites`. */
export function frameChart(system: System, positions: Int32Array, hasKeptSites: boolean): Chart {
  const { sides } = system.geometry;
  const [across, up] = axesShown(sides);
  const frame = frameOnGrid(system, positions);
  const phases = localPhases(frame);
  const atoms = sitesOfFrame(frame).map((site) => site.map((share, axis) => (share - Math.floor(share)) * sides[axis]));
  const seriesOf = (name: string, points: number[][]): ChartSeries => ({
    name,
    style: "points",
    points: points.map((point) => ({ x: point[across], y: point[up] })),
  });
  const axisOf = (axis: number): Axis => ({ label: `${"xyz"[axis]} (Å)`, domain: [0, sides[axis]] });
  return {
    title: "The first walker's last frame",
    x: axisOf(across),
    y: axisOf(up),
    series: [
      ...LOCAL_PHASES.map((phase) =>
        seriesOf(
          phase,
          atoms.filter((_, atom) => phases[atom] === phase),
        ),
      ),
      seriesOf("vacancy", hasKeptSites ? emptySitesIn(system, positions) : []),
    ].filter(({ points }) => points.length > 0),
  };
}
