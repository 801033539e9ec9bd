// A chart's title and legend.
import type { Chart } from "../support/chart.js";
import { DASHES, styleOf } from "./marks.js";
import { seriesColour, type Palette } from "./palette.js";

/** In pixels. */
export const FONT_SIZE = 12;
const TITLE_SIZE = 14.5;
const LINE = 18;
const SWATCH = 18;

/** A generous guess, since Node has no fonts to measure. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  return 0.53 * size * text.length;
}

export function svgElement(
  document: Document,
  name: string,
  attributes: Record<string, string | number>,
  text?: string,
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  if (text !== undefined) element.textContent = text;
  return element;
}

function wrap(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && textWidth(`${last} ${word}`, size) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The title, the note and the legend, and the height that they take. */
export function drawHeading(
  chart: Chart,
  document: Document,
  palette: Palette,
  width: number,
): { element: SVGElement; height: number } {
  const element = svgElement(document, "g", { "text-anchor": "start" });
  const add = (name: string, attributes: Record<string, string | number>, text?: string): void =>
    element.append(svgElement(document, name, attributes, text));

  let y = -2;
  for (const line of wrap(chart.title, width, TITLE_SIZE))
    add("text", { y: (y += LINE), fill: palette.text, "font-size": TITLE_SIZE, "font-weight": 600 }, line);
  for (const line of chart.note ? wrap(chart.note, width, FONT_SIZE) : [])
    add("text", { y: (y += LINE), class: "note", "font-style": "italic" }, line);

  let x = Infinity;
  chart.series.forEach((series, index) => {
    if (series.points.length === 0) return;
    const length = SWATCH + 6 + textWidth(series.name);
    if (x + length > width) [x, y] = [0, y + LINE + 2];
    const [colour, middle] = [seriesColour(palette, series, index), y - 4];
    const style = styleOf(series);
    const line = { x1: x, x2: x + SWATCH, y1: middle, y2: middle, stroke: colour, "stroke-width": 2 };
    if (style === "points") add("circle", { cx: x + SWATCH / 2, cy: middle, r: 3.6, fill: colour });
    else add("line", style === "dashed" ? { ...line, "stroke-dasharray": DASHES } : line);
    add("text", { x: x + SWATCH + 6, y }, series.name);
    x += length + 12;
  });
  return { element, height: y + 6 };
}
