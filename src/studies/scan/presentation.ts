// Shows a scan as text, as a table and as charts.
import { calculationOf, systemOf } from "../../config/calculation.js";
import { settingWords } from "../../config/command-line.js";
import { SCHEMA, type Config, type SettingName } from "../../config/schema.js";
import { hasSignProblem } from "../../methods/method.js";
import { knownEnergies } from "../../run/result/known-energies.js";
import type { Result } from "../../run/result/result.js";
import { describeSystem } from "../../run/result/text.js";
import { flagName } from "../../settings/setting.js";
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import type { Chart, ChartSeries } from "../../support/chart.js";
import type { DataTable } from "../../support/csv.js";
import { formatEstimate, formatTable } from "../../support/format.js";
import { densityUnit, PRESSURE_UNITS } from "../../system/geometry.js";
import { ISOTOPES } from "../../system/species.js";
import { isRealHelium, polarizationOf } from "../../system/system.js";
import { PARAMETERS } from "../../wavefunctions/factors/list.js";
import { goalWords } from "../optimize/objective.js";
import { formatResultsTable, seriesFrom, toDataTable, type ResultsTable } from "../results-table.js";
import { structureCharts } from "../structure-charts.js";
import { shellEffect, smallnessOf, smoothTerms, type Bulk } from "./bulk.js";
import { isFitted, pressureAt, type AtDensity } from "./fit.js";
import { describeQuality, isPoorFit, valueAt } from "./least-squares.js";
import type { Scan } from "./plan.js";
import { evaluatePolynomial, type Polynomial } from "./polynomial.js";
import { bulkSpinEnergy, spinTerms, type SpinFit } from "./susceptibility.js";

/** A fitted curve is drawn through this many points. */
const CURVE_POINTS = 61;
/** These patterns find a setting in the description of a system, so that it can be left out when it varies. */
const SETTING_IN_DESCRIPTION: Partial<Record<SettingName, RegExp>> = {
  density: /, [^,]+Å⁻[²³]/,
  atoms: /^\d+ |, box [^,]+/g,
  spinUp: /, \d+ spins up/,
  mass: /, mass [^,]+/,
};

/** A plot uses these words for the settings whose flags would not explain themselves. */
const AXIS_NAMES: Partial<Record<SettingName, string>> = {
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

/** Returns a setting's unit, or the empty string if it has none. */
export function unitOf(scan: Scan, name: SettingName): string {
  return name === "density" ? densityUnit({ dimensions: dimensionsOf(scan) }) : (SCHEMA[name].unit ?? "");
}

/** Labels a column or an axis with a setting and its unit, as in "density (Å⁻³)". */
function labelWithUnit(scan: Scan, name: SettingName, words: string = flagName(name)): string {
  const unit = unitOf(scan, name);
  return `${words}${unit && ` (${unit})`}`;
}

function settingAtPoints({ results }: Scan, name: keyof Config): number[] {
  return results.map(({ config }) => Number(config[name]));
}

/** Picks an estimate from each result. A point whose sign is not resolved gets none. */
function resolvedEstimates(
  { results }: Scan,
  pick: (result: Result) => Estimate | undefined,
): (Estimate | undefined)[] {
  return results.map((result) => (result.diagnostics.signResolved ? pick(result) : undefined));
}

/** Returns the words after "shadow-vmc" that repeat the scan. */
export function scanArguments({ settings, vary, free, signCost }: Scan): string[] {
  const search = free ? ["--optimize", ...goalWords({ free, signCost })] : [];
  return ["scan", ...settingWords(settings), "--vary", `${flagName(vary.name)}=${vary.values.join(",")}`, ...search];
}

/** Builds the table of a scan's points. `toCell` turns a setting's value into its cell. */
function scanColumns(scan: Scan, toCell: (value: number) => string | number): ResultsTable {
  const { vary, results, equationOfState } = scan;
  const free = (scan.free ?? []).filter((name) => !PARAMETERS[name].isArray);
  const pressureUnit = PRESSURE_UNITS[dimensionsOf(scan)].unit;
  const atPoints = (values: AtDensity[] = []): (Estimate | undefined)[] =>
    results.map(({ config }) => values.find(({ density }) => density === config.density));
  const ofEquationOfState = [
    { name: `pressure (${pressureUnit})`, estimates: atPoints(equationOfState?.pressure) },
    {
      name: `virial pressure (${pressureUnit})`,
      estimates: resolvedEstimates(scan, ({ pressure }) => equationOfState && pressure),
    },
    { name: "speed of sound (m/s)", estimates: atPoints(equationOfState?.speedOfSound) },
  ];
  return [
    ...[vary.name, ...free].map((name) => ({
      name: labelWithUnit(scan, name),
      cells: settingAtPoints(scan, name).map(toCell),
    })),
    ...(["energy", "kinetic", "potential"] as const).map((name) => ({
      name: `${name} (K)`,
      estimates: resolvedEstimates(scan, (result) => result[name]),
    })),
    ...(results.some(({ config }) => hasSignProblem(calculationOf(config)))
      ? [{ name: "sign", estimates: results.map(({ sign }) => sign) }]
      : []),
    ...(results.some(({ phase }) => phase) ? [{ name: "phase", cells: results.map(({ phase }) => phase) }] : []),
    ...(results.some(({ order }) => order)
      ? [{ name: "order", estimates: resolvedEstimates(scan, ({ order }) => order) }]
      : []),
    ...(results.some(({ meanSquareRadius }) => meanSquareRadius)
      ? [
          {
            name: "squared radius (Å²)",
            estimates: resolvedEstimates(scan, ({ meanSquareRadius }) => meanSquareRadius),
          },
        ]
      : []),
    ...ofEquationOfState.filter(({ estimates }) => estimates.some(Boolean)),
    { name: "reliable", cells: results.map(({ reliable }) => (reliable ? "yes" : "no")) },
  ];
}

/** Returns the table for scan.csv. */
export function scanTable(scan: Scan): DataTable {
  return toDataTable(scanColumns(scan, Number));
}

function describeBulk(bulk: Bulk): string[] {
  const { energy, slope, shellFactor, curvature, surfaceTension, reliable } = bulk;
  const rows = [
    ["bulk energy", `${formatEstimate(energy)} K per atom${reliable ? "" : ", NOT RELIABLE: see the warning"}`],
    ["a", `${formatEstimate(slope)} K`],
    ...(shellFactor ? [["b", formatEstimate(shellFactor)]] : []),
    ...(curvature ? [["c", `${formatEstimate(curvature)} K`]] : []),
    ...(surfaceTension ? [["surface tension", `${formatEstimate(surfaceTension)} K Å⁻²`]] : []),
  ];
  const form = curvature
    ? "E∞ + a x + c x², with x = N^(−1/3)"
    : `E∞ + a/N${shellFactor ? " + b (T_N − T∞), with the free gas's T" : ""}`;
  return [`Fit of ${form}: ${describeQuality(bulk)}`, formatTable(rows).replace(/^/gm, "  ")];
}

function describeSpinFit(spinFit: SpinFit, susceptibility: Estimate | undefined): string[] {
  const rows = [
    ["χ₀/χ", formatEstimate(spinFit.inverseSusceptibility)],
    [
      "susceptibility",
      susceptibility ? `${formatEstimate(susceptibility)} times the free gas's` : "none: see the warning",
    ],
  ];
  const form = `E(0) + (χ₀/χ) (T(ζ) − T(0))${spinFit.coefficients.length > 2 ? " + c ζ⁴" : ""}, with the free gas's T`;
  return [`Fit of ${form}: ${describeQuality(spinFit)}`, formatTable(rows).replace(/^/gm, "  ")];
}

/** Describes the fit and what follows from it. A scan without a fit gets no lines. */
export function describeFit(scan: Scan): string[] {
  const { vary, fit, minimum, equationOfState, bulk, spinFit } = scan;
  if (spinFit) return describeSpinFit(spinFit, scan.susceptibility);
  if (!fit) return bulk ? describeBulk(bulk) : [];
  const heading = `${fit.coefficients.length > 3 ? "Cubic" : "Parabolic"} fit: ${describeQuality(fit)}`;
  if (isPoorFit(fit)) return [`${heading}; too poor to use`];
  if (!minimum) return [`${heading}; no clear minimum among these points`];
  const at = `${formatEstimate(minimum.at)} ${unitOf(scan, vary.name)}`;
  const rows = [
    [equationOfState ? "equilibrium density" : `lowest at ${vary.name}`, at],
    [
      equationOfState ? "binding energy" : "energy there",
      `${formatEstimate(equationOfState?.bindingEnergy ?? minimum.energy)} K per atom`,
    ],
    ...(equationOfState?.equilibriumSpeedOfSound
      ? [["speed of sound there", `${formatEstimate(equationOfState.equilibriumSpeedOfSound)} m/s`]]
      : []),
  ];
  return [heading, formatTable(rows).replace(/^/gm, "  ")];
}

/** Returns the text that `scan` prints. */
export function describeScan(scan: Scan): string {
  const { vary, settings, results } = scan;
  // The heading leaves out the varied setting, which has no single value.
  const system = describeSystem(results[0].config).replace(SETTING_IN_DESCRIPTION[vary.name] ?? /^/, "");
  const heading = `${system}${settings.seed === undefined ? "" : `; seed ${settings.seed}`}`;
  return [heading, formatResultsTable(scanColumns(scan, String)), describeFit(scan).join("\n")].join("\n\n").trimEnd();
}

/** Draws a function of x over the range of a fit. */
function curveOf(name: string, { centre, halfWidth }: Polynomial, at: (x: number) => Estimate): ChartSeries {
  const xs = range(CURVE_POINTS, (index) => centre + halfWidth * ((2 * index) / (CURVE_POINTS - 1) - 1));
  return seriesFrom(name, xs, xs.map(at), "line");
}

/**
 * Returns the published energies to draw beside a scan of real helium. A scan over density gets the measured
 * equilibrium as a point. Any other scan gets a line for each published energy that holds at all its points.
 */
function referenceSeries(scan: Scan): ChartSeries[] {
  const { vary, results } = scan;
  const config = results.at(0)?.config;
  if (!config || !isRealHelium(systemOf(config))) return [];
  const { density, energy } = ISOTOPES[config.isotope].measured;
  const lowest = Math.min(...vary.values);
  const highest = Math.max(...vary.values);
  if (vary.name === "density")
    return lowest <= density && density <= highest ? [seriesFrom("experiment", [density], [{ mean: energy }])] : [];
  const [first, ...others] = results.map((result) => knownEnergies(result.config));
  return first
    .filter(([, value]) => others.every((known) => known.some(([, { mean }]) => mean === value.mean)))
    .map(([name, value]) => seriesFrom(name, [lowest, highest], [value, value], "dashed"));
}

/** Plots the energies against the variable that goes to 0 in the bulk. */
function bulkChart({ results }: Scan, bulk: Bulk): Chart {
  const fitted = results.filter(({ config }) => bulk.atoms.includes(config.atoms));
  const xs = fitted.map(({ config }) => smallnessOf(config));
  const withoutShellEffect = fitted.map(({ config, energy: { mean, error } }) => ({
    mean: mean - (bulk.shellFactor?.mean ?? 0) * (shellEffect(config) ?? 0),
    error,
  }));
  const lineXs = range(CURVE_POINTS, (index) => (Math.max(...xs) * index) / (CURVE_POINTS - 1));
  return {
    title: "The way to the bulk",
    x: { label: bulk.curvature ? "N^(−1/3)" : "1/N" },
    y: { label: "Energy (K per atom)" },
    series: [
      seriesFrom(
        "runs",
        xs,
        fitted.map(({ energy }) => energy),
      ),
      ...(bulk.shellFactor ? [seriesFrom("less the shell effect", xs, withoutShellEffect)] : []),
      seriesFrom(
        "fit",
        lineXs,
        lineXs.map((x) => valueAt(bulk, smoothTerms(fitted[0].config, x))),
        "line",
      ),
      seriesFrom("bulk", [0], [bulk.energy]),
    ],
  };
}

/** Plots the energies against the squared polarisation, on which scale the fit starts as a straight line. */
function polarizationChart({ results }: Scan, spinFit: SpinFit): Chart {
  const fitted = results.filter(isFitted);
  const squares = fitted.map(({ config }) => polarizationOf(systemOf(config)) ** 2);
  const lineXs = range(CURVE_POINTS, (index) => (Math.max(...squares) * index) / (CURVE_POINTS - 1));
  const fitAt = (x: number): Estimate =>
    valueAt(spinFit, spinTerms(systemOf(fitted[0].config), Math.sqrt(x), spinFit.coefficients.length));
  return {
    title: "The cost of polarising",
    x: { label: "Squared polarisation ζ²" },
    y: { label: "Energy (K per atom)" },
    series: [
      seriesFrom("runs, less the shell effect", squares, fitted.map(bulkSpinEnergy)),
      seriesFrom("fit", lineXs, lineXs.map(fitAt), "line"),
    ],
  };
}

/** Returns the charts, keyed by their files' names. Any but the energy's is left out if it has nothing to show. */
export function scanCharts(scan: Scan): Record<string, Chart> {
  const { vary, results, fit, equationOfState } = scan;
  const xs = settingAtPoints(scan, vary.name);
  const quantity = AXIS_NAMES[vary.name] ?? flagName(vary.name).replaceAll("-", " ");
  const valueOf = ({ config }: Result): number => Number(config[vary.name]);
  const chart = (subject: string, label: string, series: ChartSeries[]): Chart => ({
    title: `${subject} against ${quantity}`,
    x: { label: labelWithUnit(scan, vary.name, quantity[0].toUpperCase() + quantity.slice(1)) },
    y: { label },
    series: series.filter(({ points }) => points.length > 0),
  });
  const energies = (reliable: boolean): (Estimate | undefined)[] =>
    resolvedEstimates(scan, (result) => (result.reliable === reliable ? result.energy : undefined));
  const signs = results.map(({ config, sign }) => (hasSignProblem(calculationOf(config)) ? sign : undefined));
  const charts = {
    energy: chart("Energy", "Energy (K per atom)", [
      seriesFrom("runs", xs, energies(true)),
      seriesFrom("runs that are not reliable", xs, energies(false)),
      ...(fit ? [curveOf("fit", fit, (x) => evaluatePolynomial(fit, x))] : []),
      ...referenceSeries(scan),
    ]),
    ...(scan.bulk && { bulk: bulkChart(scan, scan.bulk) }),
    ...(scan.spinFit && { polarization: polarizationChart(scan, scan.spinFit) }),
    pressure: chart(
      "Pressure",
      `Pressure (${PRESSURE_UNITS[dimensionsOf(scan)].unit})`,
      fit && equationOfState
        ? [
            curveOf("from the fit", fit, (x) => pressureAt(fit, x, dimensionsOf(scan))),
            seriesFrom(
              "from each run's virial",
              xs,
              resolvedEstimates(scan, ({ pressure }) => pressure),
            ),
          ]
        : [],
    ),
    sign: chart("Average sign", "Average sign", [seriesFrom("runs", xs, signs)]),
    order: chart("Crystalline order", "Order at the Bragg peaks", [
      seriesFrom(
        "runs",
        xs,
        resolvedEstimates(scan, ({ order }) => order),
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
