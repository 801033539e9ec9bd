// Builds the charts that set the g(r) and S(k) of a study's runs side by side.
import type { Result } from "../run/result/result.js";
import type { Curve } from "../statistics/curves.js";
import type { Chart, ChartSeries } from "../support/chart.js";
import { seriesFrom } from "./results-table.js";

/**
 * Charts g(r) and S(k), with a line for each result that has measured them and whose sign is resolved. Either chart
 * may have no lines. If the results `areOrdered`, as a scan's are, the colours of the lines show that order.
 */
export function structureCharts(
  results: readonly Result[],
  labelOf: (result: Result, index: number) => string,
  areOrdered: boolean = false,
): Record<"gr" | "sk", Chart> {
  const lines = (curveIn: (result: Result) => (Curve & { x: number[] }) | undefined): ChartSeries[] =>
    results.flatMap((result, index) => {
      const curve = result.diagnostics.signResolved ? curveIn(result) : undefined;
      if (!curve) return [];
      const values = curve.mean.map((mean, point) => ({ mean, error: curve.error[point] }));
      const rank = areOrdered ? index / Math.max(results.length - 1, 1) : undefined;
      return [{ ...seriesFrom(labelOf(result, index), curve.x, values, "line"), rank }];
    });
  return {
    gr: {
      title: "Pair distribution",
      x: { label: "r (Å)" },
      y: { label: "g(r)" },
      series: lines(({ gr }) => gr && { ...gr, x: gr.r }),
    },
    sk: {
      title: "Structure factor",
      x: { label: "k (Å⁻¹)" },
      y: { label: "S(k)" },
      series: lines(({ sk }) => sk && { ...sk, x: sk.k }),
    },
  };
}
