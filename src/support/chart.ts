// A chart as data.

/** An axis's label carries its unit: "Energy (K per atom)". */
export interface Axis {
  label: string;
  log?: boolean;
  domain?: [number, number];
}

export interface ChartPoint {
  /** Text makes an axis of categories. */
  x: number | string;
  y: number;
  error?: number;
}

export interface ChartSeries {
  name: string;
  /** Points have error bars, and a line an error band. */
  style: "points" | "line" | "dashed";
  points: ChartPoint[];
  /** Among series that have an order: its place in that, from 0 to 1, which its colour then shows. */
  rank?: number;
}

/** What a plot shows, as plain data. src/plots draws it. */
export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: ChartSeries[];
  /** A remark under the title, such as why the data prove nothing. */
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
