// The library in Node. Its functions run on worker threads, and reject bad input with an `InputError`.
import { explainingLimit } from "./cli/address-space.js";
import { nodePlatform } from "./cluster/platform.js";
import { parseSettings, parseValue, splitSettings } from "./config/parse.js";
import { flagName, SCHEMA, type ParsedSettings, type Settings } from "./config/schema.js";
import { mergeFolders } from "./io/folders/merge-folders.js";
import { withNewRun, withStoredRun, type Seat } from "./io/folders/open.js";
import { ALREADY_THERE } from "./io/folders/session.js";
import { WHOLE } from "./io/folders/share.js";
import { withFiles } from "./io/readers/named-files.js";
import type { TableInput } from "./library/analyze.js";
import { namingKeys } from "./library/errors.js";
import {
  comparisonRequest,
  optimizationRequest,
  scanRequest,
  type CompareSettings,
  type OptimizeSettings,
  type Reader,
  type ScanSettings,
} from "./library/requests.js";
import { perform, type StudyOptions } from "./library/studies.js";
import type { MergedResult } from "./run/merge/merge.js";
import type { RunOptions } from "./run/progress.js";
import type { Result } from "./run/result/result.js";
import { runOn } from "./run/run.js";
import { isSchedule, SCHEDULE, type Schedule } from "./run/schedule.js";
import type { Comparison } from "./studies/comparison.js";
import type { Optimization } from "./studies/optimize/optimize.js";
import type { Scan } from "./studies/scan/plan.js";
import { InputError } from "./support/errors.js";
import { formatList } from "./support/format.js";
import type { TableAnalysis } from "./table/analysis.js";

export * from "./library/exports.js";
export type { MergedResult };

/** A run folder, and a new total that replaces all its stopping rules. */
export type ResumeSettings = Schedule & { out: string };

/** Does a function's work, and adds to its warnings those of the files that were read. */
function call<T extends { warnings: string[] }>(
  signal: AbortSignal | undefined,
  work: (read: Reader) => Promise<T>,
): Promise<T> {
  const ofFiles: string[] = [];
  const read = (given: unknown): ParsedSettings => withFiles(parseSettings(given), (more) => ofFiles.push(...more));
  return namingKeys(async () => {
    const outcome = await work(read).catch(explainingLimit);
    return { ...outcome, warnings: [...outcome.warnings, ...ofFiles] };
  }, signal);
}

function seatWith(signal: AbortSignal | undefined): Seat {
  return { share: WHOLE, cores: nodePlatform.cores, signal };
}

/** One calculation. With `out` it is kept in that folder, for `resume`, `analyze` and the command. */
export function run(settings: Settings = {}, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  return call(signal, (read) => {
    const given = read(settings);
    if (given.out === undefined) return runOn(nodePlatform, given, { signal, onProgress });
    return withNewRun(given.out, given, seatWith(signal), async (session) => {
      await session.advanceOn(given.threads ?? nodePlatform.cores, { signal, onProgress });
      return session.outcome();
    });
  });
}

/** Finishes the run in a folder, or extends it. */
export function resume(settings: string | ResumeSettings, { signal, onProgress }: RunOptions = {}): Promise<Result> {
  return call(signal, () => {
    const [{ out, folder = out }, rest] = splitSettings(typeof settings === "string" ? { out: settings } : settings, [
      "out",
      "folder",
    ]);
    const schedule = parseSettings(rest);
    const fixed = Object.keys(schedule).find((name) => !isSchedule(name));
    if (fixed) {
      const free = formatList(
        SCHEDULE.map((name) => `--${flagName(name)}`),
        "and",
      );
      throw new InputError(`A run keeps its --${flagName(fixed)}. Only ${free} can change.`, fixed);
    }
    return withStoredRun(parseValue("out", SCHEMA.out, folder), seatWith(signal), async (session) => {
      const asksForMore = await session.reschedule(schedule);
      if (asksForMore)
        await session.advanceOn(schedule.threads ?? session.threadsOr(nodePlatform.cores), { signal, onProgress });
      const result = await session.outcome();
      return asksForMore ? result : { ...result, warnings: [...result.warnings, ALREADY_THERE] };
    });
  });
}

/** The variational parameters of lowest energy. With `out`, the same call goes on with an unfinished search. */
export function optimize(settings: OptimizeSettings = {}, options: StudyOptions = {}): Promise<Optimization> {
  return call(options.signal, async (read) => {
    const { prepareOptimization } = await import("./io/studies/optimize.js");
    return perform(prepareOptimization(optimizationRequest(settings, read), nodePlatform), options);
  });
}

/** A calculation for each value of one setting. With `out`, the same call goes on with it. */
export function scan(settings: ScanSettings, options: StudyOptions = {}): Promise<Scan> {
  return call(options.signal, async (read) => {
    const { prepareScan } = await import("./io/studies/scan.js");
    return perform(await prepareScan(scanRequest(settings, read), nodePlatform), options);
  });
}

/** Techniques side by side, at equal CPU time. */
export function compare(settings: CompareSettings = {}, options: StudyOptions = {}): Promise<Comparison> {
  return call(options.signal, async (read) => {
    const { prepareSavedComparison } = await import("./io/studies/compare.js");
    return perform(await prepareSavedComparison(comparisonRequest(settings, read), nodePlatform), options);
  });
}

/** The means of a table's columns, with reblocked errors; or one result from run folders. */
export function analyze(input: { folders: string | readonly string[] }): Promise<MergedResult>;
export function analyze(table: TableInput): Promise<TableAnalysis>;
export function analyze(input: unknown): Promise<MergedResult | TableAnalysis> {
  const { folders, ...rest } = Object(input) as { folders?: unknown };
  const names = [folders].flat();
  return namingKeys<MergedResult | TableAnalysis>(async () => {
    if (!names.every((name) => typeof name === "string"))
      return (await import("./library/analyze.js")).analyzeInput(input);
    const other = Object.keys(rest).at(0);
    if (other)
      throw new InputError(`Run folders are merged whole, and have no setting \`${other}\`. Leave it out.`, other);
    if (names.length === 0) throw new InputError("`folders` is empty. Name at least one run folder.", "folders");
    return mergeFolders(names);
  });
}
