// What a thread does: it tunes a run, or advances a walker.
import type { Config } from "../config/schema.js";
import { Kernel } from "../kernel/kernel.js";
import { layerCount, type Plan } from "../model/plan.js";
import { tune } from "../tuning/pilot.js";
import { applyTuning, modelOptions, tunedConfig, type Tuning } from "../tuning/tuning.js";
import { DiffusionWalker } from "./diffusion/walker.js";
import { withoutSchedule } from "./schedule.js";
import { sweepQuota, type WalkerState } from "./state.js";
import { Walker } from "./walker.js";

/** What all walkers of a run have in common. */
export interface Job {
  config: Config;
  plan: Plan;
  tuning: Tuning;
}

/** Seconds since any fixed moment. */
export type Clock = () => number;

export const wallClock: Clock = () => performance.now() / 1000;

/** A thread's CPU clock ticks too coarsely to time anything shorter. */
const SHORTEST_CPU_READING = 0.005;

/** The work that a thread does. It keeps no walker between calls, so any thread can carry on any walker. */
export class Engine {
  private prepared?: { key: string; kernel: Kernel };

  /** `cpuClock` counts the time that this thread has run, where the platform can tell. */
  constructor(private readonly cpuClock: Clock = wallClock) {}

  tune(config: Config, plan: Plan): { tuning: Tuning; seconds: number } {
    const busyShare = this.startShare();
    const start = wallClock();
    this.prepared = undefined;
    const tuning = tune(config, plan);
    return { tuning, seconds: (wallClock() - start) * busyShare() };
  }

  /** Runs whole rounds, at least one, until the time is up or the walker has made its sweeps. */
  advance(job: Job, state: WalkerState, seconds: number): WalkerState {
    const busyShare = this.startShare();
    const start = wallClock();
    const [kernel, sweeps, { tuning }] = [this.kernelFor(job), sweepQuota(job.config, state.index), job];
    const walker = tuning.diffusion
      ? new DiffusionWalker(kernel, tuning, tuning.diffusion, state, sweeps)
      : new Walker(kernel, tuning, state, sweeps);
    let now = wallClock();
    let productionStart = now;
    do {
      const warming = !state.series;
      walker.round();
      now = wallClock();
      if (warming) productionStart = now;
    } while (!walker.finished && now - start < seconds);
    walker.save();
    const share = busyShare();
    state.warmupSeconds += (productionStart - start) * share;
    state.cpuSeconds += (now - productionStart) * share;
    return state;
  }

  /** Starts to measure the share of wall time in which this thread has a core. */
  private startShare(): () => number {
    const [wall, cpu] = [wallClock(), this.cpuClock()];
    return () => {
      const elapsed = wallClock() - wall;
      const busy = this.cpuClock() - cpu;
      return elapsed > SHORTEST_CPU_READING && busy > 0 ? busy / elapsed : 1;
    };
  }

  private kernelFor(job: Job): Kernel {
    const key = JSON.stringify({ ...job, config: withoutSchedule(job.config) });
    if (this.prepared?.key !== key) {
      // A thread has room for one kernel at a time.
      this.prepared = undefined;
      const { plan, tuning } = job;
      const config = tunedConfig(job);
      const kernel = new Kernel(config, plan, modelOptions(tuning, layerCount(config, plan)));
      applyTuning(kernel, job.tuning);
      this.prepared = { key, kernel };
    }
    return this.prepared.kernel;
  }
}
