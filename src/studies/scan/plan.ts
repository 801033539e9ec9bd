// A scan as data, and its points' settings.
import { flagName, type Config, type ParsedSettings } from "../../config/schema.js";
import type { ParameterName, Parameters } from "../../model/factors/list.js";
import type { Result } from "../../run/result/result.js";
import { createRun } from "../../run/state.js";
import { freeParameters } from "../optimize/free-parameters.js";
import { checkGoal } from "../optimize/objective.js";
import { changedFields, changedSettings, refuseChanges } from "../resumption.js";
import { seedAt } from "../seeds.js";
import type { Findings } from "./fit.js";
import { withMelting } from "./stored.js";
import type { Variation } from "./variation.js";

/** How far the search at one point has got: its best point, and the share of it that is done. */
export interface PointSearch {
  parameters: Parameters;
  done: number;
  warnings: string[];
}

/** What `scan` prints under --json. */
export interface Scan extends Findings {
  vary: Variation;
  /** As they were given, with the seed and the walkers. */
  settings: ParsedSettings;
  /** The parameters that are optimised at each point, if any are, and the searches by their points' values. */
  free?: ParameterName[];
  signCost?: number;
  searches?: Partial<Record<string, PointSearch>>;
  /** In the order of the values. A point that has no result yet is missing. */
  results: Result[];
}

export interface ScanRequest {
  settings: ParsedSettings;
  vary: Variation;
  /** Whether to optimise at each point; and the values of --free and --sign-cost, each of which implies that. */
  optimize: boolean;
  free?: unknown;
  signCost?: number;
}

/** "b = 2.9" */
export function pointLabel({ name }: Variation, value: number): string {
  return `${flagName(name)} = ${value}`;
}

/** A point's settings. Each has a seed of its own, so that the points' errors are independent. */
export function pointSettings({ settings, vary }: Pick<Scan, "settings" | "vary">, index: number): ParsedSettings {
  return { ...settings, seed: seedAt(settings.seed ?? 0, index), [vary.name]: vary.values[index] };
}

function pointConfig(scan: Pick<Scan, "settings" | "vary">, index: number, cores: number): Config {
  return createRun(pointSettings(scan, index), cores).config;
}

/** A scan that has not started. Every point is checked first, so none fails hours later. */
export function planScan(
  { settings: given, vary, optimize, free, signCost }: ScanRequest,
  cores: number,
  usualWalkers?: number,
): Scan {
  const { seed, walkers } = createRun({ walkers: usualWalkers, ...given, [vary.name]: vary.values[0] }, cores).config;
  const fixed =
    vary.name === "threads" ? { seed, walkers: given.walkers ?? Math.max(walkers, ...vary.values) } : { seed, walkers };
  const settings = { ...given, ...fixed, [vary.name]: undefined, out: undefined };
  const configs = vary.values.map((_, index) => pointConfig({ settings, vary }, index, cores));
  const scan: Scan = { vary, settings, results: [], warnings: [] };
  if (!optimize && free === undefined && signCost === undefined) return scan;
  // What can move at every point: a scan of c1 from 0 leaves c2 alone.
  const movable = configs.map((config) => freeParameters(free, config, vary.name));
  const goal = { free: movable[0].filter((name) => movable.every((names) => names.includes(name))), signCost };
  checkGoal(goal, configs[0]);
  return { ...scan, ...goal, searches: {} };
}

/** A stored scan, to go on under the request's stopping rules. Any other difference is refused. */
export function resumeScan(stored: Scan, request: ScanRequest, cores: number, folder: string): Scan {
  const { seed, walkers } = stored.settings;
  const scan = planScan({ ...request, settings: { seed, walkers, ...request.settings } }, cores);
  const [before, now] = [stored, scan].map((one): ParsedSettings => pointConfig(one, 0, cores));
  refuseChanges(folder, "a scan", changedFields(stored, scan, "vary"));
  const ofSearch = !stored.free === !scan.free ? changedFields(stored, scan, "free", "signCost") : ["optimize"];
  refuseChanges(folder, "a scan", [...changedSettings(before, now), ...ofSearch]);
  return { ...scan, searches: stored.searches, results: stored.results.map(withMelting) };
}
