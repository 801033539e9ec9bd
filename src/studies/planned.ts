// Runs a study that first plans its runs, and then lets them share the time. `vacancy` and `melting` are of this kind.
import { settingWords } from "../config/command-line.js";
import { freshSeed } from "../config/defaults.js";
import type { ParsedSettings } from "../config/schema.js";
import { seriesOf } from "../methods/state.js";
import { wallClock } from "../run/engine.js";
import { Pool, withPool, type Platform } from "../run/pool.js";
import type { Result } from "../run/result/result.js";
import { createRun, withoutSchedule, type RunState } from "../run/state.js";
import type { Estimate } from "../statistics/ratio.js";
import { clamp } from "../support/arrays.js";
import { mergeWarnings, resultOrReason, seedAt, type Study, type StudyControls } from "./study.js";
import { budgetOf, createIndependentRuns, shareTime, USABLE_BUDGET_FRACTION, type TimeSharer } from "./time-sharing.js";

export interface PlannedRequest {
  settings: ParsedSettings;
  /** The value of --cpu-seconds, not yet parsed. */
  cpuSeconds?: unknown;
}

/** What a study has decided to run. It is stored, so that a resumed study and all ranks make the same runs. */
export interface RunPlan {
  runs: { name: string; settings: ParsedSettings }[];
  /** An error of 1 in the study's answer needs about this error in each run's energy, in K per atom. */
  energyPerAnswer: number;
  /** In a study of melting, fixed nodes lower the liquid's variational energies by this much, in K per atom. */
  fixedNodeGain?: Estimate;
  /** If there are no runs, this says why. */
  failure?: string;
}

/** The fields that every outcome of such a study has. */
export interface PlannedOutcome {
  /** The settings as they were given, with the study's defaults filled in. */
  settings: ParsedSettings;
  /** The words after "shadow-vmc" that repeat the study. */
  arguments: string[];
  reliable: boolean;
  warnings: string[];
}

/** What a study may use while it plans. */
export interface Planner extends StudyControls {
  pool: Pool;
  /** Makes one run under a name of its own, for no more than some CPU time. It returns nothing once the study's time is up. */
  run(name: string, settings: ParsedSettings, cpuSeconds: number): Promise<Result | string | undefined>;
}

export interface StudyDefinition<Outcome extends PlannedOutcome> {
  kind: "vacancy" | "melting";
  /** Fills in the study's own defaults. It throws an `InputError` for settings that the study cannot run. */
  complete(settings: ParsedSettings): ParsedSettings;
  /** Returns the error of its answer at which the study stops, unless it is given a stopping rule. */
  defaultError(settings: ParsedSettings): number;
  /** Returns nothing if it was interrupted. */
  plan(settings: ParsedSettings, planner: Planner): Promise<RunPlan | undefined>;
  /** `outcomes` has each planned run's result, or a sentence that says why it has none. */
  conclude(common: PlannedOutcome, plan: RunPlan, outcomes: readonly (Result | string)[]): Outcome;
}

/** Keeps a study's plan and its runs from one process to the next. */
export interface PlanStore {
  readPlan(): RunPlan | undefined;
  savePlan(plan: RunPlan): Promise<void>;
  /** Returns the function that advances the run which a study makes under this name while it plans. */
  sharerOfPlanning(name: string): TimeSharer;
  advanceRuns: TimeSharer;
}

const IN_MEMORY: PlanStore = {
  readPlan: () => undefined,
  savePlan: () => Promise.resolve(),
  sharerOfPlanning: () => shareTime,
  advanceRuns: shareTime,
};

/** Without a stopping rule, a study ends after this much production, in CPU seconds, even if its error is still too large. */
const DEFAULT_CPU_SECONDS = 1000;
/** Every walker of every run has to warm up, so a study has as few as this unless it has more threads. */
const FEWEST_WALKERS = 2;
/** The seeds of the runs that a study makes while it plans lie this far from those of the others. */
const PLANNING_SEED_OFFSET = 1000;

const UNPLANNED: RunPlan = {
  runs: [],
  energyPerAnswer: 1,
  failure: "The study ended before it had chosen its runs. Give it more time.",
};

/** A run's target error is the study's own choice, so its result gives no advice on how to reach that. */
function outcomeOfRun(run?: RunState): Result | string {
  if (!run || seriesOf(run).length === 0) return "It has no result yet. Give the study more time.";
  return resultOrReason({ ...run, config: { ...run.config, targetError: undefined } });
}

/** Returns a study's settings with its defaults, its seed and its walkers, which `threads` over all ranks are to share. */
export function completeSettings(
  definition: StudyDefinition<PlannedOutcome>,
  given: ParsedSettings,
  threads: number,
): ParsedSettings {
  const { seed = freshSeed(), walkers = Math.max(threads, FEWEST_WALKERS) } = given;
  return { ...definition.complete({ ...given, out: undefined }), seed, walkers };
}

export interface PlannedStudy<Outcome> extends Study<Outcome> {
  /** Advances the runs as `run` does, but does not analyse them. */
  sample(controls: StudyControls): Promise<void>;
  partialOutcome(): Outcome;
}

/** Prepares a study whose settings are complete. */
export function preparePlanned<Outcome extends PlannedOutcome>(
  definition: StudyDefinition<Outcome>,
  { settings, cpuSeconds }: PlannedRequest,
  platform: Platform,
  store: PlanStore = IN_MEMORY,
): PlannedStudy<Outcome> {
  const given = budgetOf(cpuSeconds, settings, undefined);
  const { sweeps, seed = 0, threads = platform.cores } = settings;
  const hasRule = (given.seconds ?? given.cpuSeconds ?? sweeps ?? settings.targetError) !== undefined;
  const budget = hasRule ? given : { cpuSeconds: DEFAULT_CPU_SECONDS };
  const answerError = hasRule ? settings.targetError : definition.defaultError(settings);
  const words = [
    definition.kind,
    ...settingWords(settings),
    ...(given.cpuSeconds === undefined ? [] : ["--cpu-seconds", String(given.cpuSeconds)]),
  ];
  let plan = store.readPlan();
  let runs: RunState[] = [];

  function plannerOn(pool: Pool, controls: StudyControls, startTime: number): Planner {
    let runCount = 0;
    return {
      ...controls,
      pool,
      async run(name, own, limit): Promise<Result | string | undefined> {
        const run = createRun({ ...own, seed: seedAt(seed, PLANNING_SEED_OFFSET + runCount++) }, pool.size);
        // A run of given sweeps has no limit of time, so that its digits depend on its seed alone.
        const ofRun = { seconds: budget.seconds, cpuSeconds: own.sweeps === undefined ? limit : undefined };
        await store.sharerOfPlanning(name)([run], pool, { ...controls, ...ofRun, startTime, names: [name] });
        const isOver = wallClock() - startTime >= USABLE_BUDGET_FRACTION * (budget.seconds ?? Infinity);
        return isOver || controls.signal?.aborted ? undefined : outcomeOfRun(run);
      },
    };
  }

  const sample = (controls: StudyControls): Promise<void> =>
    withPool(platform, threads, async (pool) => {
      const startTime = wallClock();
      if (!plan) {
        plan = await definition.plan({ ...withoutSchedule(settings), sweeps }, plannerOn(pool, controls, startTime));
        if (!plan) return;
        await store.savePlan(plan);
      }
      const targetError = answerError && clamp(Number((answerError * plan.energyPerAnswer).toPrecision(3)), 1e-6, 1e3);
      const ofRuns = plan.runs.map((run) => ({ ...run.settings, sweeps, targetError, threads }));
      runs = createIndependentRuns(ofRuns, seed, pool.size);
      const names = plan.runs.map(({ name }) => name);
      if (runs.length > 0) await store.advanceRuns(runs, pool, { ...budget, ...controls, startTime, names });
    });

  function partialOutcome(): Outcome {
    const common = { settings, arguments: words, reliable: false, warnings: [] };
    const outcomes = plan?.runs.map((_, index) => outcomeOfRun(runs.at(index)));
    return definition.conclude(common, plan ?? UNPLANNED, outcomes ?? []);
  }

  return {
    sample,
    partialOutcome,
    async run(controls): Promise<Outcome> {
      await sample(controls);
      return partialOutcome();
    },
  };
}

/** Lists the warnings of a plan's runs, each once, with the names of the runs that gave it. */
export function warningsOfRuns({ runs, failure }: RunPlan, outcomes: readonly (Result | string)[]): string[] {
  const ofRuns = outcomes.map((outcome, index): [string, string[]] => [
    runs[index].name,
    typeof outcome === "string" ? [outcome] : outcome.warnings,
  ]);
  return [...(failure ? [failure] : []), ...mergeWarnings(ofRuns)];
}
