// `optimize`: the parameters of lowest energy.
import { PARAMETER_NAMES } from "../../model/factors/list.js";
import { formatList } from "../../support/format.js";
import { join } from "node:path";
import { commandLine, settingWords } from "../../config/command-line.js";
import { number } from "../../config/fields.js";
import { parseValue } from "../../config/parse.js";
import { flagName } from "../../config/schema.js";
import { notesOnWorkers } from "../../run/result/idle-settings.js";
import { withPool } from "../../run/pool.js";
import type { Optimization, OptimizationRequest } from "../../studies/optimize/optimize.js";
import { describeUnkeptStructure } from "../../studies/structure-tables.js";
import { settingFlags, SETTINGS_FILE, settingsFrom, type Arguments, type Command } from "../command.js";
import { BEST_FILE } from "../correlations-file.js";
import { formatSettings } from "../settings-file.js";
import { Lock } from "../folder/lock.js";
import { WHOLE } from "../folder/share.js";
import { replaceFile } from "../folder/replace-file.js";
import { openEmptyFolder, openFolder, readStudy, writeStudy, type Exhibits } from "../study-folder.js";
import { conduct } from "../study.js";
import { note, print, warn, withStatusLine } from "../terminal.js";
import {
  bestSettings,
  describeOptimization,
  optimizationCharts,
  optimizationTable,
} from "../../studies/optimize/exhibits.js";

const SETTING_FLAGS = settingFlags();

export const GOAL_FLAGS: Command["flags"] = {
  free: {
    type: "string",
    requiresArg: true,
    describe: `The parameters to optimise: a comma list of ${formatList(PARAMETER_NAMES.map(flagName), "and")}; or all`,
    defaultDescription: "b, and c1, c2 and C with shadows",
  },
  "sign-cost": {
    type: "string",
    requiresArg: true,
    describe: "For fswf: the energy, in K per atom, that a factor e in the sign is worth; 0 asks for the energy alone",
    defaultDescription: "with a free spline, the error of a run as long as the search; otherwise 0",
  },
};

export function goalFrom({ free, "sign-cost": signCost }: Arguments): Pick<OptimizationRequest, "free" | "signCost"> {
  return { free, signCost: signCost === undefined ? undefined : parseValue("signCost", number(0, 10), signCost) };
}

async function keep(folder: string, optimization: Optimization, exhibits: Exhibits = {}): Promise<void> {
  await replaceFile(join(folder, BEST_FILE), formatSettings(bestSettings(optimization)));
  return writeStudy(folder, "optimize", optimization, exhibits);
}

/** The optimisation in a folder, if it has not run to its end. */
function unfinishedIn(folder: string): Optimization | undefined {
  const stored = readStudy(folder);
  return stored?.kind === "optimize" && "unfinished" in stored ? (stored as unknown as Optimization) : undefined;
}

async function present(args: Arguments, optimization: Optimization, out: string | undefined): Promise<void> {
  const source = out === undefined ? settingWords(bestSettings(optimization)) : [join(out, BEST_FILE)];
  const { start, best } = optimization;
  const curves = describeUnkeptStructure(out, [start, best], (result) => (result === best ? "best" : "start"));
  print(
    args,
    optimization,
    `${describeOptimization(optimization)}${curves}\n\nTo use them: ${commandLine(["run", ...source])}`,
  );
  warn(optimization.warnings);
  if (out === undefined) return;
  const tables = { iterations: optimizationTable(optimization) };
  await keep(out, optimization, { tables, charts: optimizationCharts(optimization) });
  if (optimization.unfinished) note("The optimisation is unfinished. The same command goes on with it.");
}

export const optimize: Command = {
  usage: "optimize [file]",
  summary: "Find the variational parameters of lowest energy",
  positionals: SETTINGS_FILE,
  flags: {
    ...GOAL_FLAGS,
    ...SETTING_FLAGS,
    sweeps: { ...SETTING_FLAGS.sweeps, describe: "Production sweeps for the search and the runs before and after it" },
    "target-error": { ...SETTING_FLAGS["target-error"], describe: "The error to reach at the best point, in K" },
    seconds: { ...SETTING_FLAGS.seconds, describe: "Wall time for the search and the runs before and after it, in s" },
    out: {
      ...SETTING_FLAGS.out,
      describe: `Keep ${BEST_FILE}, which run takes, a table and plots in this folder; the same command goes on with it`,
    },
  },
  examples: [
    ["optimize --wavefunction aswf --seconds 40 --out aswf", `b, c1, c2 and C; then "run aswf/${BEST_FILE}"`],
    [
      "optimize --atoms 38 --free all --seconds 600 --out fswf",
      "Every correlation of the fermionic shadow wave function",
    ],
    ["optimize --wavefunction jsd --atoms 38 --free b,exponent", "The range and the power of the pseudopotential"],
    [
      "optimize --wavefunction swf --atoms 108 --start fcc --density 0.0329 --c1 0.14 --C 1",
      "Solid helium-4, from parameters that hold the crystal",
    ],
  ],
  async execute(args, signal): Promise<void> {
    const study = await import("../../studies/optimize/optimize.js");
    const settings = settingsFrom(args);
    const { out } = settings;
    await conduct<Optimization>(settings, signal, async ({ platform, cores, walkers, isHurried }) => {
      warn(notesOnWorkers(settings, platform));
      const request = { settings: { ...(walkers && { walkers }), ...settings }, ...goalFrom(args) };
      const stored = out === undefined ? undefined : unfinishedIn(out);
      const planned =
        stored && out ? study.resumeOptimization(stored, request, cores, out) : study.planOptimization(request, cores);
      const [first, config] = planned;
      if (out !== undefined) (stored ? openFolder : openEmptyFolder)(out);
      const lock = out === undefined ? undefined : await Lock.acquire(out, WHOLE, signal);
      if (out !== undefined) await keep(out, first);
      let latest: Optimization | undefined;
      const onChange = async (soFar: Optimization): Promise<void> => {
        latest = soFar;
        if (out !== undefined) await keep(out, soFar);
      };
      return {
        run: () =>
          withStatusLine((onStatus) =>
            withPool(platform, config, (pool) =>
              study.optimize(pool, planned, { signal, isHurried, onStatus, onChange }),
            ),
          ).finally(() => lock?.release()),
        soFar: () => latest,
        present: (optimization) => present(args, optimization, out),
      };
    });
  },
};
