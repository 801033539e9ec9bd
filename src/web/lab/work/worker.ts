// This is the entry point of the worker that runs one activity. It starts the threads for the walkers and for the
// statistics, so the page only has to draw, and ending this worker ends them all.
import { expose, wrap } from "comlink";
import { ANALYST_SOURCE } from "../../../../build/analyst-source.js";
import { resultOf } from "../../../run/result/from-blocks.js";
import { webPlatform } from "../../platform.js";
import { startWorker } from "../../workers.js";
import { ActivityHost } from "./activity.js";
import { Benchmarks } from "./benchmarks.js";
import { Calculation } from "./calculation.js";
import { Race } from "./race.js";

expose(
  new ActivityHost({
    calculation: (settings) =>
      new Calculation(webPlatform, settings, wrap<typeof resultOf>(startWorker(ANALYST_SOURCE))),
    race: (settings) => new Race(webPlatform, settings),
    benchmarks: () => new Benchmarks(),
  }),
);
