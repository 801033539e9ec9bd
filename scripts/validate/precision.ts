import type { Settings } from "../../src/config/schema.js";
import type { Estimate } from "../../src/statistics/ratio.js";
import { formatEstimate, formatNumber } from "../../src/support/format.js";
import { densityShift, inverseDrift, isHarmless, localEnergyErrors } from "../../test/helpers/precision.js";
import { nameOf, type Part, type Row } from "./part.js";

/** In K per atom. */
const BOUND = 1e-3;

/** Each with the samples that bring the error of the density's shift to about a quarter of the bound. */
const SYSTEMS: [Settings, number][] = [
  [{ wavefunction: "jastrow", atoms: 64 }, 1e4],
  [{ wavefunction: "swf", atoms: 64 }, 1.2e5],
  [{ wavefunction: "jsd", atoms: 66 }, 1e4],
  [{ wavefunction: "aswf", atoms: 14 }, 1e5],
  [{ wavefunction: "fswf", atoms: 14 }, 1e6],
];

const inMillikelvin = ({ mean, error }: Estimate): string => formatEstimate({ mean: 1e3 * mean, error: 1e3 * error });

export const precision: Part = {
  header: ["System", "Shift by the density", "Shift by the local energy", "Worst sample", "Worst near nodes", "Bound"],
  checks: () =>
    SYSTEMS.map(([settings, samples]) => ({
      name: nameOf(settings),
      run(): Row {
        const density = densityShift(settings, samples);
        const { shift, worst, nearNodes } = localEnergyErrors(settings, Math.max(1000, samples / 50));
        const bound = Math.abs(density.mean + shift.mean) + 2 * Math.hypot(density.error, shift.error);
        const sizes = [worst, nearNodes, bound].map((size) => (size === undefined ? "" : (1e3 * size).toFixed(2)));
        return { cells: [inMillikelvin(density), inMillikelvin(shift), ...sizes], passed: bound < BOUND };
      },
    })),
};

const SWEEPS = 200_000;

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
        name: `${nameOf({ wavefunction, atoms: 54 })}, ${formatNumber(stretch)} sweeps`,
        run(): Row {
          const found = inverseDrift({ wavefunction, atoms: 54 }, stretch, SWEEPS / stretch);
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
