// Formats the outcome of an optimisation for the terminal.
import { calculationOf } from "../config/calculation.js";
import { hasSignProblem } from "../methods/method.js";
import type { Result } from "../run/result/result.js";
import { describeEstimate, describeSystem } from "../run/result/text.js";
import { flagName } from "../settings/setting.js";
import type { Optimization } from "../studies/optimize/optimization.js";
import { formatEstimate, formatNumber, formatTable } from "../support/format.js";
import { entriesOf } from "../wavefunctions/factors/factor.js";
import { PARAMETERS, type ParameterName } from "../wavefunctions/factors/list.js";

/** Formats a parameter's value, as in "2.76" or "0.3,0.1". A spline is summed up, as in "12 coefficients". */
function describeValue(name: ParameterName, value: number | number[] | undefined): string {
  const count = entriesOf(value).length;
  if (count === 0) return "none";
  if (name === "weights") return `${count} numbers`;
  return PARAMETERS[name].spline ? `${count} coefficient${count === 1 ? "" : "s"}` : String(value);
}

/** Sets the starting point and the best point side by side, and says what the search gained. */
export function describeOptimization(optimization: Optimization): string {
  const { settings, parameters, free, iterations, start, best, change, converged } = optimization;
  const config = (best ?? start)?.config;
  const signCost = iterations.at(-1)?.signCost;
  const startParameters = start?.config ?? iterations.at(0)?.parameters ?? parameters;
  const resultRow = (name: string, describe: (result: Result) => string | undefined, unit: string = ""): string[] => [
    name,
    ...[start, best].map((result) => (result && describe(result)) ?? "–"),
    unit,
  ];
  const rows = [
    ["", "start", "best"],
    ...free.map((name) => [
      flagName(name),
      describeValue(name, startParameters[name]),
      describeValue(name, parameters[name]),
    ]),
    resultRow("energy", (result) => describeEstimate(result, result.energy), "K per atom"),
    ...(config && hasSignProblem(calculationOf(config)) ? [resultRow("sign", ({ sign }) => formatEstimate(sign))] : []),
    ...(best?.order ? [resultRow("order", (result) => result.order && describeEstimate(result, result.order))] : []),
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
