// Defines the command `reproduce`, which regenerates the paper's tables and figures.
import { withFormatVersion } from "../../io/formats/study-file.js";
import {
  helpWithReproduction,
  saveReproduction,
  withReproducer,
  type ItemReproducer,
  type ReproductionRequest,
} from "../../io/studies/reproduce.js";
import { findItem, ITEMS } from "../../studies/paper/index.js";
import { budgetOf } from "../../studies/time-sharing.js";
import { InputError } from "../../support/errors.js";
import { formatTable } from "../../support/format.js";
import type { Arguments, Command } from "../command.js";
import { ifFirstRank } from "../ranks.js";
import { CPU_SECONDS_FLAG, settingFlags, settingsFrom } from "../setting-flags.js";
import { runOnRanks } from "../study.js";
import { note, print, warn, withStatusLine } from "../terminal.js";

/** A scaled-down item runs for this many seconds by default. */
const QUICK_SECONDS = 40;
const DEFAULT_FOLDER = "reproduction";
const SETTING_FLAGS = settingFlags();

function listItems(args: Arguments): void {
  const items = ITEMS.map(({ name, source, title }) => ({ name, source, title }));
  const table = formatTable(items.map((item) => Object.values(item)));
  print(args, { items }, `${table}\n\nRun one with "shadow-vmc reproduce NAME", or each in turn with "all".`);
}

/** Reproduces the items in turn, and prints and saves each. For "all", --json prints one document at the end. */
async function reproduceAndPrint(
  args: Arguments,
  { items, folder }: ReproductionRequest,
  reproduceOne: ItemReproducer,
  signal: AbortSignal,
): Promise<void> {
  const isAll = args.name === "all";
  const printsAtEnd = isAll && args.json === true;
  const reproductions: object[] = [];
  for (const item of items) {
    const reproduced = await withStatusLine((onStatus) => {
      // On a terminal, the forecast first erases the status line.
      const onForecast = (sentence: string): void => note(`${onStatus ? "\r\x1b[K" : ""}${sentence}`);
      return reproduceOne(item, { signal, onStatus, onForecast });
    });
    const document = withFormatVersion(reproduced.document);
    reproductions.push(document);
    if (!printsAtEnd) print(args, document, isAll ? `${reproduced.text}\n` : reproduced.text);
    warn(document.warnings);
    const fileNames = await saveReproduction(folder, reproduced);
    note(`Written to ${folder}: ${fileNames.join(", ")}`);
    if (signal.aborted) break;
  }
  if (printsAtEnd) print(args, { reproductions }, "");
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
    out: {
      ...SETTING_FLAGS.out,
      describe: "Folder for the JSON, CSV and SVG files",
      defaultDescription: DEFAULT_FOLDER,
    },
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
    if (typeof args.name !== "string") return ifFirstRank(() => listItems(args));
    const full = args.full === true;
    const isAll = args.name === "all";
    const items = isAll ? ITEMS : [findItem(args.name)];
    const budget = budgetOf(args["cpu-seconds"], settings, full ? undefined : QUICK_SECONDS);
    if (full && isAll && (budget.seconds ?? budget.cpuSeconds) === undefined) {
      throw new InputError(
        "All of the paper at its size takes weeks of CPU time. Give --full one name at a time, or --cpu-seconds for each.",
      );
    }
    const request = { items, folder: settings.out ?? DEFAULT_FOLDER, settings, budget, full };
    await runOnRanks(request.folder, signal, {
      lead: (platform, world) =>
        withReproducer(request, platform, world, (reproduceOne) =>
          reproduceAndPrint(args, request, reproduceOne, signal),
        ),
      help: (platform, world, options) => helpWithReproduction(request, platform, world, options),
    });
  },
};
