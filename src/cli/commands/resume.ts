// `resume`: goes on with a run folder.
import { launchOf } from "../../cluster/launcher.js";
import { nodePlatform } from "../../cluster/platform.js";
import { attend, seatOf } from "../../io/folders/attend.js";
import { withStoredRun } from "../../io/folders/open.js";
import { ALREADY_THERE } from "../../io/folders/session.js";
import { holdsRun } from "../../io/formats/manifest.js";
import { notesOnWorkers } from "../../run/result/idle-settings.js";
import { isSchedule } from "../../run/schedule.js";
import type { Command } from "../command.js";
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
    const launch = launchOf(process.env, holdsRun(folder) ? folder : undefined);
    const seat = seatOf(launch, signal);
    await withStoredRun(folder, seat, async (session) => {
      const asksForMore = await session.reschedule(schedule);
      if (!asksForMore) warn([ALREADY_THERE]);
      if (launch.share.ranks === 1)
        warn(notesOnWorkers({ ...schedule, walkers: session.walkers.length }, nodePlatform));
      const threads = asksForMore ? (schedule.threads ?? session.threadsOr(seat.cores)) : 0;
      await attend(args, session, launch, threads, signal);
    });
  },
};
