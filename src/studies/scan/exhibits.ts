// A scan as text, a table and charts.
import { settingWords } from "../../config/command-line.js";
import { flagName, SCHEMA, type Config, type SettingName } from "../../config/schema.js";
import { PARAMETERS } from "../../model/factors/list.js";
import { densityUnit } from "../../physics/box.js";
import { hasSignProblem, ISOTOPES } from "../../physics/helium.js";
import { isRealHelium, knownEnergies } from "../../physics/known-energies.js";
import type { Result } from "../../run/result/result.js";
import { describeSystem } from "../../run/result/text.js";
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import type { Chart, ChartSeries } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";
import { formatEstimate, formatTable } from "../../support/format.js";
import { goalWords } from "../optimize/objective.js";
import { describeSheet, seriesFrom, sheetTable, type Sheet } from "../sheet.js";
import { structureCharts } from "../structure-charts.js";
import { shellEffect, type Bulk } from "./bulk.js";
import { pressureAt, PRESSURES } from "./fit.js";
import { describeQuality, isPoor, valueAt } from "./least-squares.js";
import type { Scan } from "./plan.js";
import { evaluate, type Polynomial } from "./polynomial.js";

const CURVE_POINTS = 61;
/** Where the description of a system has these settings. */
const VARIED: Partial<Record<SettingName, RegExp>> = {
  density: /, [^,]+Å⁻[²³]/,
  atoms: /^\d+ |, box [^,]+/g,
  spinUp: /, \d+ spins up/,
  mass: /, mass [^,]+/,
};

/** What a plot calls the settings whose flags are no words for them. */
const QUANTITIES: Partial<Record<SettingName, string>> = {
  atoms: "number of atoms",
  spinUp: "atoms with spin up",
  b: "core radius b",
  exponent: "power of the pseudopotential",
  c1: "shadows' strength c1",
  c2: "shadows' scale c2",
  C: "spring stiffness C",
};

function dimensionsOf({ results }: Scan): number {
  return results.at(0)?.config.dimensions ?? 3;
}

export function unitOf(scan: Scan, name: SettingName): string {
  return name === "density" ? densityUnit({ dimensions: dimensionsOf(scan) }) : (SCHEMA[name].unit ?? "");
}

/** "density (Å⁻³)" */
function titleOf(scan: Scan, name: SettingName, words: string = flagName(name)): string {
  const unit = unitOf(scan, name);
  return `${words}${unit && ` (${unit})`}`;
}

function settingOf({ results }: Scan, name: keyof Config): number[] {
  return results.map(({ config }) => Number(config[name]));
}

/** An estimate at each point whose sign is resolved. */
function measured({ results }: Scan, pick: (result: Result) => Estimate | undefined): (Estimate | undefined)[] {
  return results.map((result) => (result.diagnostics.signResolved ? pick(result) : undefined));
}

/** The words after "shadow-vmc" that repeat it. */
export function scanArguments({ settings, vary, free, signCost }: Scan): string[] {
  const search = free ? ["--optimize", ...goalWords({ free, signCost })] : [];
  return ["scan", ...settingWords(settings), "--vary", `${flagName(vary.name)}=${vary.values.join(",")}`, ...search];
}

/** `show` turns a setting's value into its cell. */
function scanSheet(scan: Scan, show: (value: number) => string | number): Sheet {
  const { vary, results, equationOfState } = scan;
  const free = (scan.free ?? []).filter((name) => !PARAMETERS[name].isArray);
  const pressureOf = ({ config }: Result): Estimate | undefined =>
    equationOfState?.pressure.find(({ density }) => density === config.density);
  return [
    ...[vary.name, ...free].map((name) => ({ name: titleOf(scan, name), cells: settingOf(scan, name).map(show) })),
    ...(["energy", "kinetic", "potential"] as const).map((name) => ({
      name: `${name} (K)`,
      estimates: measured(scan, (result) => result[name]),
    })),
    ...(results.some(({ config }) => hasSignProblem(config))
      ? [{ name: "sign", estimates: results.map(({ sign }) => sign) }]
      : []),
    ...(results.some(({ order }) => order) ? [{ name: "order", estimates: measured(scan, ({ order }) => order) }] : []),
    ...(equationOfState
      ? [{ name: `pressure (${PRESSURES[dimensionsOf(scan)].unit})`, estimates: results.map(pressureOf) }]
      : []),
    { name: "reliable", cells: results.map(({ reliable }) => (reliable ? "yes" : "no")) },
  ];
}

export function scanTable(scan: Scan): DataTable {
  return sheetTable(scanSheet(scan, Number));
}

function describeBulk(bulk: Bulk): string[] {
  const { energy, slope, shellFactor, reliable } = bulk;
  const rows = [
    ["bulk energy", `${formatEstimate(energy)} K per atom${reliable ? "" : ", NOT RELIABLE: see the warning"}`],
    ["a", `${formatEstimate(slope)} K`],
    ...(shellFactor ? [["b", formatEstimate(shellFactor)]] : []),
  ];
  const form = `E∞ + a/N${shellFactor ? " + b (T_N − T∞), with the free gas's T" : ""}`;
  return [`Fit of ${form}: ${describeQuality(bulk)}`, formatTable(rows).replace(/^/gm, "  ")];
}

/** What the fit says, in a few lines. None without a fit. */
export function describeFit(scan: Scan): string[] {
  const { vary, fit, minimum, equationOfState, bulk } = scan;
  if (!fit) return bulk ? describeBulk(bulk) : [];
  const heading = `${fit.coefficients.length > 3 ? "Cubic" : "Parabolic"} fit: ${describeQuality(fit)}`;
  if (isPoor(fit)) return [`${heading}; too poor to use`];
  if (!minimum) return [`${heading}; no clear minimum among these points`];
  const at = `${formatEstimate(minimum.at)} ${unitOf(scan, vary.name)}`;
  const rows = [
    [equationOfState ? "equilibrium density" : `lowest at ${vary.name}`, at],
    [
      equationOfState ? "binding energy" : "energy there",
      `${formatEstimate(equationOfState?.bindingEnergy ?? minimum.energy)} K per atom`,
    ],
  ];
  return [heading, formatTable(rows).replace(/^/gm, "  ")];
}

export function describeScan(scan: Scan): string {
  const { vary, settings, results } = scan;
  // The varied setting has no one value.
  const system = describeSystem(results[0].config).replace(VARIED[vary.name] ?? /^/, "");
  const heading = `${system}${settings.seed === undefined ? "" : `; seed ${settings.seed}`}`;
  return [heading, describeSheet(scanSheet(scan, String)), describeFit(scan).join("\n")].join("\n\n").trimEnd();
}

function curveOf(name: string, { centre, halfWidth }: Polynomial, at: (x: number) => Estimate): ChartSeries {
  const places = range(CURVE_POINTS, (index) => centre + halfWidth * ((2 * index) / (CURVE_POINTS - 1) - 1));
  return seriesFrom(name, places, places.map(at), "line");
}

/** The real liquid at zero pressure, as a point in its equation of state; or as a line, what is known at every point. */
function referencesIn(scan: Scan): ChartSeries[] {
  const { vary, results } = scan;
  const config = results.at(0)?.config;
  if (!config || !isRealHelium(config)) return [];
  const { density, energy } = ISOTOPES[config.isotope].measured;
  const ends = [Math.min(...vary.values), Math.max(...vary.values)];
  if (vary.name === "density")
    return ends[0] <= density && density <= ends[1] ? [seriesFrom("experiment", [density], [{ mean: energy }])] : [];
  const [first, ...others] = results.map((result) => knownEnergies(result.config));
  return first
    .filter(([, value]) => others.every((known) => known.some(([, { mean }]) => mean === value.mean)))
    .map(([name, value]) => seriesFrom(name, ends, [value, value], "dashed"));
}

/** Against 1/N, where the fit is a straight line. */
function bulkChart({ results }: Scan, bulk: Bulk): Chart {
  const fitted = results.filter(({ config }) => bulk.atoms.includes(config.atoms));
  const places = fitted.map(({ config }) => 1 / config.atoms);
  const levelled = fitted.map(({ config, energy: { mean, error } }) => ({
    mean: mean - (bulk.shellFactor?.mean ?? 0) * (shellEffect(config) ?? 0),
    error,
  }));
  const line = range(CURVE_POINTS, (index) => index / (CURVE_POINTS - 1) / bulk.atoms[0]);
  return {
    title: "The way to the bulk",
    x: { label: "1/N" },
    y: { label: "Energy (K per atom)" },
    series: [
      seriesFrom(
        "runs",
        places,
        fitted.map(({ energy }) => energy),
      ),
      ...(bulk.shellFactor ? [seriesFrom("less the shell effect", places, levelled)] : []),
      seriesFrom(
        "fit",
        line,
        line.map((x) => valueAt(bulk, [1, x])),
        "line",
      ),
      seriesFrom("bulk", [0], [bulk.energy]),
    ],
  };
}

/** By their files' names. A chart with nothing to show is left out. */
export function scanCharts(scan: Scan): Record<string, Chart> {
  const { vary, results, fit, equationOfState } = scan;
  const places = settingOf(scan, vary.name);
  const quantity = QUANTITIES[vary.name] ?? flagName(vary.name).replaceAll("-", " ");
  const valueOf = ({ config }: Result): number => Number(config[vary.name]);
  const chart = (subject: string, label: string, series: ChartSeries[]): Chart => ({
    title: `${subject} against ${quantity}`,
    x: { label: titleOf(scan, vary.name, quantity[0].toUpperCase() + quantity.slice(1)) },
    y: { label },
    series: series.filter(({ points }) => points.length > 0),
  });
  const energies = (reliable: boolean): (Estimate | undefined)[] =>
    measured(scan, (result) => (result.reliable === reliable ? result.energy : undefined));
  const signs = results.map(({ config, sign }) => (hasSignProblem(config) ? sign : undefined));
  const charts = {
    energy: chart("Energy", "Energy (K per atom)", [
      seriesFrom("runs", places, energies(true)),
      seriesFrom("runs that are not reliable", places, energies(false)),
      ...(fit ? [curveOf("fit", fit, (x) => evaluate(fit, x))] : []),
      ...referencesIn(scan),
    ]),
    ...(scan.bulk && { bulk: bulkChart(scan, scan.bulk) }),
    pressure: chart(
      "Pressure",
      `Pressure (${PRESSURES[dimensionsOf(scan)].unit})`,
      fit && equationOfState ? [curveOf("from the fit", fit, (x) => pressureAt(fit, x, dimensionsOf(scan)))] : [],
    ),
    sign: chart("Average sign", "Average sign", [seriesFrom("runs", places, signs)]),
    order: chart("Crystalline order", "Order at the Bragg peaks", [
      seriesFrom(
        "runs",
        places,
        measured(scan, ({ order }) => order),
      ),
    ]),
    ...structureCharts(
      results.toSorted((first, second) => valueOf(first) - valueOf(second)),
      (result) => `${quantity} ${valueOf(result)} ${unitOf(scan, vary.name)}`.trim(),
      true,
    ),
  };
  return Object.fromEntries(
    Object.entries(charts).filter(([name, { series }]) => series.length > 0 || name === "energy"),
  );
}
