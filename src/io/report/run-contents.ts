// Gathers the contents of a report on one run.
import { runCommand } from "../../config/command-line.js";
import { methodOf } from "../../methods/index.js";
import { movesIn, type WalkerState } from "../../methods/state.js";
import { headlineOf } from "../../plots/headline.js";
import { phaseCharts } from "../../plots/phase-charts.js";
import { describeMethod, describeSystem } from "../../run/result/text.js";
import { isFinished, movesPerSweep, sweepQuota, type RunState } from "../../run/state.js";
import { resultOfFolder } from "../folders/completion.js";
import { readFolder, stateOf } from "../folders/read.js";
import type { ReportContents } from "./page.js";

/** Tells whether the run's walkers always pass their quota of sweeps, as adaptive groups and populations do. */
function alwaysOvershoots({ config, plan }: RunState): boolean {
  return methodOf(config).sampling.overshootsSweeps(plan);
}

/** Tells whether every walker stopped where a fresh run with the same --sweeps would, which gives the same digits. */
function wasStoppedBySweeps(run: RunState): boolean {
  const { walkers, config } = run;
  // A run may have been resumed with a total of sweeps that one of its walkers had already passed.
  const hasPassedQuota = ({ index, series }: WalkerState): boolean =>
    !alwaysOvershoots(run) && movesIn(series ? [series] : []) > sweepQuota(config, index) * movesPerSweep(run);
  return (
    walkers.length === config.walkers && walkers.every((walker) => isFinished(run, walker) && !hasPassedQuota(walker))
  );
}

export function contentsOfRun(folder: string): ReportContents {
  const stored = readFolder(folder);
  const run = stateOf(stored);
  const result = resultOfFolder(stored);

  const isRepeatable = wasStoppedBySweeps(run);
  const sweeps = isRepeatable ? run.config.sweeps : result.sweeps;
  const exception = alwaysOvershoots(run)
    ? ", unless the run was resumed to a total that a walker had already passed"
    : "";
  return {
    kind: "Run",
    title: `${describeSystem(result.config)}; ${describeMethod(result.config)}`,
    headline: headlineOf(result),
    runs: [{ name: "", result }],
    phases: phaseCharts(run, result),
    settings: result.config,
    command: runCommand({ ...run.config, sweeps, seconds: undefined, targetError: undefined }),
    reproducibility: isRepeatable
      ? `With shadow-vmc ${stored.manifest.programVersion}, this gives the same digits on any machine${exception}.`
      : "This gives the same result within its errors, but not the same digits: the run was not stopped by --sweeps, so its walkers made unequal shares of these.",
  };
}
