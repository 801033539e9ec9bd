// Builds the charts of a race, and the sentence that says who leads it.
import { referenceLines, withoutNoisyStart } from "../../../plots/run-charts.js";
import { ENERGY_AXIS, type Chart, type ChartSeries } from "../../../support/chart.js";
import { formatEstimate } from "../../../support/format.js";
import { RACE_TECHNIQUES, type RaceUpdate } from "../work/race.js";

const TIME_LABEL = "CPU time of each (s)";

/** Returns a line for each technique, of its energy or its sign against CPU time. */
function historySeries(quantity: "energy" | "sign", update?: RaceUpdate): ChartSeries[] {
  return RACE_TECHNIQUES.map((name, index) => ({
    name,
    style: "line",
    points: (update?.contestants[index].history ?? []).flatMap((point) => {
      const estimate = point[quantity];
      return estimate ? [{ x: point.cpuSeconds, y: estimate.mean, error: estimate.error }] : [];
    }),
  }));
}

/** Returns the note that names the techniques whose results are not reliable yet, if there are any. */
function reliabilityNote(update?: RaceUpdate): string | undefined {
  const unreliable = RACE_TECHNIQUES.filter((_, index) => update?.contestants[index].result?.reliable === false);
  return unreliable.length > 0 ? `Not reliable yet: ${unreliable.join(" and ")}` : undefined;
}

export function raceEnergyChart(update?: RaceUpdate): Chart {
  const series = historySeries("energy", update).map(withoutNoisyStart);
  const allPoints = series.flatMap(({ points }) => points);
  return {
    title: "Energy",
    note: reliabilityNote(update),
    x: { label: TIME_LABEL },
    y: ENERGY_AXIS,
    series: [...series, ...referenceLines(update, allPoints)],
  };
}

export function raceSignChart(update?: RaceUpdate): Chart {
  return {
    title: "Average sign",
    x: { label: TIME_LABEL },
    y: { label: "Sign" },
    series: historySeries("sign", update).map(withoutNoisyStart),
  };
}

/** Charts the errors of the energies. While either technique has no energy yet, it charts those of the signs. */
export function raceErrorChart(update?: RaceUpdate): Chart {
  const isUnresolved = update?.contestants.some(({ result }) => result?.diagnostics.signResolved === false);
  return {
    title: "Error bars",
    note: reliabilityNote(update),
    x: { label: TIME_LABEL, log: true },
    y: { label: isUnresolved ? "Error of the sign" : "Error of the energy (K)", log: true },
    series: historySeries(isUnresolved ? "sign" : "energy", update).map((series) => ({
      ...series,
      points: series.points.map(({ x, error = 0 }) => ({ x, y: error })),
    })),
  };
}

/** Says which technique leads, by the ratio of their efficiencies 1/(error² × CPU time). */
export function describeLead(update?: RaceUpdate): string {
  const naive = update?.contestants[0].result;
  const auto = update?.contestants[1].result;
  if (!naive || !auto) return "Both get the same CPU time. The smaller error bar wins.";
  if (!naive.reliable || !auto.reliable) {
    return auto.reliable
      ? "auto has an energy, and naive has no reliable one yet."
      : "Too early to tell: an error bar is not reliable yet.";
  }
  if (Math.min(naive.energy.error, auto.energy.error) < 1e-9) return "An exact energy leaves no error to shrink.";
  const ahead = auto.efficiency >= naive.efficiency ? auto : naive;
  const behind = ahead === auto ? naive : auto;
  const mean = ahead.efficiency / behind.efficiency;
  const error = mean * Math.hypot(ahead.efficiencyError / ahead.efficiency, behind.efficiencyError / behind.efficiency);
  const ratio = formatEstimate({ mean, error });
  if (mean - 1 < 2 * error) return `A tie so far: their efficiencies differ by a factor of ${ratio}.`;
  return `${behind.config.technique} needs ${ratio} times the CPU time of ${ahead.config.technique} for the same error bar.`;
}
