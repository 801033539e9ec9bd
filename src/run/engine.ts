// The work of one thread: it tunes a run, or gives a walker a turn.
import { calculationOf } from "../config/calculation.js";
import type { Config } from "../config/schema.js";
import type { Sampler } from "../methods/method.js";
import type { Plan } from "../methods/plan.js";
import { createSampler } from "../methods/sampler.js";
import type { Tuning, WalkerState } from "../methods/state.js";
import { sampleNetwork, type SampleRequest, type WalkerSamples } from "../optimizer/network-samples.js";
import { refinedParameters } from "../optimizer/refine.js";
import { sweepQuota, tunedCalculation, withoutSchedule, type RunSetup } from "./state.js";

/** All that a thread needs to know of a run whose pilot is done. */
export type Job = Required<RunSetup>;

/** Returns the seconds since any fixed moment. */
export type Clock = () => number;

export const wallClock: Clock = () => performance.now() / 1000;

/** A thread's CPU clock ticks too coarsely to time anything shorter than this, in seconds. */
const SHORTEST_CPU_READING = 0.005;

/** Runs the pilots. The wave function's parameters are refined first, since the method's own choices depend on them. */
export function tune(config: Config, plan: Plan): Tuning {
  const refined = config.refine === undefined ? undefined : refinedParameters(config);
  const calculation = calculationOf({ ...config, ...refined });
  const tuning = calculation.method.sampling.tune(calculation, plan);
  return refined ? { ...tuning, chosen: { ...refined, ...tuning.chosen } } : tuning;
}

/** Builds the kernel on which a run's walkers sample, and gives it the run's tuning. */
export function tunedSampler(job: Job): Sampler {
  const { plan, tuning } = job;
  const calculation = tunedCalculation(job);
  const { sampling } = calculation.method;
  const sampler = createSampler(
    calculation,
    plan,
    sampling.modelOptions(tuning, sampling.layerCount(calculation, plan)),
  );
  sampling.applyTuning(sampler, tuning);
  return sampler;
}

/** An engine keeps no walker between two calls, so any thread can carry on any walker. It only keeps its last kernel. */
export class Engine {
  private cached?: { key: string; sampler: Sampler };

  /** `cpuClock` counts the time that this thread has run, where the platform can tell. */
  constructor(private readonly cpuClock: Clock = wallClock) {}

  /** Returns a run's tuning, and the CPU time that it took. */
  tune(config: Config, plan: Plan): { tuning: Tuning; seconds: number } {
    const busyShare = this.watchBusyShare();
    const start = wallClock();
    this.cached = undefined;
    const tuning = tune(config, plan);
    return { tuning, seconds: (wallClock() - start) * busyShare() };
  }

  /** Runs whole rounds, at least one, until the time is up or the walker has made its sweeps. */
  advance(job: Job, state: WalkerState, seconds: number): WalkerState {
    const busyShare = this.watchBusyShare();
    const start = wallClock();
    const sampler = this.samplerFor(job);
    const sweeps = sweepQuota(job.config, state.index);
    const walker = sampler.calculation.method.sampling.createWalker(sampler, job.tuning, state, sweeps);
    let now = wallClock();
    let productionStart = now;
    do {
      const isWarmingUp = !state.series;
      walker.round();
      now = wallClock();
      if (isWarmingUp) productionStart = now;
    } while (!walker.finished && now - start < seconds);
    walker.save();
    const share = busyShare();
    state.warmupSeconds += (productionStart - start) * share;
    state.cpuSeconds += (now - productionStart) * share;
    return state;
  }

  /** Takes one walker's samples for a step of a network's optimiser. */
  sampleNetwork(job: Job, request: SampleRequest): WalkerSamples {
    return sampleNetwork(this.samplerFor(job), request);
  }

  /** Returns a function that tells for which share of the wall time since now this thread has had a core. */
  private watchBusyShare(): () => number {
    const wallStart = wallClock();
    const cpuStart = this.cpuClock();
    return () => {
      const elapsed = wallClock() - wallStart;
      const busy = this.cpuClock() - cpuStart;
      return elapsed > SHORTEST_CPU_READING && busy > 0 ? busy / elapsed : 1;
    };
  }

  private samplerFor(job: Job): Sampler {
    const key = JSON.stringify({ ...job, config: withoutSchedule(job.config) });
    if (this.cached?.key !== key) {
      // A thread has room for one kernel at a time, so the old one is let go first.
      this.cached = undefined;
      this.cached = { key, sampler: tunedSampler(job) };
    }
    return this.cached.sampler;
  }
}
