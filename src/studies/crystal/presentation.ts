// Shows the studies of a vacancy and of melting as text, as tables and as charts.
import { densityOf, systemOf } from "../../config/calculation.js";
import type { ParsedSettings } from "../../config/schema.js";
import type { Quoted } from "../../run/result/paper-values.js";
import type { Result } from "../../run/result/result.js";
import { describeMethod } from "../../run/result/text.js";
import { countOfVacancies, describeVacancies } from "../../run/result/vacancies.js";
import type { Estimate } from "../../statistics/ratio.js";
import { range } from "../../support/arrays.js";
import { ENERGY_AXIS, type Chart, type ChartSeries } from "../../support/chart.js";
import { formatEstimate } from "../../support/format.js";
import { formatTable } from "../../support/text-table.js";
import { densityUnit, PRESSURE_UNITS } from "../../system/geometry.js";
import { ISOTOPES } from "../../system/species.js";
import { isRealHelium } from "../../system/system.js";
import type { PlannedOutcome } from "../planned.js";
import { formatResultsTable, seriesFrom, type ResultsTable } from "../results-table.js";
import { isFitted } from "../scan/fit.js";
import { evaluatePolynomial } from "../scan/polynomial.js";
import type { Melting } from "./melting.js";
import { PHASE_NAMES, type PhaseName } from "./phases.js";
import { loweredBy } from "./tangent.js";
import type { VacancyStudy } from "./vacancy.js";

/** All that the command, a study's folder and its report show of a study. */
export interface StudyView {
  title: string;
  /** Each of the study's answers has its name, its value and a remark that starts with its unit. */
  answers: [name: string, value: string, remark: string][];
  /** These sentences say what the answers mean. */
  remarks: string[];
  runs: { name: string; result: Result }[];
  table: ResultsTable;
  charts: Record<string, Chart>;
}

/** Describes a study's atoms from its settings alone, since it may have no result. */
function describeAtoms({ isotope = "he3", mass, potential = "hfdhe2", dimensions }: ParsedSettings): string {
  const atoms = mass === undefined ? ISOTOPES[isotope].label : `atoms of mass ${mass} u`;
  return `${atoms}${dimensions === 2 ? " in a plane" : ""}, ${potential === "table" ? "tabulated potential" : potential}`;
}

function tableOfRuns(runs: StudyView["runs"], dimensions: number): ResultsTable {
  const results = runs.map(({ result }) => result);
  const resolved = (pick: (result: Result) => Estimate | undefined): (Estimate | undefined)[] =>
    results.map((result) => (result.diagnostics.signResolved ? pick(result) : undefined));
  return [
    { name: "run", cells: runs.map(({ name }) => name) },
    { name: "atoms", cells: results.map(({ config }) => config.atoms) },
    { name: `density (${densityUnit({ dimensions })})`, cells: results.map(({ config }) => String(config.density)) },
    { name: "energy (K)", estimates: resolved(({ energy }) => energy) },
    { name: `virial pressure (${PRESSURE_UNITS[dimensions].unit})`, estimates: resolved(({ pressure }) => pressure) },
    { name: "phase", cells: results.map(({ phase }) => phase) },
    { name: "reliable", cells: results.map(({ reliable }) => (reliable ? "yes" : "no")) },
  ];
}

/** Names a run's method and wave function, and says what kind of energy it gives. */
function describeKind({ config, meaning }: Result): string {
  const title = describeMethod(config);
  return `${config.wavefunction}${title === config.technique ? "" : ` under ${title}`}, ${meaning.kind}`;
}

export function viewOfVacancy({ settings, formationEnergy, perfect, withVacancies }: VacancyStudy): StudyView {
  const { atoms, start, density, dimensions = 3, vacancies = 1 } = settings;
  const runs = [
    ...(perfect ? [{ name: "perfect", result: perfect }] : []),
    ...(withVacancies ? [{ name: countOfVacancies(vacancies), result: withVacancies }] : []),
  ];
  const isExact = runs.every(({ result }) => result.meaning.kind === "exact");
  const energies = runs.map(({ result }) => (result.diagnostics.signResolved ? result.energy : undefined));
  return {
    title: `A vacancy among ${atoms} ${start} sites of ${describeAtoms(settings)}, at ${density} ${densityUnit({ dimensions })}`,
    answers: formationEnergy ? [["formation energy", formatEstimate(formationEnergy), "K, at constant density"]] : [],
    remarks: [
      ...(withVacancies ? [`The energies are from ${describeKind(withVacancies)}.`] : []),
      ...(formationEnergy && !isExact ? ["A difference of two bounds is no bound itself."] : []),
      ...(withVacancies?.vacancies ? [describeVacancies(withVacancies.vacancies)] : []),
    ],
    runs,
    table: tableOfRuns(runs, dimensions),
    charts: {
      energies: {
        title: "The two crystals",
        x: { label: "Crystal" },
        y: ENERGY_AXIS,
        series: [
          seriesFrom(
            "runs",
            runs.map(({ name }) => name),
            energies,
          ),
        ],
      },
    },
  };
}

/** A fitted curve is drawn through this many points. */
const CURVE_POINTS = 41;

/** Plots both phases' energies against the volume per atom, less a straight line in that volume, with the common tangent. */
function tangentChart(melting: Melting, title: string, label: string, line: (volume: number) => number): Chart {
  const { freezingDensity, meltingDensity, settings, liquid } = melting;
  const plotted = (
    name: string,
    points: [density: number, energy: Quoted][],
    style: ChartSeries["style"],
  ): ChartSeries =>
    seriesFrom(
      name,
      points.map(([density]) => 1 / density),
      points.map(([density, { mean, error }]) => ({ mean: mean - line(1 / density), error })),
      style,
    );
  const ofPhase = (phase: PhaseName): ChartSeries[] => {
    const { results, fit } = melting[phase];
    const gain = phase === "liquid" ? (melting.fixedNodeGain?.mean ?? 0) : 0;
    const lowered = (energy: Estimate): Estimate => ({ ...energy, mean: energy.mean - gain });
    const runs = plotted(
      phase,
      results.filter(isFitted).map(({ config, energy }) => [densityOf(config), lowered(energy)]),
      "points",
    );
    if (!fit) return [runs];
    const densities = range(
      CURVE_POINTS,
      (point) => fit.centre + fit.halfWidth * ((2 * point) / (CURVE_POINTS - 1) - 1),
    );
    return [
      runs,
      plotted(
        `${phase}'s fit`,
        densities.map((density) => [density, lowered(evaluatePolynomial(fit, density))]),
        "line",
      ),
    ];
  };
  const ofPhases = PHASE_NAMES.flatMap((phase, colour) => ofPhase(phase).map((series) => ({ ...series, colour })));
  const tangent = tangentOf(melting);
  const onTangent = (densities: number[]): [number, Quoted][] =>
    densities.map((density) => [density, { mean: tangent?.(1 / density) ?? 0 }]);
  const ofTangent =
    freezingDensity && meltingDensity
      ? [
          plotted(
            "common tangent",
            onTangent([liquid.vary.values[0], Math.max(...melting.crystal.vary.values)]),
            "dashed",
          ),
          plotted("coexistence", onTangent([freezingDensity.mean, meltingDensity.mean]), "points"),
        ]
      : [];
  return {
    title,
    x: { label: `Volume per atom (${settings.dimensions === 2 ? "Å²" : "Å³"})` },
    y: { label },
    series: [...ofPhases, ...ofTangent.map((series) => ({ ...series, colour: PHASE_NAMES.length }))],
    note: melting.reliable ? undefined : "Not reliable",
  };
}

/** Returns the common tangent's energy in K per atom, as a function of the volume per atom. */
function tangentOf({
  freezingDensity,
  pressure,
  fixedNodeGain,
  liquid: { fit },
  settings,
}: Melting): ((volume: number) => number) | undefined {
  if (!freezingDensity || !pressure || !fit) return undefined;
  const slope = -pressure.mean / PRESSURE_UNITS[settings.dimensions ?? 3].factor;
  return (volume) =>
    evaluatePolynomial(loweredBy(fit, fixedNodeGain), freezingDensity.mean).mean +
    slope * (volume - 1 / freezingDensity.mean);
}

/** Says what the two phases' energies are, and which way a bound among them moves the pressure. */
function describeMethods({ liquid, crystal, pressure, fixedNodeGain }: Melting): string[] {
  const [ofLiquid, ofCrystal] = [liquid, crystal].map(({ results }) => results.at(results.length >> 1));
  if (!ofLiquid || !ofCrystal) return [];
  const isTooLow = pressure && ofLiquid.meaning.kind !== "exact" && ofCrystal.meaning.kind === "exact";
  return [
    `The liquid's energies are from ${describeKind(ofLiquid)}, and the crystal's from ${describeKind(ofCrystal)}.`,
    ...(fixedNodeGain
      ? [
          `The tangent takes the liquid ${formatEstimate(fixedNodeGain)} K lower, which fixed nodes gain in a small box.`,
        ]
      : []),
    ...(isTooLow ? ["The liquid's energy is not exact and lies too high, so the true pressure should be higher."] : []),
  ];
}

export function viewOfMelting(melting: Melting): StudyView {
  const { settings, sizeEffect, liquid, crystal } = melting;
  const { dimensions = 3, atoms, start } = settings;
  const { unit } = PRESSURE_UNITS[dimensions];
  const config = liquid.results.at(0)?.config;
  const measured = config && isRealHelium(systemOf(config)) ? ISOTOPES[config.isotope].melting : undefined;
  const answers = (
    [
      ["freezing density", "freezingDensity", densityUnit({ dimensions })],
      ["melting density", "meltingDensity", densityUnit({ dimensions })],
      ["pressure", "pressure", unit],
    ] as const
  ).flatMap(([name, field, ownUnit]): StudyView["answers"] => {
    const estimate = melting[field];
    return estimate
      ? [[name, formatEstimate(estimate), `${ownUnit}${measured ? `; measured ${measured[field]}` : ""}`]]
      : [];
  });
  const runs = [
    ...liquid.results.map((result) => ({ name: "liquid", result })),
    ...crystal.results.map((result) => ({ name: "crystal", result })),
    ...PHASE_NAMES.flatMap((name) => (sizeEffect ? { name, result: sizeEffect[name] } : [])),
  ];
  const tangent = tangentOf(melting);
  return {
    title: `The melting of ${start} ${describeAtoms(settings)}, in boxes of ${atoms} atoms`,
    answers,
    remarks: [
      ...(sizeEffect
        ? [
            `Boxes of ${sizeEffect.atoms} atoms change the pressure by ${formatEstimate(sizeEffect.pressureChange)} ${unit}. Extrapolated in 1/N, the bulk has ${formatEstimate(sizeEffect.bulkPressure)} ${unit}.`,
          ]
        : []),
      ...describeMethods(melting),
    ],
    runs: runs.map(({ name, result }) => ({
      name: `${name} of ${result.config.atoms} atoms at ${result.config.density}`,
      result,
    })),
    table: tableOfRuns(runs, dimensions),
    charts: {
      tangent: tangentChart(melting, "Both phases and their common tangent", ENERGY_AXIS.label, () => 0),
      ...(tangent && {
        "above-tangent": tangentChart(
          melting,
          "Both phases, less their common tangent",
          "Excess (K per atom)",
          tangent,
        ),
      }),
    },
  };
}

/** Returns the text that a command prints. The answers come last. */
export function describeStudy(
  { title, answers, remarks, runs, table }: StudyView,
  { settings, reliable }: PlannedOutcome,
): string {
  const parts = [
    `${title}; seed ${settings.seed}`,
    runs.length > 0 ? formatResultsTable(table) : "",
    answers.length > 0 ? formatTable(answers).replace(/^/gm, "  ") : "",
    [...remarks, ...(reliable ? [] : ["NOT RELIABLE: see the warning"])].join("\n"),
  ];
  return parts.filter(Boolean).join("\n\n");
}
