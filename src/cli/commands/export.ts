// Defines the command `export`, which writes a run folder in another program's format.
import { parseValue } from "../../config/parse.js";
import { runAsExtxyz } from "../../io/exports/extxyz.js";
import { runAsScalarDat } from "../../io/exports/scalar-dat.js";
import { TABLE_NAMES, tableOf, type TableName } from "../../io/exports/tables.js";
import { describeSaving, saveFile } from "../../io/files/atomic-write.js";
import { stateToAnalyze, unfinishedWarnings } from "../../io/folders/completion.js";
import { readFolder } from "../../io/folders/read.js";
import { isRunFile } from "../../io/formats/file-names.js";
import { resultOf } from "../../run/result/from-blocks.js";
import type { RunState } from "../../run/state.js";
import { choice } from "../../settings/fields.js";
import { toColumns, toCsv } from "../../support/csv.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import type { Command } from "../command.js";
import { print, warn } from "../terminal.js";

interface ExportFormat {
  /** A file name that matches this pattern selects the format, unless --format is given. */
  ending: RegExp;
  /** Only a format that holds one table takes --table. */
  holdsTable: boolean;
  toText(run: RunState, table: TableName): string;
}

/** The first format whose ending matches is taken, so "scalar-dat" must come before "dat". */
const FORMATS = {
  csv: { ending: /\.csv$/i, holdsTable: true, toText: (run, table) => toCsv(tableOf(run, table)) },
  "scalar-dat": { ending: /\.scalar\.dat$/i, holdsTable: false, toText: runAsScalarDat },
  extxyz: { ending: /\.(ext)?xyz$/i, holdsTable: false, toText: runAsExtxyz },
  dat: { ending: /\.(dat|txt)$/i, holdsTable: true, toText: (run, table) => toColumns(tableOf(run, table)) },
} satisfies Record<string, ExportFormat>;

type FormatName = keyof typeof FORMATS;

const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
const DEFAULT_TABLE: TableName = "blocks";

/** Returns the format that --format names, or else the one that the file's ending implies. */
function chooseFormat(flag: unknown, path: string): FormatName {
  if (typeof flag === "string") return parseValue("format", choice(FORMAT_NAMES), flag.toLowerCase());
  const format = FORMAT_NAMES.find((name) => FORMATS[name].ending.test(path));
  if (format) return format;
  throw new InputError(`The ending of ${path} does not tell its format. Add --format ${formatList(FORMAT_NAMES)}.`);
}

/** Returns the table that --table names, or else the default. It refuses the flag for a format that holds no table. */
function chooseTable(flag: unknown, format: FormatName): TableName {
  if (flag === undefined) return DEFAULT_TABLE;
  const table = parseValue("table", choice(TABLE_NAMES), flag);
  if (FORMATS[format].holdsTable) return table;
  throw new InputError(`--table is for the formats csv and dat, and this is ${format}. Leave it out.`, "table");
}

export const exportRun: Command = {
  usage: "export <folder>",
  summary: "Write a run for other programs",
  positionals: { folder: "A run folder" },
  flags: {
    format: {
      type: "string",
      requiresArg: true,
      describe:
        "csv: a table for pandas; dat: one for numpy.loadtxt; scalar-dat: blocks for QMCPACK's qmca; extxyz: atoms and shadows",
      defaultDescription: "by the file's ending",
    },
    table: {
      type: "string",
      requiresArg: true,
      describe: `For csv and dat: what the table holds (${TABLE_NAMES.join(", ")})`,
      defaultDescription: DEFAULT_TABLE,
    },
    to: { type: "string", requiresArg: true, demandOption: true, describe: "The file to write or replace" },
  },
  examples: [
    ["export he3-54 --to blocks.csv", "The blocks, for pandas, pyblock or a spreadsheet"],
    ["export he3-54 --table gr --to gr.dat", "g(r), for numpy.loadtxt or gnuplot"],
    ["export he3-54 --format scalar-dat --to he3.s000.scalar.dat", "Then: qmca -e 0 -q e he3.s000.scalar.dat"],
    ["export he3-54 --format extxyz --to walkers.extxyz", "Then: ase gui walkers.extxyz"],
  ],
  async execute(args): Promise<void> {
    const path = String(args.to);
    const format = chooseFormat(args.format, path);
    const table = chooseTable(args.table, format);
    if (isRunFile(path)) throw new InputError(`${path} is one of a run's own files. Name another for --to.`);
    const stored = readFolder(String(args.folder));
    const run = stateToAnalyze(stored);
    const warnings = [...resultOf(run).warnings, ...unfinishedWarnings(stored)];
    if (format === "scalar-dat" && !/\.s\d{3}\.scalar\.dat$/.test(path))
      warnings.push("qmca reads only files whose names end like .s000.scalar.dat.");
    const replaced = await saveFile(path, FORMATS[format].toText(run, table));
    print(args, { formatVersion: 1, format, file: path, replaced, warnings }, describeSaving(path, replaced));
    warn(warnings);
  },
};
