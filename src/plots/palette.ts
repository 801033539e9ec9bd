import type { ChartSeries } from "../support/chart.js";

/** The colours of a chart. */
export interface Palette {
  text: string;
  muted: string;
  background: string;
  /** They stay apart for readers who confuse red and green. */
  series: readonly string[];
}

/** For a file of its own: plain values, which any SVG program reads. */
export const ON_PAPER: Palette = {
  text: "#17202e",
  muted: "#5a6678",
  background: "#ffffff",
  series: ["#2563d9", "#dd6b10", "#0d9080", "#b1459c", "#6b7689", "#a38400"],
};

/** For a page: the variables of theme.css, which follow light and dark. */
export const ON_PAGE: Palette = {
  text: "var(--text)",
  muted: "var(--muted)",
  background: "var(--card)",
  series: ON_PAPER.series.map((_, index) => `var(--series-${index})`),
};

/** Red, green and blue, from a deep blue through purple to amber: ever lighter, and visible on white and on dark. */
const RAMP = [
  [52, 84, 209],
  [184, 66, 150],
  [240, 160, 30],
];

function onRamp(rank: number): string {
  const place = rank * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  const parts = RAMP[below].map((from, part) => from + (place - below) * (RAMP[below + 1][part] - from));
  return `rgb(${parts.map(Math.round).join(",")})`;
}

export function seriesColour({ series }: Palette, { rank }: ChartSeries, index: number): string {
  return rank === undefined ? series[index % series.length] : onRamp(rank);
}
