// Defines the command `report`, which writes one HTML page about the folder of a run or a study.
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { describeSaving, saveFile } from "../../io/files/atomic-write.js";
import { holdsRun } from "../../io/formats/file-names.js";
import { readStudy } from "../../io/formats/study-file.js";
import { InputError } from "../../support/errors.js";
import type { Arguments, Command } from "../command.js";
import { print } from "../terminal.js";

/** Returns the HTML page for the run or the study in a folder. */
async function renderReport(folder: string): Promise<string> {
  const study = holdsRun(folder) ? undefined : readStudy(folder);
  if (!study && !holdsRun(folder)) {
    const problem = existsSync(folder) ? "holds no run and no study" : "does not exist";
    throw new InputError(`${folder} ${problem}. Name a folder that a command has made with --out.`);
  }
  const { reportPage } = await import("../../io/report/page.js");
  const name = basename(resolve(folder));
  if (!study) return reportPage((await import("../../io/report/run-contents.js")).contentsOfRun(folder), name);
  const { contentsOfStudy } = await import("../../io/report/study-contents.js");
  try {
    return reportPage(contentsOfStudy(study), name);
  } catch (error) {
    // Reading a study checks only its outline, so a missing field first shows here, as a TypeError.
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(`The study in ${folder} is damaged (${error.message}). Run it again.`);
  }
}

async function execute(args: Arguments): Promise<void> {
  const file = args.to;
  // Demanding this ending also keeps a typing error from overwriting one of the run's own files.
  if (typeof file !== "string" || !/\.html?$/i.test(file))
    throw new InputError("Name the report's file, ending in .html: for example, --to report.html.", "to");
  const replaced = await saveFile(file, await renderReport(String(args.folder)));
  print(args, { file, replaced }, `${describeSaving(file, replaced)}\nOpen it in a browser.`);
}

export const report: Command = {
  usage: "report <folder>",
  summary: "Write one HTML page on a run or a study",
  positionals: { folder: "What --out made" },
  flags: { to: { type: "string", requiresArg: true, describe: "The HTML file to write or replace" } },
  examples: [["report he3 --to he3.html", 'A page on what "run --out he3" found, to read, print or send']],
  execute,
};
