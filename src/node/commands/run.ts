import { idleThreads } from "../../run/idle-settings.js";
import { resultOf } from "../../run/outcome.js";
import { driveOn } from "../../run/run.js";
import { createRun } from "../../run/state.js";
import { InputError } from "../../support/errors.js";
import { settingFlags, SETTINGS_FILE, settingsFrom, type Command } from "../command.js";
import { attend, seatOf } from "../folder/attend.js";
import { withNewRun } from "../folder/open.js";
import { launchOf } from "../launcher.js";
import { nodePlatform } from "../platform.js";
import { withProgress } from "../progress-line.js";
import { note, printResult, warn } from "../terminal.js";

export const run: Command = {
  usage: "run [file]",
  summary: "Compute the energy of one system",
  positionals: SETTINGS_FILE,
  flags: settingFlags(),
  examples: [
    ["run", "14 helium-3 atoms under the fermionic shadow wave function, for 30 s"],
    ["run --atoms 38 --target-error 0.05", "Until the error is below 0.05 K"],
    ["run --wavefunction swf --atoms 64 --observables gr,sk", "Liquid helium-4 with its structure"],
    ["run --seed 1 --walkers 4 --sweeps 1e6", "The same digits on any machine"],
    [
      "run --atoms 54 --seconds 86400 --out he3-54",
      "A day, in a folder that survives a kill; also under mpirun or srun",
    ],
  ],
  async execute(args, signal): Promise<void> {
    const settings = settingsFrom(args);
    const launch = launchOf(process.env);
    if (launch.team.rank === 0) warn(idleThreads(settings));
    if (settings.out !== undefined) {
      const seat = seatOf(launch, signal);
      const threads = settings.threads ?? seat.cores;
      return withNewRun(settings.out, settings, seat, (session) => attend(args, session, launch, threads, signal));
    }
    if (launch.team.ranks > 1) {
      throw new InputError(
        `This is one of ${launch.team.ranks} ranks, which need a folder to share. Add --out DIR; or set SHADOW_VMC_RANKS=1 for separate runs.`,
        "out",
      );
    }
    const state = createRun(settings, nodePlatform.cores);
    if (launch.share.ranks > 1) note("Without --out the tasks share no folder, so this one runs all the walkers.");
    await withProgress((onProgress) => driveOn(nodePlatform, state, { signal, onProgress }));
    printResult(args, resultOf(state));
  },
};
