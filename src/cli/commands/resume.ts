// Defines the command `resume`, which finishes or extends the run in a folder.
import { nodePlatform } from "../../cluster/platform.js";
import { launchInFolder } from "../../io/folders/array-ranks.js";
import { ALREADY_REACHED_WARNING } from "../../io/folders/locked-run.js";
import { withStoredRun } from "../../io/folders/open.js";
import { holdsRun } from "../../io/formats/file-names.js";
import { notesOnWorkers } from "../../run/pool.js";
import { isSchedule } from "../../run/state.js";
import type { Command } from "../command.js";
import { advanceAndPrint, openOptionsFor } from "../folder-run.js";
import { settingFlags, settingsFrom } from "../setting-flags.js";
import { warn } from "../terminal.js";

export const resume: Command = {
  usage: "resume <folder>",
  summary: "Finish or extend a run that --out has kept",
  positionals: { folder: "A run folder. A stopping rule is a new total, and replaces all the old ones" },
  flags: Object.fromEntries(
    Object.entries(settingFlags(isSchedule)).map(([name, flag]) => [
      name,
      { ...flag, defaultDescription: "the run's" },
    ]),
  ),
  examples: [
    ["resume he3-54", "After a kill: on to the run's own stopping rule"],
    ["resume he3-54 --sweeps 1e9 --threads 16", "Extend it to 1e9 sweeps in all"],
    ["resume he3-54 --target-error 0.01", "Extend it until the error is below 0.01 K"],
  ],
  async execute(args, signal): Promise<void> {
    const schedule = settingsFrom(args);
    const folder = String(args.folder);
    // Ranks are reserved only in a real run folder, so that a mistyped path is not created.
    const launch = launchInFolder(process.env, holdsRun(folder) ? folder : undefined);
    const options = openOptionsFor(launch, signal);
    await withStoredRun(folder, options, async (run) => {
      const asksForMore = await run.storeRulesAndThreads(schedule);
      if (!asksForMore) warn([ALREADY_REACHED_WARNING]);
      if (launch.world.ranks === 1) warn(notesOnWorkers({ ...schedule, walkers: run.walkerCount }, nodePlatform));
      // With no threads, nothing runs and only the result is printed.
      const threads = asksForMore ? (schedule.threads ?? run.defaultThreads(options.cores)) : 0;
      await advanceAndPrint(args, run, launch, threads, signal);
    });
  },
};
