// What a report says of one run.
import { runCommand } from "../../config/command-line.js";
import { headlineOf } from "../../plots/headline.js";
import { describeMethod, describeSystem } from "../../run/result/text.js";
import { isFinished, movesIn, movesPerSweep, sweepQuota, type RunState, type WalkerState } from "../../run/state.js";
import { resultOfFolder } from "../folders/completion.js";
import { readFolder, stateOf } from "../folders/read.js";
import type { Contents } from "./contents.js";

/** Adaptive groups and a population's intervals pass their total of sweeps in any case. */
function overshoots({ config, plan }: RunState): boolean {
  return plan.adaptive || config.method === "dmc";
}

/** Only a total of sweeps, shared out as `run` does it, fixes where each walker stops. */
function stoppedBySweeps(run: RunState): boolean {
  // A run may have been resumed to a total that a walker had passed.
  const hasPassed = ({ index, series }: WalkerState): boolean =>
    !overshoots(run) && movesIn(series ? [series] : []) > sweepQuota(run.config, index) * movesPerSweep(run);
  const { walkers, config } = run;
  return walkers.length === config.walkers && walkers.every((walker) => isFinished(run, walker) && !hasPassed(walker));
}

export function contentsOfRun(folder: string): Contents {
  const stored = readFolder(folder);
  const [run, result] = [stateOf(stored), resultOfFolder(stored)];
  const exact = stoppedBySweeps(run);
  const sweeps = exact ? run.config.sweeps : result.sweeps;
  const proviso = overshoots(run) ? ", unless the run was resumed to a total that a walker had already passed" : "";
  return {
    kind: "Run",
    title: `${describeSystem(result.config)}; ${describeMethod(result.config)}`,
    headline: headlineOf(result),
    runs: [["", result]],
    settings: result.config,
    command: runCommand({ ...run.config, sweeps, seconds: undefined, targetError: undefined }),
    promise: exact
      ? `With shadow-vmc ${stored.manifest.programVersion}, this gives the same digits on any machine${proviso}.`
      : "This gives the same result within its errors, but not the same digits: the run was not stopped by --sweeps, so its walkers made unequal shares of these.",
  };
}
