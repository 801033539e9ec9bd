// The entry point of the worker that runs one activity. It starts the threads for the walkers and the
// statistics, so the page only draws; and ending it ends them all.
import { expose, wrap } from "comlink";
import { ANALYST_SOURCE } from "../../../../build/analyst-source.js";
import type { ParsedSettings } from "../../../config/schema.js";
import type { resultOf } from "../../../run/result/from-blocks.js";
import { webPlatform } from "../../platform.js";
import { startWorker } from "../../start-worker.js";
import type { Activity, Frame } from "./activity.js";
import { Benchmarks } from "./benchmarks.js";
import { Calculation } from "./calculation.js";
import { Race } from "./race.js";

const ACTIVITIES = {
  calculation: (settings: ParsedSettings) =>
    new Calculation(webPlatform, settings, wrap<typeof resultOf>(startWorker(ANALYST_SOURCE))),
  race: (settings: ParsedSettings) => new Race(webPlatform, settings),
  benchmarks: () => new Benchmarks(),
};

export type ActivityName = keyof typeof ACTIVITIES;

export class Host {
  private activity?: Activity<Frame>;
  private current?: AbortController;

  start(name: ActivityName, settings: ParsedSettings): void {
    this.activity = ACTIVITIES[name](settings);
  }

  async step(): Promise<Frame | undefined> {
    this.current = new AbortController();
    return this.activity?.step(this.current.signal);
  }

  /** Cuts the step in progress short. */
  interrupt(): void {
    this.current?.abort();
  }
}

expose(new Host());
