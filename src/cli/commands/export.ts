// `export`: a run folder in another program's format.
import { choice } from "../../config/fields.js";
import { parseValue } from "../../config/parse.js";
import { runAsExtxyz } from "../../io/exports/extxyz.js";
import { runAsScalarDat } from "../../io/exports/scalar-dat.js";
import { combinedTable, TABLE_NAMES, tableOf, type TableName } from "../../io/exports/tables.js";
import { describeSaving, saveFile } from "../../io/files/atomic-write.js";
import { measuredState, unfinishedWarnings } from "../../io/folders/completion.js";
import { readFolder } from "../../io/folders/read.js";
import { isRunFile } from "../../io/formats/file-names.js";
import { resultOf } from "../../run/result/from-blocks.js";
import type { RunState } from "../../run/state.js";
import { toColumns, toCsv } from "../../support/csv.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import type { Command } from "../command.js";
import { print, warn } from "../terminal.js";

const FORMATS = {
  csv: {
    ending: /\.csv$/i,
    write: (run: RunState, table?: TableName) => toCsv(table ? tableOf(run, table) : combinedTable(run)),
  },
  "scalar-dat": { ending: /\.scalar\.dat$/i, write: runAsScalarDat },
  extxyz: { ending: /\.(ext)?xyz$/i, write: runAsExtxyz },
  dat: {
    ending: /\.(dat|txt)$/i,
    write: (run: RunState, table: TableName = "blocks") => toColumns(tableOf(run, table)),
  },
};

type FormatName = keyof typeof FORMATS;

const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

function formatOf(given: unknown, path: string): FormatName {
  if (typeof given === "string") return parseValue("format", choice(FORMAT_NAMES), given.toLowerCase());
  const format = FORMAT_NAMES.find((name) => FORMATS[name].ending.test(path));
  if (format) return format;
  throw new InputError(`The ending of ${path} does not tell its format. Add --format ${formatList(FORMAT_NAMES)}.`);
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
      defaultDescription: "the blocks; in csv with the curves beside them",
    },
    to: { type: "string", requiresArg: true, demandOption: true, describe: "The file to write or replace" },
  },
  examples: [
    ["export he3-54 --table blocks --to blocks.csv", "For pandas, pyblock or a spreadsheet"],
    ["export he3-54 --table gr --to gr.dat", "g(r), for numpy.loadtxt or gnuplot"],
    ["export he3-54 --format scalar-dat --to he3.s000.scalar.dat", "Then: qmca -e 0 -q e he3.s000.scalar.dat"],
    ["export he3-54 --format extxyz --to walkers.extxyz", "Then: ase gui walkers.extxyz"],
  ],
  async execute(args): Promise<void> {
    const path = String(args.to);
    const format = formatOf(args.format, path);
    const table = args.table === undefined ? undefined : parseValue("table", choice(TABLE_NAMES), args.table);
    if (table && format !== "csv" && format !== "dat")
      throw new InputError(`--table is for the formats csv and dat, and this is ${format}. Leave it out.`, "table");
    if (isRunFile(path)) throw new InputError(`${path} is one of a run's own files. Name another for --to.`);
    const stored = readFolder(String(args.folder));
    const run = measuredState(stored);
    const warnings = [...resultOf(run).warnings, ...unfinishedWarnings(stored)];
    if (format === "scalar-dat" && !/\.s\d{3}\.scalar\.dat$/.test(path))
      warnings.push("qmca reads only files whose names end like .s000.scalar.dat.");
    const replaced = await saveFile(path, FORMATS[format].write(run, table));
    print(args, { formatVersion: 1, format, file: path, replaced, warnings }, describeSaving(path, replaced));
    warn(warnings);
  },
};
