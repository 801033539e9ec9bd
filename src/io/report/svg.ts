// Charts in Node, which has no DOM of its own. This module is slow to load: import it when it is needed.
import { DOMParser } from "linkedom";
import { drawChart, drawChartFile } from "../../plots/draw.js";
import { ON_PAGE } from "../../plots/palette.js";
import type { Chart } from "../../support/chart.js";

/** An XML document, since only that escapes every character that a strict reader refuses. */
function emptyDocument(): Document {
  return new DOMParser().parseFromString("<svg/>", "image/svg+xml") as unknown as Document;
}

/** A chart as the text of an SVG file. */
export function chartToSvg(chart: Chart): string {
  const svg = drawChartFile(chart, emptyDocument());
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}

/** A chart as markup for a page that has theme.css. */
export function chartToInlineSvg(chart: Chart, size: { width: number; height: number }): string {
  return drawChart(chart, { document: emptyDocument(), palette: ON_PAGE, ...size }).outerHTML;
}
