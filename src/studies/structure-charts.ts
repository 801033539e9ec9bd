import type { Result } from "../run/result/result.js";
import type { Curve } from "../statistics/curves.js";
import type { Chart, ChartSeries } from "../support/chart.js";
import { seriesFrom } from "./sheet.js";

/** g(r) and S(k) with a line for each result that has them and whose sign is resolved. Either may have no series. */
export function structureCharts(
  results: readonly Result[],
  labelOf: (result: Result, index: number) => string,
  areOrdered: boolean = false,
): Record<"gr" | "sk", Chart> {
  const lines = (pick: (result: Result) => [number[], Curve] | undefined): ChartSeries[] =>
    results.flatMap((result, index) => {
      const picked = result.diagnostics.signResolved ? pick(result) : undefined;
      if (!picked) return [];
      const [places, { mean, error }] = picked;
      const values = mean.map((value, point) => ({ mean: value, error: error[point] }));
      const rank = areOrdered ? index / Math.max(results.length - 1, 1) : undefined;
      return [{ ...seriesFrom(labelOf(result, index), places, values, "line"), rank }];
    });
  return {
    gr: {
      title: "Pair distribution",
      x: { label: "r (Å)" },
      y: { label: "g(r)" },
      series: lines(({ gr }) => gr && [gr.r, gr]),
    },
    sk: {
      title: "Structure factor",
      x: { label: "k (Å⁻¹)" },
      y: { label: "S(k)" },
      series: lines(({ sk }) => sk && [sk.k, sk]),
    },
  };
}
