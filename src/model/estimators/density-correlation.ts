// F(k, τ) = ⟨ρ_k(τ) ρ_−k(0)⟩/N along the inner half of a path, and the excitation energies that its decay gives.
import { aspectOf, meanSpacing, sidesOf } from "../../physics/box.js";
import { diffusionOf, type System } from "../../physics/helium.js";
import { pathOf } from "../../physics/path.js";
import { halfShellsWithin, type Wave } from "../../physics/waves.js";
import { linearCombination } from "../../statistics/combination.js";
import { curveOf, meansOf, type Curve } from "../../statistics/curves.js";
import { chainsOf, unbounded, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import type { Series } from "../../statistics/series.js";
import { range } from "../../support/arrays.js";
import { log, square } from "../../support/portable-math.js";
import type { EstimatorDefinition } from "./estimator.js";
import { describeShells, joinedShells, waveNumbersOf } from "./shells.js";

/** Over the mean spacing: a third past the roton, where the curve ends. */
const LARGEST_WAVE_NUMBER = 9.3;
const MOST_SHELLS = 48;
/** The decay is followed while F is this many errors from zero. */
const CLEAR = 16;

/** A row for each k, in Å⁻¹, and in it a value for each τ, in K⁻¹. */
export interface DensityCorrelation {
  k: number[];
  tau: number[];
  mean: number[][];
  error: number[][];
}

/** In K: the rate at which F(k, τ) decays from half of each `tau` to the whole. `feynman` is ħ²k²/2m S(k). Both are upper bounds. */
export interface Dispersion extends Curve {
  k: number[];
  tau: number[];
  feynman: Curve;
}

function shellsOf(system: System): Wave[][] {
  const [sides, largest] = [sidesOf(system), LARGEST_WAVE_NUMBER / meanSpacing(system)];
  const shells = halfShellsWithin(Math.max(largest, (2.01 * Math.PI) / Math.max(...sides)), sides);
  if (aspectOf(sides) === 1 || shells.length <= MOST_SHELLS) return shells.map(({ waves }) => waves);
  return joinedShells(shells, largest, MOST_SHELLS);
}

/** Counted from an end: the even slices, where the action is of fourth order, within half the projection time of the middle. */
export function slicesCorrelated(system: System): number[] {
  const { links } = pathOf(system);
  const pairs = Math.ceil(links / 4);
  return range(2 * pairs + 1, (slice) => links + 2 * (slice - pairs));
}

/** Between two lags of one row, with the covariance of their values. */
function decayRate(series: readonly Series[], entries: number[], time: number): Estimate {
  const chains = entries.map((entry) => chainsOf(series, ["fkt", entry], "fkt.weight"));
  const [early, late] = chains.map((one) => estimate(one).mean);
  if (!(early > 0 && late > 0)) return unbounded({ mean: 0, error: 0 });
  const { error } = estimate(linearCombination(chains, [1 / early / time, -1 / late / time]));
  return { mean: log(early / late) / time, error };
}

export const densityCorrelation: EstimatorDefinition<{ fkt: DensityCorrelation; dispersion: Dispersion }, "fkt"> = {
  kind: "DensityCorrelation",
  name: "fkt",
  sweepsApart: 10,
  columns: (system) => [
    { name: "fkt.weight", power: 1 },
    { name: "fkt", power: 1, labels: range(slicesCorrelated(system).length * shellsOf(system).length, (at) => at) },
  ],
  describe: (system) => ({ shells: shellsOf(system).length, ...describeShells(shellsOf(system)) }),
  denominators: () => ({ "F(k, τ)": "fkt.weight" }),
  results(series, system) {
    const shells = shellsOf(system);
    const k = waveNumbersOf(shells, system);
    const tau = slicesCorrelated(system).map((_, lag) => Number((2 * lag * pathOf(system).step).toPrecision(10)));
    const entryOf = (shell: number, lag: number): number => lag * shells.length + shell;
    const rows = shells.map((waves, shell) =>
      meansOf(
        series,
        "fkt.weight",
        tau.map((_, lag) => ({ entries: [["fkt", entryOf(shell, lag)]], norm: system.atoms * waves.length })),
      ),
    );
    const lags = rows.map((row) => {
      const faint = row.findIndex(({ mean, error }) => mean < CLEAR * error);
      return Math.max(faint < 0 ? row.length - 1 : faint - 1, 1);
    });
    const rates = lags.map((lag, shell) =>
      decayRate(series, [entryOf(shell, lag >> 1), entryOf(shell, lag)], tau[lag] - tau[lag >> 1]),
    );
    const feynman = rows.map(([{ mean, error }], shell) => {
      const bound = mean > 0 ? (diffusionOf(system) * square(k[shell])) / mean : 0;
      return { mean: bound, error: bound * Math.min(error / mean, 1) || 0 };
    });
    const curves = rows.map(curveOf);
    return {
      fkt: { k, tau, mean: curves.map(({ mean }) => mean), error: curves.map(({ error }) => error) },
      dispersion: { k, tau: lags.map((lag) => tau[lag]), ...curveOf(rates), feynman: curveOf(feynman) },
    };
  },
};
