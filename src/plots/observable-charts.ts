// The charts of a run's observables.
import { measuredExcitations } from "../physics/excitations.js";
import type { Result } from "../run/result/result.js";
import type { Curve } from "../statistics/curves.js";
import { range } from "../support/arrays.js";
import type { Chart, ChartPoint, ChartSeries } from "../support/chart.js";
import { formatEstimate } from "../support/format.js";
import { square } from "../support/portable-math.js";

const WAVE_NUMBER = { label: "k (Å⁻¹)" };
/** Beyond this share of its range, n(k) is too small to see. */
const VISIBLE_SHARE = 0.6;
/** F(k, τ) is shown for so many k. */
const SHOWN_SHELLS = 4;

export function curveSeries(
  name: string,
  style: ChartSeries["style"],
  xs: number[] = [],
  curve?: Curve,
): ChartSeries[] {
  return curve ? [{ name, style, points: xs.map((x, at) => ({ x, y: curve.mean[at], error: curve.error[at] })) }] : [];
}

export function pairChart(result?: Result): Chart {
  const gr = result?.gr;
  return {
    title: "Pair distribution",
    x: { label: "r (Å)" },
    y: { label: "g(r)" },
    series: [
      ...curveSeries(gr?.like ? "like spins" : "atoms", "line", gr?.r, gr?.like ?? gr),
      ...curveSeries("unlike", "line", gr?.r, gr?.unlike),
      ...curveSeries("shadows", "dashed", gr?.r, gr?.shadows),
    ],
  };
}

export function structureChart(result?: Result): Chart {
  return {
    title: "Structure factor",
    x: WAVE_NUMBER,
    // A crystal's Bragg peaks are hundreds of times the rest.
    y: { label: "S(k)", log: result?.sk?.mean.some((value) => value > 8) },
    series: curveSeries("atoms, by shell of k", "points", result?.sk?.k, result?.sk),
  };
}

export function densityMatrixChart(result?: Result): Chart {
  return {
    title: "One-body density matrix",
    x: { label: "r (Å)" },
    y: { label: "n(r)" },
    series: curveSeries("over all directions", "line", result?.obdm?.r, result?.obdm),
  };
}

/** A condensate would dwarf the rest, so it is left out. */
export function momentumChart(result?: Result): Chart {
  const largest = VISIBLE_SHARE * (result?.nk?.k.at(-1) ?? 0);
  const isShown = ({ x }: ChartPoint): boolean => Number(x) <= largest && (x !== 0 || !result?.condensate);
  const name = result?.condensate ? `without the condensate of ${formatEstimate(result.condensate)}` : "of each spin";
  return {
    title: "Momentum distribution",
    x: WAVE_NUMBER,
    y: { label: "n(k)" },
    series: curveSeries(name, "points", result?.nk?.k, result?.nk).map((one) => ({
      ...one,
      points: one.points.filter(isShown),
    })),
  };
}

export function correlationChart(result?: Result): Chart {
  const { k = [], tau = [], mean = [], error = [] } = result?.fkt ?? {};
  const shells = range(SHOWN_SHELLS, (place) => Math.floor(square(place / SHOWN_SHELLS) * 1.1 * k.length));
  return {
    title: "Density correlation",
    x: { label: "τ (K⁻¹)" },
    y: { label: "F(k, τ)" },
    series: [...new Set(k.length > 0 ? shells : [])]
      .flatMap((shell) =>
        curveSeries(`${k[shell].toFixed(2)} Å⁻¹`, "line", tau, { mean: mean[shell], error: error[shell] }),
      )
      .map((series, place) => ({ ...series, rank: place / (SHOWN_SHELLS - 1) })),
  };
}

export function dispersionChart(result?: Result): Chart {
  const dispersion = result?.dispersion;
  const measured = result && dispersion ? measuredExcitations(result.config) : [];
  const points = measured.map(({ k, energy }) => ({ x: k, y: energy }));
  return {
    title: "Excitations",
    x: WAVE_NUMBER,
    y: { label: "Energy (K)", domain: [0, 1.1 * Math.max(...(dispersion?.feynman.mean ?? []), 1)] },
    series: [
      ...curveSeries("from F(k, τ)", "points", dispersion?.k, dispersion),
      ...curveSeries("Feynman's bound", "dashed", dispersion?.k, dispersion?.feynman),
      ...(points.length > 0 ? [{ name: "measured maxon and roton", style: "points" as const, points }] : []),
    ],
  };
}
