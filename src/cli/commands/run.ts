// Defines the command `run`, which does one calculation.
import { nodePlatform } from "../../cluster/platform.js";
import { launchInFolder } from "../../io/folders/array-ranks.js";
import { withNewRun } from "../../io/folders/open.js";
import { notesOnWorkers, ThreadFailure } from "../../run/pool.js";
import { runOn } from "../../run/run.js";
import type { Command } from "../command.js";
import { advanceAndPrint, openOptionsFor } from "../folder-run.js";
import { checkUnshared } from "../ranks.js";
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
    const launch = launchInFolder(process.env, settings.out);
    if (launch.group.rank === 0) warn(notesOnWorkers(settings, nodePlatform));
    if (settings.out !== undefined) {
      const options = openOptionsFor(launch, signal);
      const threads = settings.threads ?? options.cores;
      return withNewRun(settings.out, settings, options, (locked) =>
        advanceAndPrint(args, locked, launch, threads, signal),
      );
    }
    checkUnshared(launch);
    try {
      printResult(args, await withProgress((onProgress) => runOn(nodePlatform, settings, { signal, onProgress })));
    } catch (error) {
      // If a thread dies, the user still gets what was measured until then.
      if (error instanceof ThreadFailure && error.result) printResult(args, error.result);
      throw error;
    }
  },
};
