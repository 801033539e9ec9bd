// `compare`: techniques side by side.
import { settingWords } from "../../config/command-line.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { notesOnWorkers } from "../../run/result/idle-settings.js";
import { withPool } from "../../run/pool.js";
import {
  comparisonCharts,
  comparisonOf,
  comparisonTable,
  describeComparison,
  type Comparison,
} from "../../studies/comparison.js";
import { createContenders, USUAL_CONTENDERS } from "../../studies/contenders.js";
import { describeUnkeptStructure } from "../../studies/structure-tables.js";
import { shareTime } from "../../studies/time-sharing.js";
import { budgetFrom, CPU_SECONDS_FLAG } from "../budget-flag.js";
import { settingFlags, SETTINGS_FILE, settingsFrom, type Arguments, type Command } from "../command.js";
import { openEmptyFolder, writeStudy } from "../study-folder.js";
import { conduct } from "../study.js";
import { print, warn, withStatusLine } from "../terminal.js";

const SETTING_FLAGS = settingFlags();

async function present(args: Arguments, comparison: Comparison, out: string | undefined): Promise<void> {
  const curves = describeUnkeptStructure(out, comparison.results, ({ config }) => config.technique);
  print(args, comparison, describeComparison(comparison) + curves);
  warn(comparison.warnings);
  if (out === undefined) return;
  const exhibits = { tables: { comparison: comparisonTable(comparison) }, charts: comparisonCharts(comparison) };
  await writeStudy(out, "compare", comparison, exhibits);
}

export const compare: Command = {
  usage: "compare [file]",
  summary: "Run techniques side by side, at equal CPU time",
  positionals: SETTINGS_FILE,
  flags: {
    ...SETTING_FLAGS,
    technique: {
      ...SETTING_FLAGS.technique,
      array: true,
      describe: 'What to set against naive: a comma list, in which a+b is one combination, or "all". May be repeated',
      defaultDescription: USUAL_CONTENDERS,
    },
    sweeps: { ...SETTING_FLAGS.sweeps, describe: "Stop each technique after this many production sweeps" },
    "target-error": { ...SETTING_FLAGS["target-error"], describe: "Stop each technique at this error, in K" },
    seconds: { ...SETTING_FLAGS.seconds, describe: "Wall time for the whole comparison, in s" },
    ...CPU_SECONDS_FLAG,
    out: { ...SETTING_FLAGS.out, describe: "Keep the results, a table and plots in this new folder" },
  },
  examples: [
    ["compare", "The usual techniques on 14 helium-3 atoms, in 30 s"],
    ["compare --technique all --seconds 120 --out all", "Every technique, with a table and plots"],
    ["compare --atoms 38 --technique grouping,grouping+jsd-guide,auto --seconds 600", "Where grouping pays"],
  ],
  async execute(args, signal): Promise<void> {
    const settings = settingsFrom({ ...args, technique: undefined });
    const list = (args.technique as string[] | undefined)?.join(",") ?? settings.technique;
    await conduct<Comparison>(settings, signal, (site) => {
      warn(notesOnWorkers(settings, site.platform));
      const runs = createContenders({ walkers: site.walkers, ...settings }, list, site.cores);
      const { config } = runs[0];
      const { walkers, seconds, seed } = config;
      const budget = budgetFrom(args, settings, seconds);
      const words = [
        "compare",
        ...settingWords({ ...settings, technique: list, walkers, seed, out: undefined }),
        ...(budget.cpuSeconds === undefined ? [] : ["--cpu-seconds", String(budget.cpuSeconds)]),
      ];
      if (settings.out !== undefined) openEmptyFolder(settings.out);
      return {
        async run(): Promise<Comparison> {
          await withStatusLine((onStatus) =>
            withPool(site.platform, config, (pool) => shareTime(runs, pool, { ...budget, signal, onStatus })),
          );
          return comparisonOf(runs, words);
        },
        soFar: () => (runs.some(assessReliability) ? comparisonOf(runs, words) : undefined),
        present: (comparison) => present(args, comparison, settings.out),
      };
    });
  },
};
