// Checks the pressure against the slope of the energy, the shipped crystals, and the error bars of what crystals add.
import { nodePlatform } from "../../src/cluster/platform.js";
import { parseSettings } from "../../src/config/parse.js";
import type { Settings } from "../../src/config/schema.js";
import { withUnresolvedError } from "../../src/statistics/ratio.js";
import { meltingStudy } from "../../src/studies/crystal/melting.js";
import { vacancyStudy } from "../../src/studies/crystal/vacancy.js";
import {
  completeSettings,
  preparePlanned,
  type PlannedOutcome,
  type StudyDefinition,
} from "../../src/studies/planned.js";
import { PRESSURE_UNITS } from "../../src/system/geometry.js";
import { checkAgreement, estimateCell, joinAgreements, rowName, runSeeded, type Part, type Row } from "./part.js";
import { calibratedRuns, calibrationOf, type Calibrated } from "./scatter.js";

/** The two outer densities of a slope lie this share from the middle one, so that the curve's third derivative is negligible. */
const SLOPE_OFFSET = 0.03;

/** In these small boxes the virial's tail is worth over 10 bar, so an error under each ceiling would show a fault in it. */
const PRESSURES: { settings: Settings & { density: number }; maxError: number }[] = [
  { settings: { atoms: 32, density: 0.024, method: "pigs", sweeps: 6e4 }, maxError: 2 },
  { settings: { atoms: 32, density: 0.024, method: "dmc", sweeps: 4e6 }, maxError: 2 },
  { settings: { atoms: 32, start: "fcc", density: 0.0329, method: "pigs", sweeps: 5e4 }, maxError: 3 },
  { settings: { atoms: 32, start: "fcc", density: 0.0329, method: "dmc", sweeps: 4e6 }, maxError: 3 },
  { settings: { atoms: 16, start: "triangular", density: 0.08, method: "pigs", sweeps: 8e4 }, maxError: 0.08 },
];

/** Sets the virial's pressure beside ρ² dE/dρ from two runs on either side. */
export const pressures: Part = {
  header: ["System", "Virial", "Slope", "Deviation"],
  checks: () =>
    PRESSURES.map(({ settings, maxError }) => ({
      name: rowName({ isotope: "he4", ...settings }),
      async run(pool): Promise<Row> {
        const results = await Promise.all(
          [-1, 0, 1].map((side) => {
            const density = settings.density * (1 + side * SLOPE_OFFSET);
            return runSeeded(pool, { isotope: "he4", ...settings, density, walkers: 1, seed: 2 + side });
          }),
        );
        const [{ energy: below }, { pressure, config }, { energy: above }] = results;
        const factor = (PRESSURE_UNITS[config.dimensions].factor * settings.density) / (2 * SLOPE_OFFSET);
        const slope = {
          mean: factor * (above.mean - below.mean),
          error: factor * Math.hypot(above.error, below.error),
        };
        const agreement = checkAgreement(
          results,
          [{ ours: pressure ?? withUnresolvedError(slope), reference: slope }],
          maxError,
        );
        return joinAgreements([estimateCell(pressure), estimateCell(slope)], [agreement]);
      },
    })),
};

/** The shipped crystals at the ends of their densities, in other boxes than they were made in, and with vacancies. */
const CRYSTALS: Settings[] = [
  { wavefunction: "swf", start: "hcp", atoms: 180, density: 0.0275, sweeps: 2e5 },
  { wavefunction: "swf", start: "hcp", atoms: 179, vacancies: 1, density: 0.028, sweeps: 2e5 },
  { wavefunction: "swf", start: "hcp", atoms: 448, density: 0.029, sweeps: 3e4 },
  { wavefunction: "swf", start: "hcp", atoms: 96, density: 0.04, sweeps: 1e5 },
  { wavefunction: "swf", start: "fcc", atoms: 108, density: 0.0275, sweeps: 2e5 },
  { wavefunction: "swf", start: "fcc", atoms: 107, vacancies: 1, density: 0.035, sweeps: 2e5 },
  { wavefunction: "swf", start: "triangular", atoms: 120, density: 0.07, sweeps: 2e5 },
  { wavefunction: "swf", start: "triangular", atoms: 55, vacancies: 1, density: 0.095, sweeps: 2e5 },
  ...(["fswf", "aswf"] as const).flatMap((wavefunction): Settings[] => [
    { wavefunction, start: "bcc", atoms: 54, density: 0.0235, sweeps: 3e5 },
    { wavefunction, start: "bcc", atoms: 250, density: 0.025, sweeps: 3e4 },
    { wavefunction, start: "bcc", atoms: 53, vacancies: 1, density: 0.027, sweeps: 3e5 },
    { wavefunction, start: "bcc", atoms: 128, density: 0.034, sweeps: 5e4 },
  ]),
];

export const crystals: Part = {
  header: ["System", "Phase", "Energy", "Lindemann"],
  checks: () =>
    CRYSTALS.map((settings) => ({
      name: rowName(settings),
      async run(pool): Promise<Row> {
        const { phase, energy, lindemann } = await runSeeded(pool, {
          correlations: "optimized",
          ...settings,
          walkers: 2,
        });
        return {
          cells: [String(phase), estimateCell(energy), estimateCell(lindemann)],
          passed: phase === settings.start && lindemann !== undefined,
        };
      },
    })),
};

function ofRuns(settings: Settings, seeds: number): Calibrated {
  return calibratedRuns(settings, ["pressure", ...(settings.start ? ["meanSquareDisplacement"] : [])], seeds);
}

function ofStudies(
  definition: StudyDefinition<PlannedOutcome>,
  settings: Settings,
  fields: string[],
  seeds: number,
): Calibrated {
  return {
    name: `${definition.kind}: ${rowName(settings)}`,
    fields,
    seeds,
    run(pool, seed): Promise<object> {
      // A study's runs take consecutive seeds, so those of the studies lie far apart.
      const complete = completeSettings(
        definition,
        parseSettings({ ...settings, seed: 10_000 * seed, walkers: 2 }),
        pool.size,
      );
      return preparePlanned(definition, { settings: complete }, nodePlatform).run({});
    },
  };
}

const CALIBRATED: Calibrated[] = [
  ofRuns({ wavefunction: "swf", atoms: 32, sweeps: 4e4 }, 100),
  ofRuns({ wavefunction: "swf", start: "fcc", atoms: 32, density: 0.0329, sweeps: 6e4 }, 100),
  ofRuns({ wavefunction: "fswf", start: "bcc", atoms: 54, density: 0.027, sweeps: 4e4 }, 50),
  ofRuns({ isotope: "he4", start: "triangular", atoms: 16, density: 0.08, method: "pigs", sweeps: 6e3 }, 60),
  ofRuns({ isotope: "he4", start: "triangular", atoms: 16, density: 0.08, method: "dmc", sweeps: 6e5 }, 40),
  ofStudies(
    vacancyStudy,
    { wavefunction: "swf", start: "fcc", atoms: 32, density: 0.035, sweeps: 1e5 },
    ["formationEnergy"],
    60,
  ),
  ofStudies(
    meltingStudy,
    { wavefunction: "jastrow", b: 2.9, nosanow: 0.9, start: "fcc", atoms: 32, sweeps: 4e4 },
    ["pressure", "freezingDensity", "meltingDensity"],
    40,
  ),
];

export const crystalCalibration: Part = calibrationOf(CALIBRATED);
