// Gathers the contents of a report on a study.
import { commandLine } from "../../config/command-line.js";
import { differingSettings, SCHEMA, type Config, type ParsedSettings } from "../../config/schema.js";
import { PER_ATOM, type Headline, type KeyNumber } from "../../plots/headline.js";
import { optimizationCharts, optimizationTable } from "../../plots/optimization-charts.js";
import { OBSERVABLE_CHARTS, runCharts } from "../../plots/run-charts.js";
import type { Result } from "../../run/result/result.js";
import { describeEstimate, describeSystem } from "../../run/result/text.js";
import { flagName } from "../../settings/setting.js";
import { comparisonCharts, comparisonTable, type Comparison } from "../../studies/comparison.js";
import type { Melting } from "../../studies/crystal/melting.js";
import { viewOfMelting, viewOfVacancy, type StudyView } from "../../studies/crystal/presentation.js";
import type { VacancyStudy } from "../../studies/crystal/vacancy.js";
import { techniqueLabel } from "../../studies/gain.js";
import { freeScalars, optimizationArguments, type Optimization } from "../../studies/optimize/optimization.js";
import type { PlannedOutcome } from "../../studies/planned.js";
import { toDataTable } from "../../studies/results-table.js";
import { scanCharts } from "../../studies/scan/charts.js";
import { pointLabel, type Scan } from "../../studies/scan/plan.js";
import { describeFit, describeScan, scanArguments, scanTable, unitOf } from "../../studies/scan/presentation.js";
import { formatEstimate } from "../../support/format.js";
import { upgradeScan } from "../formats/stored-scan.js";
import type { StoredStudy } from "../formats/study-file.js";
import type { NamedResult, ReportContents } from "./page.js";

/** A comparison's headline shows the gains of this many techniques. */
const GAINS_SHOWN = 3;

/** Builds a study's headline. A study is reliable only if all of its runs are. */
function studyHeadline(
  runs: NamedResult[],
  keyNumbers: KeyNumber[],
  warnings: string[],
  remarks: string[] = [],
): Headline {
  const unreliableCount = runs.filter(({ result }) => !result.reliable).length;
  if (runs.length > 0 && unreliableCount === 0)
    return {
      keyNumbers,
      reliability: "reliable",
      verdict: "Every run is reliable.",
      reasons: remarks,
      cautions: warnings,
    };
  const verdict =
    unreliableCount > 0 ? `Not reliable: ${unreliableCount} of ${runs.length} runs.` : "No run has a result yet.";
  return { keyNumbers, reliability: "unreliable", verdict, reasons: [...warnings, ...remarks], cautions: [] };
}

/** Returns the settings that have the same value in all runs. */
function sharedSettings(runs: NamedResult[]): Partial<Config> {
  const configs = runs.map(({ result }) => result.config);
  const differing: string[] = configs.flatMap((other) => differingSettings(configs[0], other));
  return Object.fromEntries(Object.entries(configs.at(0) ?? {}).filter(([name]) => !differing.includes(name)));
}

/**
 * Builds the parts that are alike for all studies. `words` repeat the study, and it `isComplete` if it lacks no run.
 */
function commonContents(
  runs: NamedResult[],
  words: string[],
  isComplete: boolean,
): Pick<ReportContents, "runs" | "settings" | "command" | "reproducibility"> {
  const isRepeatable =
    isComplete &&
    ["--sweeps", "--walkers", "--seed"].every((flag) => words.some((word) => word.split("=")[0] === flag)) &&
    !["--seconds", "--cpu-seconds", "--target-error"].some((flag) => words.includes(flag)) &&
    runs.every(({ result }) => result.sweeps >= (result.config.sweeps ?? Infinity));
  const reproducibility = isRepeatable
    ? "This gives the same energies, digit for digit, on any machine. Times and efficiencies are the machine's own."
    : "This gives the same results within their errors, but not the same digits. For those, a study has to run to its end with --seed, --walkers and --sweeps, and no other stopping rule.";
  return { runs, settings: sharedSettings(runs), command: commandLine(words), reproducibility };
}

function contentsOfComparison(comparison: Comparison): ReportContents {
  const { results, gains, warnings } = comparison;
  const runs = results.map((result) => ({ name: techniqueLabel(result.config.technique), result }));
  const keyNumbers = gains
    .toSorted((first, second) => second.mean - first.mean)
    .slice(0, GAINS_SHOWN)
    .map((gain) => ({
      name: `Gain of ${techniqueLabel(gain.technique)}`,
      value: formatEstimate(gain),
      remark: `times naive's efficiency: ${gain.verdict}`,
    }));
  return {
    kind: "Comparison",
    title: describeSystem(results[0].config),
    headline: studyHeadline(runs, keyNumbers, warnings),
    study: { table: comparisonTable(comparison), charts: Object.values(comparisonCharts(comparison)) },
    ...commonContents(runs, comparison.arguments, true),
  };
}

/** Returns what a scan's fit has found: the bulk energy, the susceptibility, or the position and the energy of the minimum. */
function scanKeyNumbers(scan: Scan): KeyNumber[] {
  const { vary, minimum, equationOfState, bulk, susceptibility } = scan;
  if (bulk) return [{ name: "Bulk energy", value: formatEstimate(bulk.energy), remark: PER_ATOM }];
  if (susceptibility)
    return [{ name: "Spin susceptibility", value: formatEstimate(susceptibility), remark: "times the free gas's" }];
  if (!minimum) return [];
  const binding = equationOfState?.bindingEnergy;
  return [
    {
      name: equationOfState ? "Equilibrium density" : `Best ${flagName(vary.name)}`,
      value: formatEstimate(minimum.at),
      remark: unitOf(scan, vary.name),
    },
    {
      name: binding ? "Binding energy" : "Energy there",
      value: formatEstimate(binding ?? minimum.energy),
      remark: PER_ATOM,
    },
  ];
}

function contentsOfScan(scan: Scan): ReportContents {
  const { vary, results } = scan;
  const scannedValue = ({ config }: Result): number => Number((config as ParsedSettings)[vary.name]);
  const runs = results.map((result) => ({ name: pointLabel(vary, scannedValue(result)), result }));
  // A scan's text opens with the system, and the text of its fit with the fit's quality.
  const system = results.length > 0 && describeScan(scan).split(/[;\n]/)[0];
  const fitQuality = describeFit(scan)
    .slice(0, 1)
    .map((line) => `${line}.`);
  return {
    kind: "Scan",
    title: [system, `energy against ${flagName(vary.name)}`].filter(Boolean).join(": "),
    headline: studyHeadline(runs, scanKeyNumbers(scan), scan.warnings, fitQuality),
    study: { table: scanTable(scan), charts: Object.values(scanCharts(scan)) },
    ...commonContents(runs, scanArguments(scan), results.length === vary.values.length),
  };
}

/** Returns the best energy, and the best value of each free parameter that is a single number. */
function optimizationKeyNumbers(optimization: Optimization): KeyNumber[] {
  const { start, best, parameters, change } = optimization;
  const bestValues = freeScalars(optimization).map((name) => ({
    name: [name, SCHEMA[name].unit].filter(Boolean).join(", in "),
    value: String(parameters[name]),
    remark: start ? `from ${String(start.config[name])}` : "",
  }));
  if (!best) return bestValues;
  const bestEnergy = {
    name: "Energy at the best point",
    value: describeEstimate(best, best.energy),
    remark: change ? `${PER_ATOM}; ${formatEstimate(change)} from the start` : PER_ATOM,
  };
  return [bestEnergy, ...bestValues];
}

function contentsOfOptimization(optimization: Optimization): ReportContents {
  const { start, best, converged, warnings } = optimization;
  const runs = Object.entries({ start, best }).flatMap(([name, result]) => (result ? [{ name, result }] : []));
  const latest = best ?? start;
  const remarks = converged ? ["The search has converged."] : [];
  return {
    kind: "Optimisation",
    title: latest ? describeSystem(latest.config) : "An unfinished search",
    headline: studyHeadline(runs, optimizationKeyNumbers(optimization), warnings, remarks),
    study: {
      // Columns for the coefficients of splines would make the table far too wide for a page.
      table: optimizationTable({ ...optimization, free: freeScalars(optimization) }),
      charts: [...Object.values(optimizationCharts(optimization)), ...runCharts(OBSERVABLE_CHARTS, best)],
    },
    ...commonContents(runs, optimizationArguments(optimization), runs.length === 2),
  };
}

/** Such a study has a verdict of its own: it may be reliable without one of its runs, or unreliable with all of them. */
function contentsOfPlanned(
  { title, answers, remarks, runs, table, charts }: StudyView,
  outcome: PlannedOutcome,
): ReportContents {
  const { reliable, warnings } = outcome;
  const keyNumbers = answers.map(([name, value, remark]) => ({
    name: name[0].toUpperCase() + name.slice(1),
    value,
    remark,
  }));
  return {
    kind: "Study",
    title,
    headline: reliable
      ? { keyNumbers, reliability: "reliable", verdict: "Reliable.", reasons: remarks, cautions: warnings }
      : {
          keyNumbers,
          reliability: "unreliable",
          verdict: "Not reliable.",
          reasons: [...warnings, ...remarks],
          cautions: [],
        },
    study: { table: toDataTable(table), charts: Object.values(charts) },
    ...commonContents(runs, outcome.arguments, runs.length > 0),
  };
}

export function contentsOfStudy(study: StoredStudy): ReportContents {
  if (study.kind === "vacancy")
    return contentsOfPlanned(viewOfVacancy(study as StoredStudy & VacancyStudy), study as StoredStudy & VacancyStudy);
  if (study.kind === "melting")
    return contentsOfPlanned(viewOfMelting(study as StoredStudy & Melting), study as StoredStudy & Melting);
  if (study.kind === "compare") return contentsOfComparison(study as StoredStudy & Comparison);
  if (study.kind === "scan") return contentsOfScan(upgradeScan(study as StoredStudy & Scan));
  return contentsOfOptimization(study as StoredStudy & Optimization);
}
