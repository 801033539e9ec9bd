// The lines, points and error bars of a chart's series.
import * as Plot from "@observablehq/plot";
import type { Chart, ChartPoint, ChartSeries } from "../support/chart.js";
import { seriesColour, type Palette } from "./palette.js";

export const DASHES = "5 4";
/** The share of a category's row over which its series are spread. */
const ROW_SPREAD = 0.5;

/** The values of x, if they are names. Names are long, so they go down the side, and y runs across. */
export function categoriesOf({ series }: Chart): string[] | undefined {
  const values = series.flatMap(({ points }) => points.map(({ x }) => x));
  return values.some((x) => typeof x === "string") ? [...new Set(values.map(String))] : undefined;
}

/** The points that have a place on the chart's axes. */
function drawablePoints(chart: Chart, { points }: ChartSeries): ChartPoint[] {
  const fits = (value: number, log?: boolean): boolean => Number.isFinite(value) && (!log || value > 0);
  return points.filter(({ x, y }) => fits(y, chart.y.log) && (typeof x === "string" || fits(x, chart.x.log)));
}

/** Lines need two points. */
export function styleOf({ style, points }: ChartSeries): ChartSeries["style"] {
  return points.length < 2 ? "points" : style;
}

/** A point and the two ends of its error, in the drawing's own x and y. */
type Placed = Record<"x" | "y" | "x1" | "y1" | "x2" | "y2", number>;

export function place(chart: Chart, series: ChartSeries): Placed[] {
  const categories = categoriesOf(chart);
  const dotted = chart.series.filter((one) => styleOf(one) === "points");
  const shift = dotted.includes(series) ? ROW_SPREAD * ((dotted.indexOf(series) + 0.5) / dotted.length - 0.5) : 0;
  return drawablePoints(chart, series).map(({ x, y, error = 0 }) => {
    const half = Number.isFinite(error) ? error : 0;
    // A bar that would pass zero on a logarithmic axis ends a decade down.
    const [low, high] = [chart.y.log ? Math.max(y - half, y / 10) : y - half, y + half];
    if (!categories) return { x: Number(x), y, x1: Number(x), y1: low, x2: Number(x), y2: high };
    const row = categories.indexOf(String(x)) + shift;
    return { x: y, y: row, x1: low, y1: row, x2: high, y2: row };
  });
}

/** Every series: points with error bars, or a line with an error band. The first is drawn on top, but for a few marked points. */
export function marksOf(chart: Chart, palette: Palette): Plot.Markish[] {
  const centre = { x: "x", y: "y" };
  const ends = { x1: "x1", y1: "y1", x2: "x2", y2: "y2" };
  const common = { className: "series", clip: (chart.x.domain ?? chart.y.domain) !== undefined };
  const isFew = ({ style, points }: ChartSeries): number => Number(style === "points" && points.length <= 2);
  return chart.series
    .toSorted((first, second) => isFew(second) - isFew(first))
    .map((series): Plot.Markish => {
      const colour = seriesColour(palette, series, chart.series.indexOf(series));
      const points = place(chart, series);
      const style = styleOf(series);
      if (style === "points") {
        return [
          Plot.link(points, { ...ends, ...common, stroke: colour, strokeWidth: 1.4 }),
          Plot.dot(points, { ...centre, ...common, fill: colour, r: points.length > 20 ? 2.2 : 3.4 }),
        ];
      }
      const stroke = style === "dashed" ? { strokeDasharray: DASHES, strokeWidth: 1.4 } : { strokeWidth: 2 };
      return [
        Plot.area(points, { ...ends, ...common, fill: colour, fillOpacity: style === "dashed" ? 0.13 : 0.2 }),
        Plot.line(points, { ...centre, ...stroke, ...common, stroke: colour }),
      ];
    })
    .reverse();
}
