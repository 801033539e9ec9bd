// Draws a chart as SVG.
import * as Plot from "@observablehq/plot";
import type { Axis, Chart } from "../support/chart.js";
import { drawHeading, FONT_SIZE, svgElement, textWidth } from "./heading.js";
import { categoriesOf, marksOf, place } from "./marks.js";
import { ON_PAPER, type Palette } from "./palette.js";
import { formatTick, ticksFor } from "./ticks.js";

/** In pixels. */
const ROW_HEIGHT = 28;
const MARGIN = { top: 10, right: 18, bottom: 42, left: 56 };
const INSET = 8;
const LOWEST = 120;
/** Beside the ticks' labels. */
const AXIS_TITLE = 32;
const FILE = { width: 640, height: 400, padding: 16 };

export interface Drawing {
  document: Document;
  palette: Palette;
  width: number;
  /** A chart of categories takes the height that its rows need. */
  height: number;
}

function numberAxis(side: "x" | "y", axis: Axis, ticks: number[]): [Plot.ScaleOptions, Plot.Markish] {
  const labels = { ticks, tickSize: 0, tickPadding: 8, text: formatTick, label: axis.label } as const;
  const placed = { ...labels, labelAnchor: "center", labelArrow: "none" } as const;
  const grid = { ticks, strokeOpacity: 0.16 };
  return [
    { type: axis.log ? "log" : "linear", domain: axis.domain, inset: axis.domain ? 0 : INSET },
    side === "x" ? [Plot.gridX(grid), Plot.axisX(placed)] : [Plot.gridY(grid), Plot.axisY(placed)],
  ];
}

function widest(labels: readonly string[]): number {
  return Math.max(0, ...labels.map((label) => textWidth(label)));
}

function categoryAxis(categories: readonly string[], width: number): [Plot.ScaleOptions, Plot.Markish] {
  const rows = categories.map((_, row) => row);
  const text = (row: number): string => categories[row];
  const fitted = { lineWidth: (0.85 * width) / FONT_SIZE };
  return [
    { type: "linear", domain: [rows.length - 0.5, -0.5] },
    [Plot.gridY(rows, { strokeOpacity: 0.08 }), Plot.axisY(rows, { text, tickSize: 0, label: null, ...fitted })],
  ];
}

/** A chart as one SVG element, with its title, note and legend inside it. */
export function drawChart(chart: Chart, { document, palette, width, height }: Drawing): SVGElement {
  const heading = drawHeading(chart, document, palette, width);
  const points = chart.series.flatMap((series) => place(chart, series));
  const [xs, ys] = [points.flatMap(({ x1, x2 }) => [x1, x2]), points.flatMap(({ y1, y2 }) => [y1, y2])];
  const categories = categoriesOf(chart);
  const marginTop = heading.height + MARGIN.top;
  const plotHeight = Math.max(height - marginTop - MARGIN.bottom, LOWEST);
  const yTicks = categories ? [] : ticksFor("y", chart.y.domain ?? ys, plotHeight - 2 * INSET, chart.y.log);
  const marginLeft = categories
    ? Math.min(widest(categories) + 14, width / 2)
    : Math.max(MARGIN.left, widest(yTicks.map(formatTick)) + AXIS_TITLE);
  const across = categories ? chart.y : chart.x;
  const xTicks = ticksFor("x", across.domain ?? xs, width - marginLeft - MARGIN.right - 2 * INSET, across.log);
  const [x, xAxis] = numberAxis("x", across, xTicks);
  const [y, yAxis] = categories ? categoryAxis(categories, marginLeft) : numberAxis("y", chart.y, yTicks);
  const empty = [
    Plot.frame({ strokeOpacity: 0.25, strokeDasharray: "3 4" }),
    Plot.text(["Nothing to show yet"], { frameAnchor: "middle" }),
    Plot.text([chart.x.label], { frameAnchor: "bottom", dy: 26 }),
    Plot.text([chart.y.label], { frameAnchor: "left", dx: -24, rotate: -90, textAnchor: "middle" }),
  ];

  const svg = Plot.plot({
    document,
    width,
    height: categories
      ? marginTop + ROW_HEIGHT * (categories.length + 1) + MARGIN.bottom
      : marginTop + plotHeight + MARGIN.bottom,
    marginTop,
    marginLeft,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom,
    ...(points.length > 0 ? { x, y, marks: [xAxis, yAxis, marksOf(chart, palette)] } : { marks: empty }),
  }) as SVGElement;
  // Plot's own style sheet would paint the background white, and a page's security policy may refuse it.
  svg.querySelector("style")?.remove();
  svg.append(heading.element);
  const attributes = {
    role: "img",
    "aria-label": [chart.title, chart.note].filter(Boolean).join(". "),
    color: palette.muted,
    "font-size": String(FONT_SIZE),
    "font-family": "Inter, Lato, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  return svg;
}

/** A chart as the root of an SVG file: on white, with a border around it. */
export function drawChartFile(chart: Chart, document: Document): SVGElement {
  const svg = drawChart(chart, { document, palette: ON_PAPER, ...FILE });
  const { padding } = FILE;
  const [width, height] = ["width", "height"].map((side) => Number(svg.getAttribute(side)) + 2 * padding);
  svg.prepend(svgElement(document, "rect", { x: -padding, y: -padding, width, height, fill: ON_PAPER.background }));
  svg.setAttribute("width", String(width));
  svg.setAttribute("height", String(height));
  svg.setAttribute("viewBox", `${-padding} ${-padding} ${width} ${height}`);
  return svg;
}
