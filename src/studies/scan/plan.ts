// Describes a scan as plain data, and works out the settings of each of its points.
import { systemOf } from "../../config/calculation.js";
import { resolveConfig } from "../../config/resolve.js";
import type { Config, ParsedSettings } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { createRun } from "../../run/state.js";
import { flagName } from "../../settings/setting.js";
import { parametersOf, type ParameterName, type ParameterValues } from "../../wavefunctions/factors/list.js";
import { freeParameters } from "../optimize/free-parameters.js";
import type { Iteration } from "../optimize/iteration.js";
import { checkGoal } from "../optimize/objective.js";
import { changedFields, changedSettings, refuseChanges, seedAt } from "../study.js";
import type { ScanFits } from "./fit.js";
import type { Variation } from "./variation.js";

/** The state of the search for the best parameters at one point. */
export interface PointSearch {
  /** The best parameters so far. */
  parameters: ParameterValues;
  /** The fraction of the search that is done, from 0 to 1. */
  done: number;
  /** An unfinished search keeps these, so that it can go on and be judged as a whole. */
  iterations?: Iteration[];
  warnings: string[];
}

/** A scan's plan and its results so far. `scan --json` prints this. */
export interface Scan extends ScanFits {
  vary: Variation;
  /** The settings as they were given, with the seed and the walkers filled in. */
  settings: ParsedSettings;
  /** The parameters that are optimised at each point. The field is missing if the scan does not optimise. */
  free?: ParameterName[];
  /** The energy, in K per atom, that a factor e in the average sign is worth to the searches. */
  signCost?: number;
  /** Each point's search, keyed by the point's value. */
  searches?: Partial<Record<string, PointSearch>>;
  /** The results are in the order of the values. A point that has no result yet is missing. */
  results: Result[];
}

export interface ScanRequest {
  settings: ParsedSettings;
  vary: Variation;
  /** Whether to optimise the parameters at each point. Giving `free` or `signCost` implies it. */
  optimize: boolean;
  /** The value of --free, not yet parsed. */
  free?: unknown;
  signCost?: number;
}

/** Names a point in messages, as in "b = 2.9". */
export function pointLabel({ name }: Variation, value: number): string {
  return `${flagName(name)} = ${value}`;
}

/** A box that is narrower than this many mean spacings has too poor a network to serve larger ones. */
const MIN_SIDE_TO_SHARE = 3.16;

/** In a scan over the atoms, gives all points the smallest box's network, so that their energies lie on one curve. */
function sharedNetwork({ settings, vary }: Pick<Scan, "settings" | "vary">): ParameterValues {
  if (vary.name !== "atoms" || settings.wavefunction !== "network") return {};
  const smallest = resolveConfig({ ...settings, atoms: Math.min(...vary.values) }, 1);
  const { geometry, spacing } = systemOf(smallest);
  return geometry.shortestSide >= MIN_SIDE_TO_SHARE * spacing ? parametersOf(smallest) : {};
}

/** Returns a point's settings. Each point has a seed of its own, so that the points' errors are independent. */
export function pointSettings({ settings, vary }: Pick<Scan, "settings" | "vary">, index: number): ParsedSettings {
  const seed = seedAt(settings.seed ?? 0, index);
  return { ...settings, ...sharedNetwork({ settings, vary }), seed, [vary.name]: vary.values[index] };
}

function pointConfig(scan: Pick<Scan, "settings" | "vary">, index: number, cores: number): Config {
  return createRun(pointSettings(scan, index), cores).config;
}

/** Plans a new scan. It checks the settings of every point now, so that none is refused hours later. */
export function planScan({ settings: given, vary, optimize, free, signCost }: ScanRequest, cores: number): Scan {
  const first = createRun({ ...given, [vary.name]: vary.values[0] }, cores).config;
  // A scan over threads needs a walker for each thread of its largest point.
  const walkers = vary.name === "threads" ? (given.walkers ?? Math.max(first.walkers, ...vary.values)) : first.walkers;
  const settings = { ...given, seed: first.seed, walkers, [vary.name]: undefined, out: undefined };
  const configs = vary.values.map((_, index) => pointConfig({ settings, vary }, index, cores));
  const scan: Scan = { vary, settings, results: [], warnings: [] };
  if (!optimize && free === undefined && signCost === undefined) return scan;

  // Only a parameter that matters at every point is optimised. For example, a scan of c1 from 0 leaves c2 alone.
  const freeAtPoints = configs.map((config) => freeParameters(free, config, vary.name));
  const freeEverywhere = freeAtPoints[0].filter((name) => freeAtPoints.every((names) => names.includes(name)));
  const goal = { free: freeEverywhere, signCost };
  checkGoal(goal, configs[0]);
  return { ...scan, ...goal, searches: {} };
}

/** Plans the rest of a stored scan, under the request's stopping rules. It refuses any other change. */
export function resumeScan(stored: Scan, request: ScanRequest, cores: number, folder: string): Scan {
  const { seed, walkers } = stored.settings;
  const scan = planScan({ ...request, settings: { seed, walkers, ...request.settings } }, cores);
  refuseChanges(folder, "a scan", changedFields(stored, scan, "vary"));
  const settingChanges = changedSettings(pointConfig(stored, 0, cores), pointConfig(scan, 0, cores));
  const searchChanges = !stored.free === !scan.free ? changedFields(stored, scan, "free", "signCost") : ["optimize"];
  refuseChanges(folder, "a scan", [...settingChanges, ...searchChanges]);
  return { ...scan, searches: stored.searches, results: stored.results };
}
