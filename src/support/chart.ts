// Describes a chart as plain data, so that any layer can build one and src/plots can draw it.

export interface Axis {
  /** The label includes the unit, as in "Energy (K per atom)". */
  label: string;
  /** Whether the scale is logarithmic. */
  log?: boolean;
  /** The lower and the upper end of the axis. By default it spans the data. */
  domain?: [number, number];
}

export interface ChartPoint {
  /** If x is text, the axis shows categories instead of numbers. */
  x: number | string;
  y: number;
  /** The standard error of y. */
  error?: number;
}

/** A set of points that are drawn in one style and share one entry in the legend. */
export interface ChartSeries {
  name: string;
  /** Errors are drawn as bars on points, and as a band around a line. */
  style: "points" | "line" | "dashed";
  points: ChartPoint[];
  /** If the chart's series have a natural order, this is the position in that order, from 0 to 1. It sets the colour. */
  rank?: number;
  /** The index of its colour in the palette, if that is not the series' own index. */
  colour?: number;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: ChartSeries[];
  /** A remark that is shown under the title, such as the reason why the data prove nothing. */
  note?: string;
}

export const ENERGY_AXIS: Axis = { label: "Energy (K per atom)" };

/** Returns a series for a curve's values and errors at the given places, or none if there is no curve. */
export function curveSeries(
  name: string,
  style: ChartSeries["style"],
  xs: number[] = [],
  curve?: { mean: number[]; error: number[] },
): ChartSeries[] {
  return curve ? [{ name, style, points: xs.map((x, at) => ({ x, y: curve.mean[at], error: curve.error[at] })) }] : [];
}

/** Returns a dashed line for one value, with its error band, across the span of some points. */
export function levelSeries(
  name: string,
  { mean, error }: { mean: number; error?: number },
  across: readonly ChartPoint[],
): ChartSeries {
  const xs = across.map(({ x }) => Number(x));
  const ends = xs.length > 0 ? [Math.min(...xs), Math.max(...xs)] : [];
  return { name, style: "dashed", points: ends.map((x) => ({ x, y: mean, error })) };
}
