// `run`: one calculation.
import { launchOf } from "../../cluster/launcher.js";
import { nodePlatform } from "../../cluster/platform.js";
import { checkUnshared } from "../../cluster/ranks/unshared.js";
import { attend, seatOf } from "../../io/folders/attend.js";
import { withNewRun } from "../../io/folders/open.js";
import { ThreadFailure } from "../../run/pool.js";
import { notesOnWorkers } from "../../run/result/idle-settings.js";
import { runOn } from "../../run/run.js";
import type { Command } from "../command.js";
import { settingFlags, SETTINGS_FILE, settingsFrom } from "../setting-flags.js";
import { printResult, warn, withProgress } from "../terminal.js";

export const run: Command = {
  usage: "run [file]",
  summary: "Compute the energy of one system",
  positionals: SETTINGS_FILE,
  flags: settingFlags(),
  examples: [
    ["run", "14 helium-3 atoms under the fermionic shadow wave function, for 30 s"],
    ["run --atoms 38 --target-error 0.05", "Until the error is below 0.05 K"],
    ["run --wavefunction swf --atoms 64 --observables gr,sk", "Liquid helium-4 with its structure"],
    ["run --atoms 40 --twist average --correlations optimized", "Any number of fermions, nearer to the bulk"],
    ["run --method dmc --isotope he4 --atoms 64", "The exact energy of helium-4, by diffusion"],
    ["run --method pigs --isotope he4 --atoms 64 --observables fkt --seconds 300", "Its roton, by a path integral"],
    ["run --seed 1 --walkers 4 --sweeps 1e6", "Reproducible on any machine"],
    [
      "run --atoms 54 --seconds 86400 --out he3-54",
      "A day, in a folder that survives a kill; also under mpirun or srun",
    ],
  ],
  async execute(args, signal): Promise<void> {
    const settings = settingsFrom(args);
    const launch = launchOf(process.env, settings.out);
    if (launch.team.rank === 0) warn(notesOnWorkers(settings, nodePlatform));
    if (settings.out !== undefined) {
      const seat = seatOf(launch, signal);
      const threads = settings.threads ?? seat.cores;
      return withNewRun(settings.out, settings, seat, (session) => attend(args, session, launch, threads, signal));
    }
    checkUnshared(launch);
    try {
      printResult(args, await withProgress((onProgress) => runOn(nodePlatform, settings, { signal, onProgress })));
    } catch (error) {
      if (error instanceof ThreadFailure && error.result) printResult(args, error.result);
      throw error;
    }
  },
};
