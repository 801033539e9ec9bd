// Defines the record of an optimisation, creates one from the user's request, and reads settings back from it.
import { settingWords } from "../../config/command-line.js";
import { SETTINGS, type Config, type ParsedSettings } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { createRun } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { parametersOf, type ParameterName } from "../../wavefunctions/factors/list.js";
import { changedFields, changedSettings, refuseChanges } from "../study.js";
import { freeParameters } from "./free-parameters.js";
import type { Search } from "./iteration.js";
import { checkGoal, goalWords, type Goal } from "./objective.js";

/** This is the document that `optimize` prints under --json and stores in its folder. */
export interface Optimization extends Search, Goal {
  /** These are the settings as they were given, together with the seed. */
  settings: ParsedSettings;
  /** This is present until the optimisation has ended. `done` is the fraction of the search that has been made. */
  unfinished?: { done: number };
  /** This is true if the search has ended and nothing suggests that it missed the minimum. */
  converged?: boolean;
  /** This is a run at the starting parameters. It is missing until it has a result. */
  start?: Result;
  /** This is an independent run at the best parameters. It is missing until it has a result. */
  best?: Result;
  /** This is the energy of `best` minus that of `start`, in K per atom, if both error bars can be trusted. */
  change?: Estimate;
  warnings: string[];
}

/** A request holds the settings, and the values of --free and --sign-cost. */
export interface OptimizationRequest {
  settings: ParsedSettings;
  free?: unknown;
  signCost?: number;
}

/** A planned optimisation is ready to start or to continue. */
export interface PlannedOptimization {
  optimization: Optimization;
  /** The config's stopping rules are the budget for the whole optimisation. */
  config: Config;
}

/** Plans a new optimisation. Bad input throws an `InputError`. */
export function planOptimization(request: OptimizationRequest, cores: number): PlannedOptimization {
  const { wavefunction, correlations, weights } = request.settings;
  // A network is trained from nothing, unless the user says where to start.
  const startsUntrained = wavefunction === "network" && (correlations ?? weights) === undefined;
  const given = { ...request.settings, ...(startsUntrained && { correlations: "simple" }) };
  const { config } = createRun(given, cores);
  const settings = { ...given, seed: config.seed, out: undefined };
  const goal = { free: freeParameters(request.free, config), signCost: request.signCost };
  checkGoal(goal, config);
  const parameters = parametersOf(config);
  return {
    optimization: { parameters, settings, ...goal, iterations: [], unfinished: { done: 0 }, warnings: [] },
    config,
  };
}

/**
 * Plans the rest of an optimisation that is stored in a folder. The request may change the stopping rules and the
 * number of walkers. Any other difference throws an `InputError`.
 */
export function resumeOptimization(
  stored: Optimization,
  request: OptimizationRequest,
  cores: number,
  folder: string,
): PlannedOptimization {
  const settings = { seed: stored.settings.seed, ...request.settings };
  const { optimization, config } = planOptimization({ ...request, settings }, cores);
  const storedConfig = createRun({ ...stored.settings, walkers: config.walkers }, cores).config;
  const changed = [
    ...changedSettings(storedConfig, config),
    ...changedFields(stored, optimization, "free", "signCost"),
  ];
  refuseChanges(folder, "an optimisation", changed);
  const { parameters, iterations, unfinished, start } = stored;
  return { optimization: { ...optimization, parameters, iterations, unfinished, start }, config };
}

/** Returns the settings that run the system at its best parameters. The seed and the stopping rules are left out. */
export function bestSettings({ settings, parameters }: Optimization): ParsedSettings {
  const merged: ParsedSettings = { ...settings, ...parameters };
  const kept = SETTINGS.filter(
    ([name, { group }]) => group !== "Run" && name !== "correlations" && merged[name] !== undefined,
  );
  return Object.fromEntries(kept.map(([name]) => [name, merged[name]]));
}

/** Returns the words after "shadow-vmc" that repeat an optimisation. */
export function optimizationArguments(optimization: Optimization): string[] {
  return ["optimize", ...settingWords(optimization.settings), ...goalWords(optimization)];
}

/** Returns the free parameters that are single numbers, which leaves out splines and other arrays. */
export function freeScalars({ free, parameters }: Optimization): ParameterName[] {
  return free.filter((name) => typeof parameters[name] === "number");
}
