// Checks droplets against the references under both exact methods, and their error bars against the scatter of seeds.
import { DROPLETS } from "../../test/helpers/references.js";
import type { Settings } from "../../src/config/schema.js";
import { withUnresolvedError } from "../../src/statistics/ratio.js";
import { checkAgreement, estimateCell, joinAgreements, runSeeded, type Part, type Row } from "./part.js";
import { calibratedRuns, calibrationOf } from "./scatter.js";

const DROPLET = { isotope: "he4", boundary: "droplet" } as const;

/** By the number of atoms, these are each method's sweeps, and the ceilings on the errors of the energy and the squared radius. */
const RUNS: Record<number, { dmc: number; pigs: number; maxErrors: [energy: number, radius: number] }> = {
  3: { dmc: 6e7, pigs: 8e4, maxErrors: [0.001, 8] },
  8: { dmc: 1.5e7, pigs: 8e4, maxErrors: [0.002, 0.5] },
  20: { dmc: 6e6, pigs: 3e4, maxErrors: [0.004, 0.5] },
};

export const droplets: Part = {
  header: ["System", "Energy", "Reference energy", "Squared radius", "Reference radius", "Deviations"],
  checks: () =>
    DROPLETS.flatMap(({ atoms, energy, meanSquareRadius }) =>
      (["dmc", "pigs"] as const).map((method) => ({
        name: `${atoms} atoms, ${method}`,
        async run(pool): Promise<Row> {
          const { maxErrors, [method]: sweeps } = RUNS[atoms];
          const result = await runSeeded(pool, { ...DROPLET, atoms, method, sweeps, walkers: 1 });
          const radius = result.meanSquareRadius ?? withUnresolvedError(result.energy);
          return joinAgreements([result.energy, energy, radius, meanSquareRadius].map(estimateCell), [
            checkAgreement([result], [{ ours: result.energy, reference: energy }], maxErrors[0]),
            checkAgreement([result], [{ ours: radius, reference: meanSquareRadius }], maxErrors[1]),
          ]);
        },
      })),
    ),
};

const CALIBRATED: [settings: Settings, seeds: number][] = [
  [{ wavefunction: "swf", atoms: 3, sweeps: 4e5 }, 100],
  [{ wavefunction: "jastrow", atoms: 70, sweeps: 2e4 }, 60],
  [{ method: "dmc", atoms: 6, sweeps: 4e6 }, 30],
  [{ method: "pigs", atoms: 6, sweeps: 1.2e4 }, 30],
];

export const dropletCalibration: Part = calibrationOf(
  CALIBRATED.map(([settings, seeds]) =>
    calibratedRuns({ ...DROPLET, ...settings }, ["energy", "meanSquareRadius"], seeds),
  ),
);
