// The settings that may change while a run goes on.
import type { Config } from "../config/schema.js";

export const STOPPING_RULES = ["sweeps", "targetError", "seconds"] as const;

/** When a run stops, and on how many threads it gets there. No trajectory depends on it, so it may change midway. */
export const SCHEDULE = [...STOPPING_RULES, "threads"] as const;

export type Schedule = Partial<Pick<Config, (typeof SCHEDULE)[number]>>;

export function isSchedule(name: string): boolean {
  return (SCHEDULE as readonly string[]).includes(name);
}

export function withoutSchedule(config: Config): Partial<Config> {
  return Object.fromEntries(Object.entries(config).filter(([name]) => !isSchedule(name)));
}

/** Any new stopping rule replaces all the old ones, which a finished run has already met. */
export function rescheduled(config: Config, schedule: Schedule): Config {
  const { sweeps, targetError, seconds } = STOPPING_RULES.some((name) => name in schedule) ? schedule : config;
  return { ...config, sweeps, targetError, seconds, threads: schedule.threads ?? config.threads };
}
