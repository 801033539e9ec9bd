// The tables of a report.
import { flagName, SETTINGS, type Config, type ParsedSettings } from "../../config/schema.js";
import { referencesOf } from "../../run/result/references.js";
import type { Result } from "../../run/result/result.js";
import { describeQuoted } from "../../studies/sheet.js";
import type { Cell, DataTable } from "../../support/csv.js";
import { formatDuration, formatNumber, formatPercent } from "../../support/format.js";
import { markup, type Markup } from "./html.js";

/** A short number is a setting or a count, and is shown whole. */
function describeCell(cell: Cell): string {
  return typeof cell === "number" && String(cell).length > 10 ? formatNumber(cell) : String(cell ?? "–");
}

function row([name, ...cells]: readonly string[]): Markup {
  return markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
}

/** A study's table, with each column of errors folded into its values' column. */
export function studyTable({ header, rows }: DataTable): Markup {
  const hasErrors = (column: number): boolean => header[column + 1] === `error of ${header[column]}`;
  const columns = [...header.keys()].filter((column) => column === 0 || !hasErrors(column - 1));
  const cellAt = (cells: Cell[], column: number): string => {
    const mean = cells[column];
    return hasErrors(column) && typeof mean === "number"
      ? describeQuoted({ mean, error: Number(cells[column + 1]) })
      : describeCell(mean);
  };
  const head = columns.map((column) => markup`<th scope="col">${header[column]}</th>`);
  const body = rows.map((cells) => row(columns.map((column) => cellAt(cells, column))));
  return markup`<div class="card scrolls"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function samplingTable(result: Result): Markup {
  const { diagnostics, accepted, efficiency, efficiencyError, variance } = result;
  const measured = result.reliable && result.energy.error > 1e-9;
  const rows = [
    ["Autocorrelation time", `${formatNumber(diagnostics.autocorrelationSweeps)} sweeps`],
    ["Split R̂", diagnostics.rHat?.toFixed(3) ?? "–"],
    ["Variance of the local energy, over N", variance ? `${describeQuoted(variance)} K²` : "–"],
    ["Tail correction", `${formatNumber(result.tail)} K`],
    ["Block length taken", `${formatNumber(diagnostics.blockLength)} samples`],
    ["Error of the error", `${formatNumber(diagnostics.errorOfError)} K`],
    ["Efficiency", measured ? `${describeQuoted({ mean: efficiency, error: efficiencyError })} K⁻² s⁻¹` : "–"],
    ...Object.entries(accepted).map(([kind, share]: [string, number]) => [
      `Accepted moves: ${kind}`,
      formatPercent(share),
    ]),
    ["Tuning and warm-up", `${formatDuration(result.warmupSeconds)} of CPU time`],
  ];
  return markup`<div class="card"><h3>Sampling</h3><table><tbody>${rows.map(row)}</tbody></table></div>`;
}

/** One card with the papers behind all runs, if there are any runs. */
export function referenceCards(runs: readonly [name: string, result: Result][]): Markup[] {
  const papers = new Map(
    runs.flatMap(([, { config }]) => referencesOf(config)).map((one) => [one.citation, one.subject]),
  );
  const lines = [...papers].map(
    ([citation, subject]) => markup`<p>${citation} <span class="muted">${subject}</span></p>`,
  );
  return lines.length > 0 ? [markup`<div class="card">${lines}</div>`] : [];
}

/** A table for each of the schema's groups. */
export function settingsTables(config: Partial<Config>): Markup[] {
  const values: ParsedSettings = config;
  const given = SETTINGS.filter(([name]) => values[name] !== undefined);
  return [...new Set(given.map(([, { group }]) => group))].map((title) => {
    const rows = given
      .filter(([, { group }]) => group === title)
      .map(([name, { unit }]) => row([flagName(name), `${[values[name]].flat().join(", ")}${unit ? ` ${unit}` : ""}`]));
    return markup`<div class="card"><h3>${title}</h3><table><tbody>${rows}</tbody></table></div>`;
  });
}
