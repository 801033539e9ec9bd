// `reproduce`: the paper's tables and figures.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ifFirstRank, onAllRanks } from "../../cluster/ranks/roles.js";
import { resolveConfig } from "../../config/resolve.js";
import { replaceFile } from "../../io/files/atomic-write.js";
import { KeptRuns } from "../../io/studies/kept-runs.js";
import { openFolder, writeExhibits } from "../../io/studies/study-folder.js";
import { withPool } from "../../run/pool.js";
import { findItem, ITEMS } from "../../studies/paper/index.js";
import { reproduceItem, type Reproduced, type Reproduction } from "../../studies/paper/reproduce.js";
import { budgetOf } from "../../studies/time-sharing.js";
import { InputError } from "../../support/errors.js";
import { formatTable } from "../../support/format.js";
import type { Arguments, Command } from "../command.js";
import { CPU_SECONDS_FLAG, settingFlags, settingsFrom } from "../setting-flags.js";
import { note, print, warn, withStatusLine } from "../terminal.js";

const QUICK_SECONDS = 40;
const USUAL_FOLDER = "reproduction";
const SETTING_FLAGS = settingFlags();

function list(args: Arguments): void {
  const items = ITEMS.map(({ name, source, title }) => ({ name, source, title }));
  const table = formatTable(items.map((item) => Object.values(item)));
  print(args, { items }, `${table}\n\nRun one with "shadow-vmc reproduce NAME", or each in turn with "all".`);
}

/** Writes NAME.json, NAME.csv and the plots. Earlier files are kept: the second time, they are NAME-2. */
async function keep(folder: string, { document, charts }: Reproduced): Promise<void> {
  const taken = new Set(readdirSync(folder));
  const filesOf = (stem: string): string[] => [
    `${stem}.json`,
    `${stem}.csv`,
    ...Object.keys(charts).map((ending) => `${chartName(stem, ending)}.svg`),
  ];
  const chartName = (stem: string, ending: string): string => (ending ? `${stem}-${ending}` : stem);
  let stem = document.name;
  for (let number = 2; filesOf(stem).some((file) => taken.has(file)); number++) stem = `${document.name}-${number}`;
  await replaceFile(join(folder, `${stem}.json`), `${JSON.stringify(document, undefined, 2)}\n`);
  await writeExhibits(folder, {
    tables: { [stem]: document.table },
    charts: Object.fromEntries(Object.entries(charts).map(([ending, chart]) => [chartName(stem, ending), chart])),
  });
  note(`Written to ${folder}: ${filesOf(stem).join(", ")}`);
}

export const reproduce: Command = {
  usage: "reproduce [name]",
  summary: "Regenerate a table or figure of the paper",
  positionals: { name: 'An item\'s name, its place in the paper such as table-4, or "all". None lists them' },
  flags: {
    full: {
      type: "boolean",
      group: "Run:",
      describe:
        "At the paper's size. It first says how long that takes, and keeps its runs: the same command goes on with them",
    },
    seconds: {
      ...SETTING_FLAGS.seconds,
      describe: "Wall time for an item, in s",
      defaultDescription: `${QUICK_SECONDS}; no limit with --full or --cpu-seconds`,
    },
    ...CPU_SECONDS_FLAG,
    threads: SETTING_FLAGS.threads,
    seed: { ...SETTING_FLAGS.seed, describe: "Of the first run; the others have the next numbers" },
    out: { ...SETTING_FLAGS.out, describe: "Folder for the JSON, CSV and SVG files", defaultDescription: USUAL_FOLDER },
  },
  examples: [
    ["reproduce", "List the tables and figures"],
    ["reproduce techniques", `Table IV, scaled down to ${QUICK_SECONDS} s`],
    ["reproduce all --seconds 120", "Everything, with smaller errors"],
    ["reproduce table-4 --full --cpu-seconds 1800", "At 38 atoms, until it has had half a CPU hour in all"],
    ["reproduce figure-2 --full --seconds 10", "Only learn how long the paper's size takes"],
  ],
  async execute(args, signal): Promise<void> {
    const settings = settingsFrom(args);
    if (typeof args.name !== "string") return ifFirstRank(() => list(args));
    const [full, all] = [args.full === true, args.name === "all"];
    const items = all ? ITEMS : [findItem(args.name)];
    const budget = budgetOf(args["cpu-seconds"], settings, full ? undefined : QUICK_SECONDS);
    if (full && all && (budget.seconds ?? budget.cpuSeconds) === undefined) {
      throw new InputError(
        "All of the paper at its size takes weeks of CPU time. Give --full one name at a time, or --cpu-seconds for each.",
      );
    }
    const folder = settings.out ?? USUAL_FOLDER;
    await onAllRanks({ ...settings, out: folder }, signal, async ({ platform, cores }) => {
      const { seed, threads } = resolveConfig(settings, cores);
      openFolder(folder);
      const reproductions: Reproduction[] = [];
      await withPool(platform, threads, async (pool) => {
        for (const item of items) {
          const keeper = full ? KeptRuns.of(folder, item.name, settings.seed) : undefined;
          const options = { ...budget, full, keeper, seed: settings.seed ?? keeper?.seed ?? seed, signal };
          const reproduced = await withStatusLine((onStatus) => {
            // On a terminal, the forecast takes the place of the status line.
            const onForecast = (sentence: string): void => note(`${onStatus ? "\r\x1b[K" : ""}${sentence}`);
            return reproduceItem(item, pool, { ...options, onStatus, onForecast });
          });
          const { document, text } = reproduced;
          reproductions.push(document);
          if (!all || args.json !== true) print(args, document, all ? `${text}\n` : text);
          warn(document.warnings);
          await keep(folder, reproduced);
          if (signal.aborted) break;
        }
      });
      if (all && args.json === true) print(args, { reproductions }, "");
    });
  },
};
