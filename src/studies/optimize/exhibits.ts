// An optimisation as text, a table and charts.
import { settingWords } from "../../config/command-line.js";
import { resolveConfig } from "../../config/resolve.js";
import { flagName, SETTINGS, type ParsedSettings } from "../../config/schema.js";
import { entriesOf } from "../../model/factors/factor.js";
import { hasSplines, PARAMETERS, type ParameterName } from "../../model/factors/list.js";
import { hasSignProblem } from "../../physics/helium.js";
import { describeEstimate, describeSystem } from "../../run/result/text.js";
import type { Result } from "../../run/result/result.js";
import type { Chart } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";
import { formatEstimate, formatNumber, formatTable } from "../../support/format.js";
import { energyOf } from "../gain.js";
import { seriesFrom, sheetTable } from "../sheet.js";
import { functionCharts } from "./function-charts.js";
import type { Goal } from "./objective.js";
import type { Optimization } from "./optimize.js";
import { flattened, labelsOf } from "../../optimizer/parameters.js";

/** The system and its best parameters, for `run`: without the seed and the stopping rules of the optimisation. */
export function bestSettings({ settings, parameters }: Optimization): ParsedSettings {
  const given: ParsedSettings = { ...settings, ...parameters };
  const kept = SETTINGS.filter(
    ([name, { group }]) => group !== "Run" && name !== "correlations" && given[name] !== undefined,
  );
  return Object.fromEntries(kept.map(([name]) => [name, given[name]]));
}

export function goalWords({ free, signCost }: Goal): string[] {
  return ["--free", free.map(flagName).join(","), ...(signCost === undefined ? [] : ["--sign-cost", String(signCost)])];
}

/** "2.76", "0.3,0.1", or "12 coefficients" for a spline. */
function describeValue(name: ParameterName, value: number | number[] | undefined): string {
  const count = entriesOf(value).length;
  if (count === 0) return "none";
  return PARAMETERS[name].spline ? `${count} coefficient${count === 1 ? "" : "s"}` : String(value);
}

/** The words after "shadow-vmc" that repeat it. */
export function optimizationArguments(optimization: Optimization): string[] {
  return ["optimize", ...settingWords(optimization.settings), ...goalWords(optimization)];
}

/** The free parameters that are one number each. */
export function freeNumbers({ free, parameters }: Optimization): ParameterName[] {
  return free.filter((name) => typeof parameters[name] === "number");
}

/** A row for each iteration. */
export function optimizationTable({ iterations, free, parameters: best }: Optimization): DataTable {
  const labels = labelsOf(best, free);
  return sheetTable([
    { name: "iteration", cells: iterations.map((_, index) => index + 1) },
    ...labels.map((name, p) => ({
      name,
      cells: iterations.map(({ parameters }) => flattened<number>(parameters, free)[p]),
    })),
    { name: "energy (K)", estimates: iterations.map(({ energy, frozen }) => (frozen ? undefined : energy)) },
    { name: "sign", estimates: iterations.map(({ sign }) => sign) },
    ...labels.map((name, p) => ({
      name: `dE/d${name}`,
      estimates: iterations.map(({ gradient, frozen }) => (frozen ? undefined : flattened(gradient, free)[p])),
    })),
    { name: "sweeps", cells: iterations.map(({ sweeps }) => sweeps) },
  ]);
}

/** By their files' names. */
export function optimizationCharts(optimization: Optimization): Record<string, Chart> {
  const { iterations, settings, parameters, start, best } = optimization;
  const free = freeNumbers(optimization);
  if (iterations.length === 0) return {};
  const numbers = iterations.map((_, index) => index + 1);
  const energies = iterations.map(({ energy, frozen }) => (frozen ? undefined : energy));
  const x = { label: "Iteration" };
  return {
    energy: {
      title: "Energy along the search",
      x,
      y: { label: "Energy (K per atom)" },
      series: [
        seriesFrom("iterations", numbers, energies),
        ...(energyOf(best)
          ? [seriesFrom("best point, in a fresh run", [1, numbers.length], [best?.energy, best?.energy], "dashed")]
          : []),
      ],
    },
    ...(free.length > 0 && {
      parameters: {
        title: "Parameters along the search",
        x,
        y: { label: "Parameter over its best value" },
        series: flattened<number>(parameters, free).map((value, p) => ({
          name: `${labelsOf(parameters, free)[p]}: ${value}`,
          style: "line",
          points: iterations.map((one, index) => ({
            x: index + 1,
            y: flattened<number>(one.parameters, free)[p] / value,
          })),
        })),
      },
    }),
    ...(hasSplines(parameters) && functionCharts(resolveConfig({ ...settings, ...parameters }, 1), start?.config)),
  };
}

export function describeOptimization({
  settings,
  parameters,
  free,
  iterations,
  start,
  best,
  change,
  converged,
}: Optimization): string {
  const config = (best ?? start)?.config;
  const signCost = iterations.at(-1)?.signCost;
  const row = (name: string, show: (result: Result) => string | undefined, unit: string = ""): string[] => [
    name,
    ...[start, best].map((result) => (result && show(result)) ?? "–"),
    unit,
  ];
  const rows = [
    ["", "start", "best"],
    ...free.map((name) => [
      flagName(name),
      describeValue(name, (start?.config ?? iterations.at(0)?.parameters ?? parameters)[name]),
      describeValue(name, parameters[name]),
    ]),
    row("energy", (result) => describeEstimate(result, result.energy), "K per atom"),
    ...(config && hasSignProblem(config) ? [row("sign", ({ sign }) => formatEstimate(sign))] : []),
    ...(best?.order ? [row("order", (result) => result.order && describeEstimate(result, result.order))] : []),
  ];
  return [
    `${config ? `${describeSystem(config)}; ` : ""}${iterations.length} iteration${iterations.length === 1 ? "" : "s"}, seed ${String(settings.seed)}`,
    "",
    formatTable(rows).replace(/^/gm, "  "),
    ...(change ? ["", `The energy changed by ${formatEstimate(change)} K, between two independent runs.`] : []),
    ...(signCost ? [`The search counted ${formatNumber(signCost)} K for each factor e in the sign.`] : []),
    ...(converged ? ["The search has converged."] : []),
  ].join("\n");
}
