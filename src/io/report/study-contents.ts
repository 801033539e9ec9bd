// What a report says of a study.
import { commandLine } from "../../config/command-line.js";
import { differingSettings } from "../../config/differences.js";
import { flagName, SCHEMA, type Config, type ParsedSettings } from "../../config/schema.js";
import type { Figure, Headline } from "../../plots/headline.js";
import { optimizationCharts, optimizationTable } from "../../plots/optimization-charts.js";
import { OBSERVABLE_CHARTS, runCharts } from "../../plots/run-charts.js";
import type { Result } from "../../run/result/result.js";
import { describeEstimate, describeSystem } from "../../run/result/text.js";
import { comparisonCharts, comparisonTable, type Comparison } from "../../studies/comparison.js";
import { techniqueLabel } from "../../studies/gain.js";
import { freeScalars, optimizationArguments, type Optimization } from "../../studies/optimize/optimization.js";
import {
  describeFit,
  describeScan,
  scanArguments,
  scanCharts,
  scanTable,
  unitOf,
} from "../../studies/scan/exhibits.js";
import { pointLabel, type Scan } from "../../studies/scan/plan.js";
import { refitted } from "../../studies/scan/stored.js";
import { formatEstimate } from "../../support/format.js";
import type { StoredStudy } from "../studies/study-folder.js";
import type { Contents } from "./contents.js";

type Runs = Contents["runs"];

const PER_ATOM = "K per atom";

function headlineFor(runs: Runs, figures: Figure[], warnings: string[], remarks: string[] = []): Headline {
  const doubtful = runs.filter(([, { reliable }]) => !reliable).length;
  if (runs.length > 0 && doubtful === 0)
    return { figures, standing: "reliable", verdict: "Every run is reliable.", reasons: remarks, cautions: warnings };
  const verdict = doubtful > 0 ? `Not reliable: ${doubtful} of ${runs.length} runs.` : "No run has a result yet.";
  return { figures, standing: "unreliable", verdict, reasons: [...warnings, ...remarks], cautions: [] };
}

function sharedSettings(runs: Runs): Partial<Config> {
  const configs = runs.map(([, { config }]) => config);
  const differing: string[] = configs.flatMap((other) => differingSettings(configs[0], other));
  return Object.fromEntries(Object.entries(configs.at(0) ?? {}).filter(([name]) => !differing.includes(name)));
}

/** The parts that every study has. `complete`: no run is missing. */
function common(
  runs: Runs,
  words: string[],
  complete: boolean,
): Pick<Contents, "runs" | "settings" | "command" | "promise"> {
  const exact =
    complete &&
    ["--sweeps", "--walkers", "--seed"].every((flag) => words.some((word) => word.split("=")[0] === flag)) &&
    !["--seconds", "--cpu-seconds", "--target-error"].some((flag) => words.includes(flag)) &&
    runs.every(([, { sweeps, config }]) => sweeps >= (config.sweeps ?? Infinity));
  const promise = exact
    ? "This gives the same energies, digit for digit, on any machine. Times and efficiencies are the machine's own."
    : "This gives the same results within their errors, but not the same digits. For those, a study has to run to its end with --seed, --walkers and --sweeps, and no other stopping rule.";
  return { runs, settings: sharedSettings(runs), command: commandLine(words), promise };
}

function ofComparison(comparison: Comparison): Contents {
  const { results, gains, warnings } = comparison;
  const runs: Runs = results.map((result) => [techniqueLabel(result.config.technique), result]);
  const figures = gains
    .toSorted((one, other) => other.mean - one.mean)
    .slice(0, 3)
    .map((gain) => ({
      name: `Gain of ${techniqueLabel(gain.technique)}`,
      value: formatEstimate(gain),
      remark: `times naive's efficiency: ${gain.verdict}`,
    }));
  return {
    kind: "Comparison",
    title: describeSystem(results[0].config),
    headline: headlineFor(runs, figures, warnings),
    study: { table: comparisonTable(comparison), charts: Object.values(comparisonCharts(comparison)) },
    ...common(runs, comparison.arguments, true),
  };
}

function figuresOf(scan: Scan): Figure[] {
  const { vary, minimum, equationOfState, bulk } = scan;
  if (bulk) return [{ name: "Bulk energy", value: formatEstimate(bulk.energy), remark: PER_ATOM }];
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

function ofScan(scan: Scan): Contents {
  const { vary, results } = scan;
  const valueOf = ({ config }: Result): number => Number((config as ParsedSettings)[vary.name]);
  const runs: Runs = results.map((result) => [pointLabel(vary, valueOf(result)), result]);
  const system = results.length > 0 && describeScan(scan).split(/[;\n]/)[0];
  const quality = describeFit(scan)
    .slice(0, 1)
    .map((line) => `${line}.`);
  return {
    kind: "Scan",
    title: [system, `energy against ${flagName(vary.name)}`].filter(Boolean).join(": "),
    headline: headlineFor(runs, figuresOf(scan), scan.warnings, quality),
    study: { table: scanTable(scan), charts: Object.values(scanCharts(scan)) },
    ...common(runs, scanArguments(scan), results.length === vary.values.length),
  };
}

function ofOptimization(optimization: Optimization): Contents {
  const { start, best, parameters, change, converged, warnings } = optimization;
  const free = freeScalars(optimization);
  const runs = Object.entries({ start, best }).flatMap(([name, result]): Runs => (result ? [[name, result]] : []));
  const energy = best && {
    name: "Energy at the best point",
    value: describeEstimate(best, best.energy),
    remark: change ? `${PER_ATOM}; ${formatEstimate(change)} from the start` : PER_ATOM,
  };
  const structure = runCharts(OBSERVABLE_CHARTS, best);
  const found = free.map((name) => ({
    name: [name, SCHEMA[name].unit].filter(Boolean).join(", in "),
    value: String(parameters[name]),
    remark: start ? `from ${String(start.config[name])}` : "",
  }));
  return {
    kind: "Optimisation",
    title: runs.length > 0 ? describeSystem(runs[runs.length - 1][1].config) : "An unfinished search",
    headline: headlineFor(
      runs,
      [...(energy ? [energy] : []), ...found],
      warnings,
      converged ? ["The search has converged."] : [],
    ),
    study: {
      table: optimizationTable({ ...optimization, free }),
      charts: [...Object.values(optimizationCharts(optimization)), ...structure],
    },
    ...common(runs, optimizationArguments(optimization), runs.length === 2),
  };
}

export function contentsOfStudy(study: StoredStudy): Contents {
  if (study.kind === "compare") return ofComparison(study as StoredStudy & Comparison);
  return study.kind === "scan"
    ? ofScan(refitted(study as StoredStudy & Scan))
    : ofOptimization(study as StoredStudy & Optimization);
}
