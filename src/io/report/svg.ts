// Draws charts as SVG text in Node, which has no DOM of its own. This module loads slowly, so import it only on demand.
import { DOMParser } from "linkedom";
import { drawChart, drawChartFile } from "../../plots/draw.js";
import { PAGE_PALETTE } from "../../plots/palette.js";
import type { Chart } from "../../support/chart.js";

/** Creates an XML document. An HTML one would not escape every character that a strict SVG reader refuses. */
function emptyDocument(): Document {
  return new DOMParser().parseFromString("<svg/>", "image/svg+xml") as unknown as Document;
}

/** Returns a chart as the text of an SVG file. */
export function chartToSvg(chart: Chart): string {
  const svg = drawChartFile(chart, emptyDocument());
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}

/** Returns a chart as markup for a page that includes theme.css. Its size is in pixels. */
export function chartToInlineSvg(chart: Chart, size: { width: number; height: number }): string {
  return drawChart(chart, { document: emptyDocument(), palette: PAGE_PALETTE, ...size }).outerHTML;
}
