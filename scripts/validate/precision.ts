// Checks the kernel's single-precision arithmetic against the oracle's double precision.
import type { Settings } from "../../src/config/schema.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { formatEstimate, formatNumber } from "../../src/support/format.js";
import { densityShift, inverseDrift, isHarmless, localEnergyErrors } from "../../test/helpers/precision.js";
import { rowName, type Part, type Row } from "./part.js";

/** Rounding may shift the energy by at most this many K per atom. */
const MAX_SHIFT = 1e-3;

/** Each system has enough samples to measure the shift by the sampled density to about a quarter of that limit. */
const SYSTEMS: { settings: Settings; samples: number }[] = [
  { settings: { wavefunction: "jastrow", atoms: 64 }, samples: 1e4 },
  { settings: { wavefunction: "swf", atoms: 64 }, samples: 1.2e5 },
  { settings: { wavefunction: "jsd", atoms: 66 }, samples: 1e4 },
  { settings: { wavefunction: "aswf", atoms: 14 }, samples: 1e5 },
  { settings: { wavefunction: "fswf", atoms: 14 }, samples: 1e6 },
];

const inMillikelvin = ({ mean, error }: Estimate): string => formatEstimate({ mean: 1e3 * mean, error: 1e3 * error });

/** Measures how far rounding shifts the energy, through the sampled density and through the local energy. The cells are in mK. */
export const precision: Part = {
  header: ["System", "Shift by the density", "Shift by the local energy", "Worst sample", "Worst near nodes", "Bound"],
  checks: () =>
    SYSTEMS.map(({ settings, samples }) => ({
      name: rowName(settings),
      run(): Row {
        const density = densityShift(settings, samples);
        const { shift, worst, nearNodes } = localEnergyErrors(settings, Math.max(1000, samples / 50));
        const bound = Math.abs(density.mean + shift.mean) + 2 * Math.hypot(density.error, shift.error);
        const sizes = [worst, nearNodes, bound].map((size) => (size === undefined ? "" : (1e3 * size).toFixed(2)));
        return { cells: [inMillikelvin(density), inMillikelvin(shift), ...sizes], passed: bound < MAX_SHIFT };
      },
    })),
};

const DRIFT_SWEEPS = 200_000;

/** Measures how far a determinant's updated inverse drifts, over stretches of sweeps in which it is not recomputed. */
export const drift: Part = {
  header: [
    "System and stretch",
    "Typical ratio",
    "Worst ratio",
    "Its condition",
    "Backward",
    "Backward, fresh",
    "Worst odds",
    "Worst ln SD",
    "Wrong signs",
  ],
  checks: () =>
    (["jsd", "fswf"] as const).flatMap((wavefunction) =>
      [500, 50_000].map((stretch) => ({
        name: `${rowName({ wavefunction, atoms: 54 })}, ${formatNumber(stretch)} sweeps`,
        run(): Row {
          const found = inverseDrift({ wavefunction, atoms: 54 }, stretch, DRIFT_SWEEPS / stretch);
          const { typicalRatio, worstRatio, conditionOfWorst, backward, worstOdds, worstLog } = found;
          const sizes = [
            typicalRatio,
            worstRatio,
            conditionOfWorst,
            backward.updated,
            backward.fresh,
            worstOdds,
            worstLog,
          ];
          const cells = [...sizes.map((size) => size.toExponential(0).replace("+", "")), String(found.wrongSigns)];
          return { cells, passed: isHarmless(found) };
        },
      })),
    ),
};
