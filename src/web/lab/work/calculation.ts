// One calculation in the lab's worker.
import type { Config } from "../../../config/schema.js";
import { assessReliability } from "../../../run/checks/reliability.js";
import { drive } from "../../../run/drive.js";
import { Pool, type Platform } from "../../../run/pool.js";
import { hasReachedTarget, progressOf } from "../../../run/progress.js";
import type { Result } from "../../../run/result/result.js";
import { createRun, seriesOf, type RunState } from "../../../run/state.js";
import { clamp, sum } from "../../../support/arrays.js";
import { sceneOf, type Scene } from "../scene.js";
import type { Activity, Frame } from "./activity.js";

/** Legs are whole multiples of this many sweeps per walker. */
const STRIDE = 100;
/** In seconds. Legs lengthen as the run goes on, since threads idle at the end of each. */
const [SHORTEST_LEG, LONGEST_LEG] = [0.3, 1];

export interface CalculationFrame extends Frame {
  result: Result;
  /** Stopped by `sweeps` alone: it gives `result` anywhere, digit for digit. */
  config: Config;
  scene?: Scene;
}

/** The run at the end of a leg. */
interface Milestone extends Frame {
  run: RunState;
}

type Rules = Pick<Config, "sweeps" | "seconds" | "targetError">;

/**
 * A run in legs, each of which ends at a total of sweeps. A run that is stopped by the clock leaves its
 * walkers at unequal sweeps, which no command can repeat; so the stopping rules are checked between legs.
 */
export class Calculation implements Activity<CalculationFrame> {
  private readonly run: RunState;
  private readonly pool: Pool;
  private rules: Rules;
  private sweeps: number;
  private unshown?: Milestone;

  /** `analyze` is `resultOf`, on a thread of its own. */
  constructor(
    platform: Platform,
    settings: unknown,
    private readonly analyze: (run: RunState) => Promise<Result>,
  ) {
    const run = createRun(settings, platform.cores);
    const { sweeps, seconds, targetError, ...config } = run.config;
    this.run = { ...run, config };
    this.rules = { sweeps, seconds, targetError };
    this.pool = new Pool(platform, Math.min(config.threads, config.walkers));
    this.sweeps = STRIDE * config.walkers;
  }

  /** The walkers go on while the last leg is analysed, since g(r) and S(k) can take as long as a leg. */
  async step(signal: AbortSignal): Promise<CalculationFrame | undefined> {
    const milestone = this.unshown ?? (await this.leg(signal));
    if (!milestone) return undefined;
    const { run, ...frame } = milestone;
    const analysis = this.analyze(run);
    const analysed = new AbortController();
    void Promise.allSettled([analysis]).then(() => analysed.abort());
    let latest = milestone;
    while (!latest.finished && !analysed.signal.aborted && !signal.aborted) latest = (await this.leg(signal)) ?? latest;
    const result = await analysis;

    this.unshown = signal.aborted || latest !== milestone ? latest : undefined;
    if (signal.aborted) return undefined;
    return { ...frame, result, config: run.config, scene: sceneOf(run.config, run.plan, run.walkers[0].snapshot) };
  }

  private async leg(signal: AbortSignal): Promise<Milestone | undefined> {
    const { run, rules } = this;
    const sweeps = Math.min(this.sweeps, rules.sweeps ?? Infinity);
    run.config = { ...run.config, sweeps };
    await drive(run, this.pool, { signal });
    if (signal.aborted) return undefined;

    // One long group can outlast a leg, and one sample is no result.
    if (sum(seriesOf(run).map(({ samples }) => samples)) < 2 && sweeps !== rules.sweeps) {
      this.sweeps *= 2;
      return undefined;
    }

    const assessment = assessReliability(run);
    const ruled = { ...run, config: { ...run.config, ...rules } };
    const { elapsedSeconds } = run;
    const { secondsLeft, sweeps: made } = progressOf(ruled, assessment);
    const finished =
      sweeps === rules.sweeps || elapsedSeconds >= (rules.seconds ?? Infinity) || hasReachedTarget(ruled, assessment);
    this.sweeps = this.endOfNextLeg(Math.max(made, sweeps), assessment?.cpuSeconds ?? 0);
    // A finished run may be continued, and then nothing but the visitor stops it.
    if (finished) this.rules = {};
    const share = secondsLeft === undefined ? undefined : elapsedSeconds / (elapsedSeconds + secondsLeft);
    // `drive` replaces walkers and never changes one, so this copy stays as it is.
    return { run: { ...run, walkers: [...run.walkers] }, share, elapsedSeconds, finished };
  }

  private endOfNextLeg(sweeps: number, cpuSeconds: number): number {
    const { elapsedSeconds, config } = this.run;
    const timeLeft = Math.max((this.rules.seconds ?? Infinity) - elapsedSeconds, 0);
    const seconds = Math.min(clamp(elapsedSeconds / 10, SHORTEST_LEG, LONGEST_LEG), timeLeft);
    // The first legs are too short for their rate to be trusted far.
    const more = Math.min((seconds * this.pool.size * sweeps) / Math.max(cpuSeconds, 1e-3), 20 * sweeps);
    const stride = STRIDE * config.walkers;
    return stride * (Math.floor((sweeps + more) / stride) + 1);
  }
}
