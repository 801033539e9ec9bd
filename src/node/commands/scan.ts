// `scan`: runs along one setting.
import { join } from "node:path";
import { flagName } from "../../config/schema.js";
import type { Result } from "../../run/result/result.js";
import { planScan, pointLabel, resumeScan, type Scan, type ScanRequest } from "../../studies/scan/plan.js";
import type { ScanOptions } from "../../studies/scan/scan.js";
import { parseVariation } from "../../studies/scan/variation.js";
import { describeUnkeptStructure } from "../../studies/structure-tables.js";
import { InputError } from "../../support/errors.js";
import { settingFlags, SETTINGS_FILE, settingsFrom, type Command } from "../command.js";
import { runInFolder } from "../folder/open.js";
import type { Site } from "../ranks/roles.js";
import { openEmptyFolder, openFolder, readStudy, writeStudy } from "../study-folder.js";
import { conduct } from "../study.js";
import { note, print, warn, withStatusLine } from "../terminal.js";
import { GOAL_FLAGS, goalFrom } from "./optimize.js";

const SETTING_FLAGS = settingFlags();

/** The folder's scan if it has one, and otherwise a new one. */
async function openScan(folder: string, request: ScanRequest, { cores, walkers }: Site): Promise<Scan> {
  const stored = readStudy(folder);
  const isScan = stored?.kind === "scan" && "vary" in stored && "settings" in stored;
  const scan = isScan
    ? resumeScan(stored as unknown as Scan, request, cores, folder)
    : planScan(request, cores, walkers);
  (isScan ? openFolder : openEmptyFolder)(folder);
  if (!isScan) await writeStudy(folder, "scan", scan, {});
  return scan;
}

/** Each point has a run folder in the scan's, named as "density-0.022". */
function pointsIn(folder: string, { vary }: Scan): ScanOptions["runPoint"] {
  return (pool, settings, options, value) =>
    runInFolder(pool, join(folder, `${flagName(vary.name)}-${value}`), settings, options);
}

export const scan: Command = {
  usage: "scan [file]",
  summary: "Vary one setting; fit the equation of state over density, and the bulk over atoms",
  positionals: SETTINGS_FILE,
  flags: {
    vary: {
      type: "string",
      array: true,
      requiresArg: true,
      describe: "A numeric setting and its values: NAME=FROM:TO:STEP or NAME=A,B,C",
    },
    optimize: {
      type: "boolean",
      describe: "Optimise the parameters at each point first, for as long again as its run",
    },
    ...GOAL_FLAGS,
    ...SETTING_FLAGS,
    sweeps: { ...SETTING_FLAGS.sweeps, describe: "Stop each point after this many production sweeps" },
    "target-error": { ...SETTING_FLAGS["target-error"], describe: "Stop each point at this error, in K" },
    seconds: { ...SETTING_FLAGS.seconds, describe: "Wall time for each point, in s" },
    out: {
      ...SETTING_FLAGS.out,
      describe: "Keep the runs, a CSV table and SVG plots in this folder; the same command goes on with it",
    },
  },
  examples: [
    ["scan --wavefunction jsd --atoms 38 --vary b=2.8:3.1:0.05 --seconds 5", "Where the energy is lowest"],
    [
      "scan --wavefunction swf --atoms 64 --vary density=0.018:0.026:0.002 --optimize --out eos",
      "The equation of state of liquid helium-4",
    ],
    ["scan --wavefunction jsd --twist average --vary atoms=30,46,66,100 --target-error 0.01", "The bulk's energy"],
  ],
  async execute(args, signal): Promise<void> {
    const [vary, ...others] = (args.vary ?? []) as string[];
    if (others.length > 0) throw new InputError("A scan varies one setting. Give --vary once.", "vary");
    const settings = settingsFrom(args);
    const { out } = settings;
    const optimize = args.optimize === true || args.free !== undefined || args["sign-cost"] !== undefined;
    const request = { settings, vary: parseVariation(vary), optimize, ...goalFrom(args) };
    const { runScan } = await import("../../studies/scan/scan.js");
    const { describeScan, scanCharts, scanTable } = await import("../../studies/scan/exhibits.js");
    await conduct<Scan>(settings, signal, async (site) => {
      const { platform, cores } = site;
      if (args[flagName(request.vary.name)] !== undefined)
        warn([`--${flagName(request.vary.name)} has no effect, since --vary sets it. Leave it out.`]);
      const planned = out === undefined ? planScan(request, cores) : await openScan(out, request, site);
      let latest = planned;
      const onChange = async (soFar: Scan): Promise<void> => {
        latest = soFar;
        if (out !== undefined) await writeStudy(out, "scan", soFar, {});
      };
      const runPoint = out === undefined ? undefined : pointsIn(out, planned);
      return {
        run: () =>
          withStatusLine((onStatus) => runScan(platform, planned, { signal, cores, onStatus, onChange, runPoint })),
        soFar: () => (latest !== planned && latest.results.length > 0 ? latest : undefined),
        async present(done): Promise<void> {
          const labelOf = ({ config }: Result): string => pointLabel(done.vary, Number(config[done.vary.name]));
          print(args, done, describeScan(done) + describeUnkeptStructure(out, done.results, labelOf));
          warn(done.warnings);
          if (out === undefined) return;
          await writeStudy(out, "scan", done, { tables: { scan: scanTable(done) }, charts: scanCharts(done) });
          if (signal.aborted || done === latest) note("The scan is unfinished. The same command goes on with it.");
        },
      };
    });
  },
};
