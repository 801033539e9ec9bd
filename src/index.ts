// Exports the library for Node. Its functions run on worker threads, and reject bad input with an `InputError`.
import { rethrowWithLimitAdvice } from "./cluster/address-space.js";
import { SINGLE_RANK } from "./cluster/launcher.js";
import { nodePlatform } from "./cluster/platform.js";
import { parseSettings, parseValue, splitSettings } from "./config/parse.js";
import { SCHEMA, type ParsedSettings, type Settings } from "./config/schema.js";
import { ALREADY_REACHED_WARNING } from "./io/folders/locked-run.js";
import { mergeFolders } from "./io/folders/merge.js";
import { withNewRun, withStoredRun, type OpenOptions } from "./io/folders/open.js";
import { readNamedFiles } from "./io/readers/named-files.js";
import { prepareSavedStudy } from "./io/studies/planned.js";
import type { TableInput } from "./library/analyze.js";
import { libraryCall, performStudy, type StudyOptions } from "./library/calls.js";
import {
  comparisonRequest,
  optimizationRequest,
  plannedRequest,
  scanRequest,
  type CompareSettings,
  type CrystalStudySettings,
  type OptimizeSettings,
  type ScanSettings,
  type SettingsReader,
} from "./library/requests.js";
import type { MergedResult } from "./run/merge/merge.js";
import type { RunOptions } from "./run/progress.js";
import type { Result } from "./run/result/result.js";
import { runOn } from "./run/run.js";
import { isSchedule, SCHEDULE, type Schedule } from "./run/state.js";
import { flagName } from "./settings/setting.js";
import type { Comparison } from "./studies/comparison.js";
import { meltingStudy, type Melting } from "./studies/crystal/melting.js";
import { viewOfMelting, viewOfVacancy } from "./studies/crystal/presentation.js";
import { vacancyStudy, type VacancyStudy } from "./studies/crystal/vacancy.js";
import type { Optimization } from "./studies/optimize/optimization.js";
import type { Scan } from "./studies/scan/plan.js";
import { InputError } from "./support/errors.js";
import { formatList } from "./support/format.js";
import type { TableAnalysis } from "./table/analysis.js";

export * from "./library/exports.js";
export type { MergedResult } from "./run/merge/merge.js";

/** Names a run folder as `out`. A stopping rule is a new total, and replaces all the run's old rules. */
export type ResumeSettings = Schedule & { out: string };

/** Does a function's work with a reader of settings, and adds that reader's warnings about files to the outcome. */
function callWithReader<T extends { warnings: string[] }>(
  signal: AbortSignal | undefined,
  work: (read: SettingsReader) => Promise<T>,
): Promise<T> {
  const fileWarnings: string[] = [];
  const read = (given: unknown): ParsedSettings =>
    readNamedFiles(parseSettings(given), (warnings) => fileWarnings.push(...warnings));
  return libraryCall(async () => {
    const outcome = await work(read).catch(rethrowWithLimitAdvice);
    return { ...outcome, warnings: [...outcome.warnings, ...fileWarnings] };
  }, signal);
}

/** The library ignores any launcher, so it opens a folder as the only rank. */
function openAlone(signal: AbortSignal | undefined): OpenOptions {
  return { rankInfo: SINGLE_RANK, cores: nodePlatform.cores, signal };
}

/** Does one calculation. With `out` it is kept in that folder, which `resume`, `analyze` and the command can open. */
export function run(settings: Settings = {}, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  return callWithReader(signal, (read) => {
    const given = read(settings);
    if (given.out === undefined) return runOn(nodePlatform, given, { signal, onProgress });
    return withNewRun(given.out, given, openAlone(signal), async (locked) => {
      await locked.advanceOnNewThreads(given.threads ?? nodePlatform.cores, { signal, onProgress });
      return locked.saveResultOrEmpty();
    });
  });
}

/** Parses the stopping rules and threads for `resume`, and refuses any other setting. */
function parseSchedule(settings: unknown): Schedule {
  const schedule = parseSettings(settings);
  const fixed = Object.keys(schedule).find((name) => !isSchedule(name));
  if (fixed === undefined) return schedule;
  const flags = SCHEDULE.map((name) => `--${flagName(name)}`);
  throw new InputError(`A run keeps its --${flagName(fixed)}. Only ${formatList(flags, "and")} can change.`, fixed);
}

/** Finishes the run in a folder, or extends it to a new stopping rule. */
export function resume(settings: string | ResumeSettings, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  return callWithReader(signal, () => {
    const [{ out }, rest] = splitSettings(typeof settings === "string" ? { out: settings } : settings, ["out"]);
    const schedule = parseSchedule(rest);
    return withStoredRun(parseValue("out", SCHEMA.out, out), openAlone(signal), async (locked) => {
      const asksForMore = await locked.storeRulesAndThreads(schedule);
      const threads = schedule.threads ?? locked.defaultThreads(nodePlatform.cores);
      if (asksForMore) await locked.advanceOnNewThreads(threads, { signal, onProgress });
      const result = await locked.saveResultOrEmpty();
      return asksForMore ? result : { ...result, warnings: [...result.warnings, ALREADY_REACHED_WARNING] };
    });
  });
}

/** Finds the variational parameters of lowest energy. With `out`, repeating the call resumes an unfinished search. */
export function optimize(settings: OptimizeSettings = {}, options: StudyOptions = {}): Promise<Optimization> {
  return callWithReader(options.signal, async (read) => {
    const { prepareOptimization } = await import("./io/studies/optimize.js");
    return performStudy(prepareOptimization(optimizationRequest(settings, read), nodePlatform), options);
  });
}

/** Does a calculation for each value of one setting. With `out`, repeating the call resumes an unfinished scan. */
export function scan(settings: ScanSettings, options: StudyOptions = {}): Promise<Scan> {
  return callWithReader(options.signal, async (read) => {
    const { prepareScan } = await import("./io/studies/scan.js");
    return performStudy(await prepareScan(scanRequest(settings, read), nodePlatform), options);
  });
}

/** Compares sampling techniques at equal CPU time. */
export function compare(settings: CompareSettings = {}, options: StudyOptions = {}): Promise<Comparison> {
  return callWithReader(options.signal, async (read) => {
    const { prepareSavedComparison } = await import("./io/studies/compare.js");
    return performStudy(await prepareSavedComparison(comparisonRequest(settings, read), nodePlatform), options);
  });
}

/** Finds the formation energy of a vacancy. `atoms` counts the sites. With `out`, repeating the call resumes it. */
export function vacancy(settings: CrystalStudySettings = {}, options: StudyOptions = {}): Promise<VacancyStudy> {
  return callWithReader(options.signal, async (read) =>
    performStudy(
      await prepareSavedStudy(vacancyStudy, viewOfVacancy, plannedRequest(settings, read), nodePlatform),
      options,
    ),
  );
}

/** Finds the freezing and melting densities, and the pressure. With `out`, repeating the call resumes it. */
export function melting(settings: CrystalStudySettings = {}, options: StudyOptions = {}): Promise<Melting> {
  return callWithReader(options.signal, async (read) =>
    performStudy(
      await prepareSavedStudy(meltingStudy, viewOfMelting, plannedRequest(settings, read), nodePlatform),
      options,
    ),
  );
}

/** Merges run folders into one result. */
export function analyze(input: { folders: string | readonly string[] }): Promise<MergedResult>;
/** Computes the mean and the reblocked error of each column of a table. */
export function analyze(table: TableInput): Promise<TableAnalysis>;
export function analyze(input: unknown): Promise<MergedResult | TableAnalysis> {
  const { folders, ...rest } = Object(input) as { folders?: unknown };
  const names = [folders].flat();
  return libraryCall<MergedResult | TableAnalysis>(async () => {
    // A table may have a column of numbers that is named "folders", so only strings count as paths.
    if (!names.every((name) => typeof name === "string"))
      return (await import("./library/analyze.js")).analyzeInput(input);
    const other = Object.keys(rest).at(0);
    if (other)
      throw new InputError(`Run folders are merged whole, and have no setting \`${other}\`. Leave it out.`, other);
    if (names.length === 0) throw new InputError("`folders` is empty. Name at least one run folder.", "folders");
    return mergeFolders(names);
  });
}
