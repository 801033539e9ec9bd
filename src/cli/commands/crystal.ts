// Defines the commands `vacancy` and `melting`.
import type { Options } from "yargs";
import { helpWithStudy, prepareSavedStudy } from "../../io/studies/planned.js";
import { meltingStudy, REFUSED_SETTINGS } from "../../studies/crystal/melting.js";
import { describeStudy, viewOfMelting, viewOfVacancy, type StudyView } from "../../studies/crystal/presentation.js";
import { vacancyStudy } from "../../studies/crystal/vacancy.js";
import type { PlannedOutcome, StudyDefinition } from "../../studies/planned.js";
import type { Arguments, Command } from "../command.js";
import { CPU_SECONDS_FLAG, settingFlags, SETTINGS_FILE, settingsFrom } from "../setting-flags.js";
import { runAndPrintStudy, runOnRanks } from "../study.js";
import { note, print, warn } from "../terminal.js";

const SETTING_FLAGS = settingFlags();

/** Returns a run's flags, with the help of some replaced. */
function studyFlags(
  changes: Record<string, Options>,
  isWanted: (flag: string) => boolean = () => true,
): Record<string, Options> {
  const all: Record<string, Options> = {
    isotope: { defaultDescription: "he3; he4 with --wavefunction jastrow or swf" },
    start: {
      describe: "The lattice (hcp, fcc, bcc, triangular)",
      defaultDescription: "hcp for he4, bcc for he3; triangular in a plane",
    },
    correlations: { defaultDescription: "optimized, unless --b, --c1, --c2 or --C is given" },
    sweeps: { describe: "Stop each run after this many production sweeps" },
    seconds: { describe: "Wall time for the whole study, in s", defaultDescription: "none" },
    walkers: { defaultDescription: "one per thread, at least 2" },
    out: { describe: "Keep the runs, a CSV table and SVG plots in this folder; the same command goes on with it" },
    ...changes,
  };
  const flags = Object.entries(SETTING_FLAGS).map(([name, flag]): [string, Options] => [
    name,
    { ...flag, ...all[name], hidden: !isWanted(name) },
  ]);
  return { ...Object.fromEntries(flags), ...CPU_SECONDS_FLAG };
}

const SITES: Options = { defaultDescription: "180 for hcp, 108 for fcc, 128 for bcc, 56 for triangular" };
const DEFAULT_LIMIT = "without another stopping rule, and then for at most 1,000 CPU seconds";

async function executeStudy<Outcome extends PlannedOutcome>(
  definition: StudyDefinition<Outcome>,
  viewOf: (outcome: Outcome) => StudyView,
  args: Arguments,
  signal: AbortSignal,
): Promise<void> {
  const request = { settings: settingsFrom(args), cpuSeconds: args["cpu-seconds"] };
  const { out } = request.settings;
  await runOnRanks(out, signal, {
    async lead(platform, world) {
      const study = await prepareSavedStudy(definition, viewOf, request, platform, world);
      await runAndPrintStudy(study, signal, (outcome, isComplete) => {
        print(args, outcome, describeStudy(viewOf(outcome), outcome));
        warn(outcome.warnings);
        if (out !== undefined && !isComplete) note("The study is unfinished. The same command goes on with it.");
      });
    },
    help: (platform, world, options) => helpWithStudy(definition, request, platform, world, options),
  });
}

export const vacancy: Command = {
  usage: "vacancy [file]",
  summary: "Find the energy that a vacancy costs in a crystal",
  positionals: SETTINGS_FILE,
  flags: studyFlags({
    atoms: { ...SITES, describe: "The crystal's sites" },
    vacancies: { describe: "The empty sites of the second run. The energy is given for each", defaultDescription: "1" },
    density: {
      describe: "The atoms' density in both runs, in Å⁻³",
      defaultDescription: "0.029 for he4, 0.025 for he3; 0.075 in a plane",
    },
    "target-error": {
      describe: "Stop at this error of the formation energy, in K",
      defaultDescription: `0.5 ${DEFAULT_LIMIT}`,
    },
  }),
  examples: [
    ["vacancy --isotope he4 --out vacancy", "With shadows, in hcp helium-4 near melting"],
    ["vacancy --isotope he4 --method pigs --seconds 600", "The same, exactly"],
    ["vacancy --isotope he3 --atoms 54", "With the fermionic shadow wave function, in bcc helium-3"],
  ],
  execute: (args, signal) => executeStudy(vacancyStudy, viewOfVacancy, args, signal),
};

export const melting: Command = {
  usage: "melting [file]",
  summary: "Find the densities and the pressure at which liquid and crystal coexist",
  positionals: SETTINGS_FILE,
  flags: studyFlags(
    {
      atoms: { ...SITES, describe: "The atoms of each phase's box" },
      method: {
        defaultDescription: "pigs, and for liquid helium-3 the network under vmc; vmc if --wavefunction is given",
      },
      "target-error": {
        describe: "Stop at about this error of the pressure, in bar, or in mN/m in a plane",
        defaultDescription: `0.3, or 0.01 in a plane, ${DEFAULT_LIMIT}`,
      },
    },
    (flag) => !(flag in REFUSED_SETTINGS),
  ),
  examples: [
    ["melting --isotope he4 --out melting", "Helium-4, exactly"],
    ["melting --isotope he4 --dimensions 2", "The same in a plane"],
    ["melting --wavefunction swf", "What the shadow wave function gives"],
  ],
  execute: (args, signal) => executeStudy(meltingStudy, viewOfMelting, args, signal),
};
