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
