// `optimize`: the parameters of lowest energy.
import { PARAMETER_NAMES } from "../../model/factors/list.js";
import { formatList } from "../../support/format.js";
import { join } from "node:path";
import { stringify as toToml } from "smol-toml";
import { commandLine, settingWords } from "../../config/command-line.js";
import { flagName } from "../../config/schema.js";
import { idleThreads } from "../../run/result/idle-settings.js";
import { withPool } from "../../run/pool.js";
import type { Optimization } from "../../studies/optimize/optimize.js";
import { describeUnkeptStructure } from "../../studies/structure-tables.js";
import { settingFlags, SETTINGS_FILE, settingsFrom, type Arguments, type Command } from "../command.js";
import { replaceFile } from "../folder/replace-file.js";
import { openEmptyFolder, writeStudy, type Exhibits } from "../study-folder.js";
import { conduct } from "../study.js";
import { print, warn, withStatusLine } from "../terminal.js";
import {
  bestSettings,
  describeOptimization,
  optimizationCharts,
  optimizationTable,
} from "../../studies/optimize/exhibits.js";

const SETTING_FLAGS = settingFlags();
const BEST_FILE = "best.toml";

export const FREE_FLAG: Command["flags"] = {
  free: {
    type: "string",
    requiresArg: true,
    describe: `The parameters to optimise: a comma list of ${formatList(PARAMETER_NAMES, "and")}`,
    defaultDescription: "b, and c1, c2 and C with shadows",
  },
};

async function keep(folder: string, optimization: Optimization, exhibits: Exhibits = {}): Promise<void> {
  const entries = Object.entries(bestSettings(optimization)).map(([name, value]) => [flagName(name), value]);
  await replaceFile(join(folder, BEST_FILE), toToml(Object.fromEntries(entries)));
  return writeStudy(folder, "optimize", optimization, exhibits);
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
}

export const optimize: Command = {
  usage: "optimize [file]",
  summary: "Find the variational parameters of lowest energy",
  positionals: SETTINGS_FILE,
  flags: {
    ...FREE_FLAG,
    ...SETTING_FLAGS,
    sweeps: { ...SETTING_FLAGS.sweeps, describe: "Production sweeps for the search and the runs before and after it" },
    "target-error": { ...SETTING_FLAGS["target-error"], describe: "The error to reach at the best point, in K" },
    seconds: { ...SETTING_FLAGS.seconds, describe: "Wall time for the search and the runs before and after it, in s" },
    out: { ...SETTING_FLAGS.out, describe: `Keep ${BEST_FILE}, which run takes, a table and plots in this new folder` },
  },
  examples: [
    ["optimize --wavefunction aswf --seconds 40 --out aswf", `b, c1, c2 and C; then "run aswf/${BEST_FILE}"`],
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
      warn(idleThreads(settings, platform));
      const planned = study.planOptimization({ ...(walkers && { walkers }), ...settings }, args.free, cores);
      const [first, config] = planned;
      if (out !== undefined) {
        openEmptyFolder(out);
        await keep(out, first);
      }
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
          ),
        soFar: () => latest,
        present: (optimization) => present(args, optimization, out),
      };
    });
  },
};
