// The formation energy of a vacancy, from two runs at the same density of atoms: one of N atoms on N sites, and one of
// N − 1 on N. With E per atom it is (N − 1) [E(N − 1 on N) − E(N on N)].
import type { ParsedSettings } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { countOfVacancies } from "../../run/result/vacancies.js";
import { createRun, tunedConfig } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { InputError } from "../../support/errors.js";
import { LATTICES, tilingOf } from "../../system/lattices.js";
import { parametersOf } from "../../wavefunctions/factors/list.js";
import { warningsOfRuns, type PlannedOutcome, type Planner, type RunPlan, type StudyDefinition } from "../planned.js";
import { crystalOf, withOptimizedCorrelations } from "./defaults.js";

/** `vacancy --json` prints this. */
export interface VacancyStudy extends PlannedOutcome {
  /** In K for each vacancy, at constant density. It is missing if a run has no energy, or has lost its crystal. */
  formationEnergy?: Estimate;
  /** Each of these two runs is missing until it has a result. */
  perfect?: Result;
  withVacancies?: Result;
}

/** The study stops at this error, in K. */
const DEFAULT_ERROR = 0.5;

/** Returns the settings of the two runs. The study's `atoms` counts the sites. */
function settingsOfRuns(settings: ParsedSettings): [perfect: ParsedSettings, withVacancies: ParsedSettings] {
  const { atoms = 0, vacancies = 1 } = settings;
  return [
    { ...settings, vacancies: 0 },
    { ...settings, atoms: atoms - vacancies, vacancies },
  ];
}

function complete(given: ParsedSettings): ParsedSettings {
  const crystal = crystalOf(given, "vacancy");
  const { vacancies = 1, density = crystal.density } = given;
  if (vacancies === 0 || vacancies >= crystal.atoms)
    throw new InputError(
      "--vacancies must be at least 1, and far fewer than the sites that --atoms counts.",
      "vacancies",
    );
  const lattice = LATTICES[crystal.start];
  if (!tilingOf(lattice, crystal.atoms, given.box) && tilingOf(lattice, crystal.atoms + vacancies, given.box))
    throw new InputError(
      `Here --atoms counts the sites, the empty ones too. Give --atoms ${crystal.atoms + vacancies}.`,
      "atoms",
    );
  const settings = withOptimizedCorrelations({ ...given, ...crystal, density, vacancies });
  for (const own of settingsOfRuns(settings)) createRun(own, 1);
  return settings;
}

/**
 * Both runs get the wave function that the run with vacancies would choose, and a path's time step and length. Most of
 * their biases then cancel, which matters since the difference is multiplied by N.
 */
async function plan(settings: ParsedSettings, { pool, signal }: Planner): Promise<RunPlan | undefined> {
  const [perfect, withVacancies] = settingsOfRuns(settings);
  const { config, plan: sampling } = createRun(withVacancies, pool.size);
  const found = await pool.use((engine) => engine.tune(config, sampling), signal);
  if (signal?.aborted) return undefined;
  const tuned = tunedConfig({ config, tuning: found.tuning });
  const { wavefunction, timeStep, projectionTime } = tuned;
  const common = {
    wavefunction,
    timeStep,
    projectionTime,
    ...parametersOf(tuned),
    correlations: "simple",
    refine: undefined,
  };
  return {
    runs: [
      { name: "perfect crystal", settings: { ...perfect, ...common } },
      { name: `with ${countOfVacancies(config.vacancies ?? 1)}`, settings: { ...withVacancies, ...common } },
    ],
    energyPerAnswer: (config.vacancies ?? 1) / config.atoms / Math.SQRT2,
  };
}

function isIntact(result: Result | undefined): result is Result {
  return result?.diagnostics.signResolved === true && result.keptSites === true;
}

function conclude(common: PlannedOutcome, runs: RunPlan, outcomes: readonly (Result | string)[]): VacancyStudy {
  const [perfect, withVacancies] = outcomes.map((outcome) => (typeof outcome === "string" ? undefined : outcome));
  const study = { ...common, warnings: warningsOfRuns(runs, outcomes), perfect, withVacancies };
  if (!isIntact(perfect) || !isIntact(withVacancies)) {
    const isLost = perfect?.keptSites === false || withVacancies?.keptSites === false;
    const missing = `There is no formation energy${isLost ? ", since it needs two crystals that have kept their sites" : " until both runs have an energy"}.`;
    return { ...study, warnings: [...study.warnings, missing] };
  }
  const { atoms, vacancies = 1 } = withVacancies.config;
  const formationEnergy = {
    mean: (atoms * (withVacancies.energy.mean - perfect.energy.mean)) / vacancies,
    error: (atoms * Math.hypot(withVacancies.energy.error, perfect.energy.error)) / vacancies,
  };
  const immobile = withVacancies.vacancies?.hop
    ? []
    : [
        "No vacancy was seen to hop, so this is the energy of one that stays near its site. One that moves may lie lower.",
      ];
  return {
    formationEnergy,
    ...study,
    reliable: perfect.reliable && withVacancies.reliable,
    warnings: [...study.warnings, ...immobile],
  };
}

export const vacancyStudy: StudyDefinition<VacancyStudy> = {
  kind: "vacancy",
  complete,
  defaultError: () => DEFAULT_ERROR,
  plan,
  conclude,
};
