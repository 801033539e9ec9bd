// Defines the colours of charts, for files and for pages.
import type { ChartSeries } from "../support/chart.js";

export interface Palette {
  text: string;
  muted: string;
  background: string;
  /** Readers who confuse red and green can still tell these colours apart. */
  series: readonly string[];
}

/** An SVG file has plain colour values, which any program can read. */
export const FILE_PALETTE: Palette = {
  text: "#17202e",
  muted: "#5a6678",
  background: "#ffffff",
  series: ["#2563d9", "#dd6b10", "#0d9080", "#b1459c", "#6b7689", "#a38400"],
};

/** A chart on a page uses the variables of theme.css, which follow the reader's light or dark mode. */
export const PAGE_PALETTE: Palette = {
  text: "var(--text)",
  muted: "var(--muted)",
  background: "var(--card)",
  series: FILE_PALETTE.series.map((_, index) => `var(--series-${index})`),
};

/**
 * Ordered series take their colours from a gradient through these RGB values: deep blue, purple and amber. It grows
 * steadily lighter, and is visible on both white and dark backgrounds.
 */
const GRADIENT_STOPS = [
  [52, 84, 209],
  [184, 66, 150],
  [240, 160, 30],
];

/** Returns the gradient's colour at a rank from 0 to 1. */
function gradientColour(rank: number): string {
  const position = rank * (GRADIENT_STOPS.length - 1);
  const stop = Math.min(Math.floor(position), GRADIENT_STOPS.length - 2);
  const channels = GRADIENT_STOPS[stop].map(
    (from, channel) => from + (position - stop) * (GRADIENT_STOPS[stop + 1][channel] - from),
  );
  return `rgb(${channels.map(Math.round).join(",")})`;
}

/** Returns the colour of a chart's series: by its rank or its own choice, and otherwise by its index in the chart. */
export function seriesColour({ series }: Palette, { rank, colour }: ChartSeries, index: number): string {
  return rank === undefined ? series[(colour ?? index) % series.length] : gradientColour(rank);
}
