// Draws a chart as SVG.
import * as Plot from "@observablehq/plot";
import { range } from "../support/arrays.js";
import type { Axis, Chart } from "../support/chart.js";
import { drawHeading, FONT_SIZE, svgElement, textWidth } from "./heading.js";
import { categoriesOf, marksOf, place } from "./marks.js";
import { ON_PAPER, type Palette } from "./palette.js";

/** In pixels. */
const ROW_HEIGHT = 28;
const MARGIN = { top: 10, right: 18, bottom: 42, left: 66 };
const TICK_SPACING = { x: 70, y: 40 };
const LOG_TICK_SPACING = { x: 50, y: 30 };
const FILE = { width: 640, height: 400, padding: 16 };

export interface Drawing {
  document: Document;
  palette: Palette;
  width: number;
  /** A chart of categories takes the height that its rows need. */
  height: number;
}

/** 0.25, −1.925, 20k, 1.5M, 1e−5 */
function formatTick(value: number): string {
  const size = Math.abs(value);
  const text =
    size > 0 && (size < 1e-4 || size >= 1e12)
      ? Number(value.toPrecision(4)).toExponential().replace("+", "")
      : value.toLocaleString("en-US", { maximumSignificantDigits: 8, notation: size >= 1e4 ? "compact" : "standard" });
  return text.replace(/^-0$/, "0").replaceAll("-", "−").replace("K", "k");
}

/** Powers of ten, and steps between them if there is room for so many ticks. Within a decade the scale chooses. */
function logTicks(values: readonly number[], room: number): number[] | undefined {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const decades = Math.log10(high / low);
  if (!(decades >= 1)) return undefined;
  const [first, stride] = [Math.floor(Math.log10(low)), Math.ceil(decades / room)];
  return range(Math.ceil(decades) + 1, (index) => first + stride * index)
    .flatMap((power) =>
      (3 * decades <= room ? [1, 2, 5] : 2 * decades <= room || decades < 2 ? [1, 3] : [1]).map((digit) =>
        Number(`${digit}e${power}`),
      ),
    )
    .filter((tick) => tick >= low && tick <= high);
}

function numberAxis(
  side: "x" | "y",
  axis: Axis,
  values: readonly number[],
  length: number,
): [Plot.ScaleOptions, Plot.Markish] {
  const whole = !axis.log && values.every(Number.isInteger) && Math.max(...values) - Math.min(...values) < 8;
  const ticks = {
    ticks: axis.log ? logTicks(axis.domain ?? values, Math.max(length / LOG_TICK_SPACING[side], 2)) : undefined,
    tickSpacing: TICK_SPACING[side],
    ...(whole && side === "x" && !axis.domain && { interval: 1 }),
  };
  const labels = { ...ticks, tickSize: 0, tickPadding: 8, text: formatTick, label: axis.label } as const;
  const placed = { ...labels, labelAnchor: "center", labelArrow: "none" } as const;
  const grid = { ...ticks, strokeOpacity: 0.16 };
  return [
    { type: axis.log ? "log" : "linear", domain: axis.domain, inset: axis.domain ? 0 : 8 },
    side === "x" ? [Plot.gridX(grid), Plot.axisX(placed)] : [Plot.gridY(grid), Plot.axisY(placed)],
  ];
}

function categoryAxis(categories: readonly string[], width: number): [Plot.ScaleOptions, Plot.Markish] {
  const rows = categories.map((_, row) => row);
  const text = (row: number): string => categories[row];
  const fitted = { lineWidth: width / FONT_SIZE, textOverflow: "ellipsis" } as const;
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
  const marginLeft = categories
    ? Math.min(Math.max(...categories.map((name) => textWidth(name))) + 14, width / 2)
    : MARGIN.left;
  const [x, xAxis] = numberAxis("x", categories ? chart.y : chart.x, xs, width - marginLeft);
  const [y, yAxis] = categories
    ? categoryAxis(categories, marginLeft)
    : numberAxis("y", chart.y, ys, height - marginTop - MARGIN.bottom);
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
      : Math.max(height, marginTop + 160),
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
