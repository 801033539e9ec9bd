// Runs the points of a scan, each after a search for its best parameters if the scan asks for one.
import type { ParsedSettings } from "../../config/schema.js";
import { withParameters } from "../../optimizer/valid-steps.js";
import { ThreadFailure, withPool, type Platform, type Pool } from "../../run/pool.js";
import type { RunOptions } from "../../run/progress.js";
import type { Result } from "../../run/result/result.js";
import { describeProgress } from "../../run/result/text.js";
import { runIn } from "../../run/run.js";
import { createRun } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { InputError, RunError } from "../../support/errors.js";
import type { ParameterName, ParameterValues } from "../../wavefunctions/factors/list.js";
import { convergenceWarnings, restartWarnings } from "../optimize/convergence.js";
import { describeSearch, parametersOfRun, search } from "../optimize/search.js";
import { mergeWarnings, type StudyControls } from "../study.js";
import { fitScan } from "./fit.js";
import { pointLabel, pointSettings, type PointSearch, type Scan } from "./plan.js";

/** Keeps a scan's points from one process to the next. A point is identified by its value of the varied setting. */
export interface PointStore {
  /** Starts a point's run, or resumes it. */
  run(value: number, pool: Pool, settings: ParsedSettings, options: RunOptions): Promise<Result>;
  readSearch(value: number): PointSearch | undefined;
  saveSearch(value: number, search: PointSearch): Promise<void>;
}

export interface ScanOptions extends StudyControls {
  /** Is called with the scan so far, whenever a search has advanced or a run has ended. */
  onChange?: (scan: Scan) => Promise<void>;
  /** Without a store, the points stay in memory. */
  store?: PointStore;
}

/** Tells one of several processes which of a scan's points to run. */
export interface PointClaims {
  /** The process goes once through all the points, starting from this index and wrapping around. */
  firstIndex: number;
  /** Calls `runPoint`, unless another process is working on that point. */
  ifFree(index: number, runPoint: () => Promise<void>): Promise<void>;
}

const EVERY_POINT: PointClaims = { firstIndex: 0, ifFree: (_, runPoint) => runPoint() };

/** A scan in progress. */
export class ScanRunner {
  private readonly searches: NonNullable<Scan["searches"]>;
  /** Each point's result, or a sentence that says why it has none. */
  private readonly outcomes: (Result | string)[];
  private readonly threads: number;

  constructor(
    private readonly platform: Platform,
    private readonly plan: Scan,
    private readonly options: ScanOptions,
  ) {
    const { vary, results } = plan;
    this.threads = plan.settings.threads ?? platform.cores;
    this.searches = { ...plan.searches };
    this.outcomes = vary.values.map(
      (value) => results.find(({ config }) => config[vary.name] === value) ?? "The scan has not got this far.",
    );
  }

  /** Runs the points in turn, each on all threads. If a point has too few walkers for them, several run at once. */
  async runPoints(claims: PointClaims = EVERY_POINT): Promise<void> {
    const { values, name } = this.plan.vary;
    const { walkers = Infinity } = this.plan.settings;
    const queue = range(values.length, (step) => (claims.firstIndex + step) % values.length);
    const workThroughQueue = async (runPoint: (index: number) => Promise<void>): Promise<void> => {
      try {
        while (queue.length > 0 && !this.options.signal?.aborted) {
          const [index] = queue.splice(0, 1);
          await claims.ifFree(index, () => runPoint(index));
        }
      } finally {
        // After a failure, no further point is started.
        queue.length = 0;
      }
    };
    if (name === "threads")
      return workThroughQueue((index) => withPool(this.platform, values[index], (pool) => this.runPoint(pool, index)));
    await withPool(this.platform, { threads: this.threads, walkers: walkers * values.length }, async (pool) => {
      const pointsAtOnce = Math.max(Math.floor(pool.size / walkers), 1);
      const loops = range(pointsAtOnce, () => workThroughQueue((index) => this.runPoint(pool, index)));
      // Every running point gets to save before the failure of another is thrown.
      await Promise.allSettled(loops);
      await Promise.all(loops);
    });
  }

  /** Returns the scan with its fit. Throws a `RunError` if no point has a result. */
  finalScan(): Scan {
    const reasons = this.outcomes.filter((outcome) => typeof outcome === "string");
    if (reasons.length < this.outcomes.length) return this.scanSoFar();
    throw new RunError(this.options.signal?.aborted ? "The scan was stopped before its first result." : reasons[0]);
  }

  private scanSoFar(): Scan {
    const { plan, outcomes, searches } = this;
    const results = outcomes.filter((outcome) => typeof outcome !== "string");
    const fits = fitScan(plan.vary.name, results);
    const pointWarnings = plan.vary.values.map((value, index): [string, string[]] => {
      const outcome = outcomes[index];
      const runWarnings = typeof outcome === "string" ? [outcome] : outcome.warnings;
      return [pointLabel(plan.vary, value), [...(searches[value]?.warnings ?? []), ...runWarnings]];
    });
    const warnings = [...mergeWarnings(pointWarnings), ...fits.warnings];
    return { ...plan, ...(plan.free && { searches }), results, ...fits, warnings };
  }

  private async runPoint(pool: Pool, index: number): Promise<void> {
    const { vary, free } = this.plan;
    const { signal, onStatus, onChange, store } = this.options;
    const value = vary.values[index];
    const settings = pointSettings({ vary, settings: { ...this.plan.settings, threads: this.threads } }, index);
    const heading = `${index + 1}/${vary.values.length}   ${pointLabel(vary, value)}`;
    const showStatus = onStatus && ((line: string): void => onStatus(`${heading}   ${line}`));
    const parameters = free && (await this.optimizePoint(pool, value, settings, free, showStatus));
    if (signal?.aborted) return;

    const runSettings = { ...settings, ...parameters };
    const runOptions: RunOptions = {
      signal,
      onProgress: showStatus && ((progress) => showStatus(describeProgress(progress))),
    };
    try {
      this.outcomes[index] = await (store?.run(value, pool, runSettings, runOptions) ??
        runIn(pool, runSettings, runOptions));
    } catch (error) {
      // A point that ends without a result does not stop the others. Bad input and a dead thread do.
      if (!(error instanceof RunError) || error instanceof InputError || error instanceof ThreadFailure) throw error;
      this.outcomes[index] = error.message;
    }
    await onChange?.(this.scanSoFar());
  }

  /**
   * Searches for a point's best parameters, for as long as the point's run will take. A search that was interrupted
   * goes on from its best parameters, for the time that it had left.
   */
  private async optimizePoint(
    pool: Pool,
    value: number,
    settings: ParsedSettings,
    free: ParameterName[],
    showStatus: StudyControls["onStatus"],
  ): Promise<ParameterValues> {
    const { signal, onChange, store } = this.options;
    const { config } = createRun(settings, this.threads);
    const earlier = store?.readSearch(value) ?? this.searches[value];
    if (earlier) this.searches[value] = earlier;
    const {
      parameters,
      iterations = [],
      done,
    } = earlier ?? { parameters: await parametersOfRun(pool, config), done: 0 };
    if (done >= 1 && iterations.length === 0) return parameters;

    const record = async (progress: PointSearch): Promise<void> => {
      this.searches[value] = progress;
      await store?.saveSearch(value, progress);
      await onChange?.(this.scanSoFar());
    };
    const found = await search(
      pool,
      withParameters(config, parameters),
      { free, signCost: this.plan.signCost },
      {
        signal,
        earlier: { parameters, iterations, done },
        onIteration(partial, doneNow): Promise<void> {
          showStatus?.(describeSearch(partial, free, doneNow));
          return record({ ...partial, done: doneNow, warnings: [] });
        },
      },
    );
    if (signal?.aborted) return found.parameters;
    const warnings = [...restartWarnings(found), ...convergenceWarnings(found, config, free)];
    await record({ parameters: found.parameters, done: 1, warnings });
    return found.parameters;
  }
}

/** Runs every point of a planned scan in this process, and fits the results. */
export async function runScan(platform: Platform, plan: Scan, options: ScanOptions = {}): Promise<Scan> {
  const runner = new ScanRunner(platform, plan, options);
  await runner.runPoints();
  return runner.finalScan();
}
