// Turns a chart's series into the lines, points and error bars that Observable Plot draws.
import * as Plot from "@observablehq/plot";
import type { Chart, ChartPoint, ChartSeries } from "../support/chart.js";
import { seriesColour, type Palette } from "./palette.js";

export const DASH_PATTERN = "5 4";
/** In a chart of categories, the series are spread over this fraction of a row, so that their points do not overlap. */
const ROW_SPREAD = 0.5;

/**
 * Returns the chart's categories if its x values are names, and undefined if they are numbers. Names are long, so a
 * chart of categories is turned on its side: the names go down the left, and y runs across.
 */
export function categoriesOf({ series }: Chart): string[] | undefined {
  const values = series.flatMap(({ points }) => points.map(({ x }) => x));
  return values.some((x) => typeof x === "string") ? [...new Set(values.map(String))] : undefined;
}

/** Leaves out the points that are not finite, or that are not positive along a logarithmic axis. */
function drawablePoints(chart: Chart, { points }: ChartSeries): ChartPoint[] {
  const fits = (value: number, log?: boolean): boolean => Number.isFinite(value) && (!log || value > 0);
  return points.filter(({ x, y }) => fits(y, chart.y.log) && (typeof x === "string" || fits(x, chart.x.log)));
}

/** Returns the style in which a series is drawn. A line with fewer than two points is drawn as points. */
export function drawnStyle({ style, points }: ChartSeries): ChartSeries["style"] {
  return points.length < 2 ? "points" : style;
}

/** A point lies at (x, y), and its error bar runs from (x1, y1) to (x2, y2). Here x is always the horizontal. */
type PlottedPoint = Record<"x" | "y" | "x1" | "y1" | "x2" | "y2", number>;

/** Places a series' points and error bars on the horizontal and vertical axes. */
export function plottedPoints(chart: Chart, series: ChartSeries): PlottedPoint[] {
  const categories = categoriesOf(chart);
  const pointSeries = chart.series.filter((other) => drawnStyle(other) === "points");
  const slot = pointSeries.indexOf(series);
  const offsetInRow = slot < 0 ? 0 : ROW_SPREAD * ((slot + 0.5) / pointSeries.length - 0.5);
  return drawablePoints(chart, series).map(({ x, y, error = 0 }) => {
    const halfBar = Number.isFinite(error) ? error : 0;
    // A bar that would pass zero on a logarithmic axis ends a decade down.
    const low = chart.y.log ? Math.max(y - halfBar, y / 10) : y - halfBar;
    const high = y + halfBar;
    if (!categories) return { x: Number(x), y, x1: Number(x), y1: low, x2: Number(x), y2: high };
    const row = categories.indexOf(String(x)) + offsetInRow;
    return { x: y, y: row, x1: low, y1: row, x2: high, y2: row };
  });
}

/** Tells whether a series only marks one or two special points, such as a minimum. */
function isMarker({ style, points }: ChartSeries): boolean {
  return style === "points" && points.length <= 2;
}

/**
 * Creates the marks of every series: points with error bars, or a line with an error band. Markers are drawn on top,
 * and among the rest an earlier series covers a later one.
 */
export function seriesMarks(chart: Chart, palette: Palette): Plot.Markish[] {
  const centre = { x: "x", y: "y" };
  const barEnds = { x1: "x1", y1: "y1", x2: "x2", y2: "y2" };
  const common = { className: "series", clip: (chart.x.domain ?? chart.y.domain) !== undefined };
  const frontToBack = [...chart.series.filter(isMarker), ...chart.series.filter((series) => !isMarker(series))];
  return frontToBack.toReversed().map((series): Plot.Markish => {
    const colour = seriesColour(palette, series, chart.series.indexOf(series));
    const points = plottedPoints(chart, series);
    const style = drawnStyle(series);
    if (style === "points") {
      return [
        Plot.link(points, { ...barEnds, ...common, stroke: colour, strokeWidth: 1.4 }),
        Plot.dot(points, { ...centre, ...common, fill: colour, r: points.length > 20 ? 2.2 : 3.4 }),
      ];
    }
    const stroke = style === "dashed" ? { strokeDasharray: DASH_PATTERN, strokeWidth: 1.4 } : { strokeWidth: 2 };
    return [
      Plot.area(points, { ...barEnds, ...common, fill: colour, fillOpacity: style === "dashed" ? 0.13 : 0.2 }),
      Plot.line(points, { ...centre, ...stroke, ...common, stroke: colour }),
    ];
  });
}
