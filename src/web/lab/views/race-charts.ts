// The charts of a race.
import { ENERGY_AXIS, referenceLines, settled } from "../../../plots/run-charts.js";
import type { Chart, ChartSeries } from "../../../support/chart.js";
import { formatEstimate } from "../../../support/format.js";
import { RACERS, type RaceFrame } from "../work/race.js";

const TIME_LABEL = "CPU time of each (s)";

function seriesOf(quantity: "energy" | "sign", frame?: RaceFrame): ChartSeries[] {
  return RACERS.map((name, lane) => ({
    name,
    style: "line",
    points: (frame?.lanes[lane].history ?? []).flatMap(({ cpuSeconds, [quantity]: estimate }) =>
      estimate ? [{ x: cpuSeconds, y: estimate.mean, error: estimate.error }] : [],
    ),
  }));
}

function doubt(frame?: RaceFrame): string | undefined {
  const doubtful = RACERS.filter((_, lane) => frame?.lanes[lane].result?.reliable === false);
  return doubtful.length > 0 ? `Not reliable yet: ${doubtful.join(" and ")}` : undefined;
}

export function raceEnergyChart(frame?: RaceFrame): Chart {
  const series = seriesOf("energy", frame).map(settled);
  const across = series.flatMap(({ points }) => points);
  return {
    title: "Energy",
    note: doubt(frame),
    x: { label: TIME_LABEL },
    y: ENERGY_AXIS,
    series: [...series, ...referenceLines(frame, across)],
  };
}

export function raceSignChart(frame?: RaceFrame): Chart {
  return {
    title: "Average sign",
    x: { label: TIME_LABEL },
    y: { label: "Sign" },
    series: seriesOf("sign", frame).map(settled),
  };
}

/** The energies' errors; or the signs', while either technique has no energy. */
export function raceErrorChart(frame?: RaceFrame): Chart {
  const unresolved = frame?.lanes.some(({ result }) => result?.diagnostics.signResolved === false);
  return {
    title: "Error bars",
    note: doubt(frame),
    x: { label: TIME_LABEL, log: true },
    y: { label: unresolved ? "Error of the sign" : "Error of the energy (K)", log: true },
    series: seriesOf(unresolved ? "sign" : "energy", frame).map((one) => ({
      ...one,
      points: one.points.map(({ x, error = 0 }) => ({ x, y: error })),
    })),
  };
}

/** Who is ahead, by the ratio of efficiencies 1/(error² × CPU time). */
export function describeLead(frame?: RaceFrame): string {
  const [naive, auto] = RACERS.map((_, lane) => frame?.lanes[lane].result);
  if (!naive || !auto) return "Both get the same CPU time. The smaller error bar wins.";
  if (!naive.reliable || !auto.reliable) {
    return auto.reliable
      ? "auto has an energy, and naive has no reliable one yet."
      : "Too early to tell: an error bar is not reliable yet.";
  }
  if (Math.min(naive.energy.error, auto.energy.error) < 1e-9) return "An exact energy leaves no error to shrink.";
  const [ahead, behind] = auto.efficiency >= naive.efficiency ? [auto, naive] : [naive, auto];
  const mean = ahead.efficiency / behind.efficiency;
  const error = mean * Math.hypot(...[ahead, behind].map((result) => result.efficiencyError / result.efficiency));
  if (mean - 1 < 2 * error)
    return `A tie so far: their efficiencies differ by a factor of ${formatEstimate({ mean, error })}.`;
  return `${behind.config.technique} needs ${formatEstimate({ mean, error })} times the CPU time of ${ahead.config.technique} for the same error bar.`;
}
