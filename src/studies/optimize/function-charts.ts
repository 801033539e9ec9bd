// A wave function's factors as charts.
import type { Config } from "../../config/schema.js";
import type { FactorDefinition } from "../../model/factors/factor.js";
import { factorsOf } from "../../model/wave-function.js";
import { shortestSide } from "../../physics/box.js";
import { range } from "../../support/arrays.js";
import type { Chart, ChartSeries } from "../../support/chart.js";

/** In Å: helium atoms come no nearer. */
const NEAREST = 1.8;
const POINTS = 120;

function seriesOf(factor: FactorDefinition, config: Config, name: string, style: ChartSeries["style"]): ChartSeries[] {
  const f = factorsOf(config).includes(factor) ? factor.curve?.of(config) : undefined;
  const end = shortestSide(config) / 2;
  const first = Math.min(NEAREST, end / 2);
  const places = range(POINTS + 1, (point) => first + ((end - first) * point) / POINTS);
  return f ? [{ name, style, points: places.map((x) => ({ x, y: f(x) })) }] : [];
}

/** A chart of each factor out to half the box, at the best point and at the start, by its file's name. */
export function functionCharts(best: Config, start?: Config): Record<string, Chart> {
  const charts = factorsOf(best).flatMap((factor): [string, Chart][] => {
    if (!factor.curve) return [];
    const { name, title, label } = factor.curve;
    const series = [
      ...seriesOf(factor, best, "best", "line"),
      ...(start ? seriesOf(factor, start, "start", "dashed") : []),
    ];
    return [[name, { title, x: { label: "Distance (Å)" }, y: { label }, series }]];
  });
  return Object.fromEntries(charts);
}
