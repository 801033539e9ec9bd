// A race in the lab's worker.
import { SETTINGS, type Config, type ParsedSettings } from "../../../config/schema.js";
import { assessReliability } from "../../../run/checks/reliability.js";
import { drive } from "../../../run/drive.js";
import { wallClock } from "../../../run/engine.js";
import { Pool, type Platform } from "../../../run/pool.js";
import type { Result } from "../../../run/result/result.js";
import { createRun, type RunState } from "../../../run/state.js";
import { resultOf } from "../../../run/result/from-blocks.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { clamp } from "../../../support/arrays.js";
import type { Activity, Frame } from "./activity.js";

export const RACERS = ["naive", "auto"] as const;
/** A history that reaches this length drops every other point. */
const LONGEST_HISTORY = 200;

export interface Lane {
  result?: Result;
  /** A lap has no energy until the sign is resolved. */
  history: { cpuSeconds: number; sign: Estimate; energy?: Estimate }[];
}

export interface RaceFrame extends Frame {
  config: Config;
  /** In the order of `RACERS`. */
  lanes: Lane[];
}

/**
 * Returns the settings of a variational race for a form's `settings`, which resolve to `config`. The system and the wave
 * function come from the config, since their defaults depend on the method that the race leaves out. Each technique
 * chooses its own sampling, and only the clock ends a race.
 */
export function raceSettings(settings: ParsedSettings, config: Config): ParsedSettings {
  const trial = SETTINGS.filter(([, { group }]) => group === "System" || group === "Wave function");
  const { seconds, threads, walkers, seed } = settings;
  const resolved = Object.fromEntries(trial.map(([name]) => [name, config[name as keyof Config]]));
  return { ...resolved, seconds, threads, walkers, seed };
}

/** One system under two techniques. Each lap takes both to the same CPU time of production. */
export class Race implements Activity<RaceFrame> {
  private readonly runs: RunState[];
  private readonly lanes: Lane[] = RACERS.map(() => ({ history: [] }));
  private readonly pool: Pool;
  private seconds: number;
  private elapsedSeconds: number = 0;
  private cpuSeconds: number = 0;

  constructor(platform: Platform, settings: ParsedSettings) {
    const { seconds = Infinity, ...config } = createRun(settings, platform.cores).config;
    this.runs = RACERS.map((technique) => {
      const run = createRun({ ...config, technique }, platform.cores);
      return { ...run, config: { ...run.config, seconds: undefined } };
    });
    this.seconds = seconds;
    this.pool = new Pool(platform, Math.min(config.threads, RACERS.length * config.walkers));
  }

  async step(signal: AbortSignal): Promise<RaceFrame | undefined> {
    const start = wallClock();
    const cpuSeconds = this.cpuSeconds + (clamp(this.elapsedSeconds / 8, 0.25, 1) * this.pool.size) / RACERS.length;
    await Promise.all(this.runs.map((run) => drive(run, this.pool, { signal, cpuSeconds })));
    const elapsedSeconds = (this.elapsedSeconds += wallClock() - start);
    if (signal.aborted) return undefined;

    this.cpuSeconds = cpuSeconds;
    this.runs.forEach((run, index) => this.record(run, this.lanes[index]));
    const share = this.seconds < Infinity ? elapsedSeconds / this.seconds : undefined;
    const finished = elapsedSeconds >= this.seconds;
    if (finished) this.seconds = Infinity;
    return { config: this.runs[0].config, lanes: this.lanes, share, elapsedSeconds, finished };
  }

  private record(run: RunState, lane: Lane): void {
    if (!assessReliability(run)) return;
    const { energy, sign, cpuSeconds, diagnostics } = (lane.result = resultOf(run));
    if (lane.history.length >= LONGEST_HISTORY) lane.history = lane.history.filter((_, index) => index % 2 === 0);
    lane.history.push({ cpuSeconds, sign, energy: diagnostics.signResolved ? energy : undefined });
  }
}
