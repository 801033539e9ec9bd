// The densities and the pressure at which a liquid and its crystal coexist.
//
// A survey chooses the densities (survey.ts). Each phase is then scanned around its own, and the two fits give the common
// tangent (tangent.ts). One more run of each phase, in a box of another size, shows how much the pressure depends on that.
import { densityOf } from "../../config/calculation.js";
import type { ParsedSettings } from "../../config/schema.js";
import { biasSize, widened } from "../../methods/biases.js";
import type { Result } from "../../run/result/result.js";
import { createRun } from "../../run/state.js";
import type { Estimate } from "../../statistics/ratio.js";
import { mean } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { PRESSURE_UNITS } from "../../system/geometry.js";
import { warningsOfRuns, type PlannedOutcome, type Planner, type RunPlan, type StudyDefinition } from "../planned.js";
import { fitScan, isFitted } from "../scan/fit.js";
import { describeQuality, isPoorFit } from "../scan/least-squares.js";
import type { Scan } from "../scan/plan.js";
import { evaluatePolynomial, type Polynomial } from "../scan/polynomial.js";
import { crystalOf, withOptimizedCorrelations } from "./defaults.js";
import {
  guessDensities,
  otherBoxes,
  PHASE_NAMES,
  settingsOfPhase,
  STABLE_SIDE,
  type ByPhase,
  type PhaseName,
} from "./phases.js";
import { surveyMelting } from "./survey.js";
import { commonTangent, loweredBy, type Tangent } from "./tangent.js";

/** How the melting pressure depends on the size of the boxes. Pressures are in the unit of the study's own. */
export interface SizeEffect {
  /** The atoms in each of the other two boxes. */
  atoms: number;
  /** The melting pressure in those boxes, less that of the study. */
  pressureChange: Estimate;
  /** The melting pressure of the bulk, extrapolated from the two sizes as a straight line in 1/N. */
  bulkPressure: Estimate;
  liquid: Result;
  crystal: Result;
}

/** `melting --json` prints this. The three estimates and `sizeEffect` are missing unless the study is reliable. */
export interface Melting extends PlannedOutcome {
  /** The liquid's density at coexistence, in Å⁻³, or in Å⁻² in a plane. */
  freezingDensity?: Estimate;
  /** The crystal's density there. */
  meltingDensity?: Estimate;
  /** In bar, or in mN/m in a plane. Its error does not hold the effect of the boxes' size. */
  pressure?: Estimate;
  sizeEffect?: SizeEffect;
  /** The tangent takes the liquid's energies less this, in K per atom. It is what fixed nodes gain on the variational network. */
  fixedNodeGain?: Estimate;
  /** The scans over the density. */
  liquid: Scan;
  crystal: Scan;
}

/** Each phase's scan has these multiples of the survey's density. The outer ones may lose their phase, and are then left out. */
const SCAN_FACTORS = [0.94, 0.97, 1, 1.03, 1.06];
/** The scan of a phase that has had trouble in the survey moves by this much towards the side on which it is stable. */
const RETREAT = 0.03;
/** By the number of dimensions, the study stops at this error of the pressure, in mN/m or in bar. */
const DEFAULT_ERRORS: Record<number, number> = { 2: 0.01, 3: 0.3 };
/** Each fit at its centre has half the variance of one point, and the tangent needs two. A margin is left for its offset. */
const POINT_ERROR_SHARE = 0.9;
/** The volume is taken to change by at least this share on freezing, lest a poor survey ask for an error that no run reaches. */
const MIN_VOLUME_CHANGE = 0.03;

export const REFUSED_SETTINGS = {
  density: "chooses its own densities",
  box: "needs boxes of several sizes, and gives each lattice its own",
  vacancies: "compares the liquid with a perfect crystal",
} as const;

function complete(given: ParsedSettings): ParsedSettings {
  for (const [name, reason] of Object.entries(REFUSED_SETTINGS))
    if (given[name as keyof typeof REFUSED_SETTINGS])
      throw new InputError(`"melting" ${reason}. Leave out --${name}.`, name);
  if (given.potential === "none")
    throw new InputError("Atoms that do not interact never freeze. Give another --potential.", "potential");
  const crystal = crystalOf(given, "melting");
  const settings = withOptimizedCorrelations({ ...given, ...crystal, density: undefined });
  const guess = guessDensities(settings);
  for (const atoms of [crystal.atoms, ...Object.values(otherBoxes(crystal))])
    for (const phase of PHASE_NAMES.toReversed()) createRun(settingsOfPhase(settings, phase, atoms, guess[phase]), 1);
  return settings;
}

/** The plan lists the liquid's scan, the crystal's, and then the liquid and the crystal in the other box. */
async function plan(settings: ParsedSettings, planner: Planner): Promise<RunPlan | undefined> {
  const survey = await surveyMelting(settings, planner);
  if (survey === undefined) return undefined;
  if (typeof survey === "string") return { runs: [], energyPerAnswer: 1, failure: survey };
  const { densities, isDoubtful, fixedNodeGain } = survey;
  const crystal = crystalOf(settings, "melting");
  const runOf = (phase: PhaseName, atoms: number, factor: number): RunPlan["runs"][number] => {
    const own = settingsOfPhase(settings, phase, atoms, factor * densities[phase]);
    return { name: `${phase} ${atoms === crystal.atoms ? "" : `of ${atoms} atoms `}at ${own.density}`, settings: own };
  };
  const retreatOf = (phase: PhaseName): number => (isDoubtful[phase] ? RETREAT * STABLE_SIDE[phase] : 0);
  const volumeChange = Math.max(1 / densities.liquid - 1 / densities.crystal, MIN_VOLUME_CHANGE / densities.liquid);
  return {
    runs: [
      ...PHASE_NAMES.flatMap((phase) =>
        SCAN_FACTORS.map((factor) => runOf(phase, crystal.atoms, factor + retreatOf(phase))),
      ),
      ...PHASE_NAMES.map((phase) => runOf(phase, otherBoxes(crystal).comparison, 1)),
    ],
    fixedNodeGain,
    energyPerAnswer: (POINT_ERROR_SHARE * volumeChange) / PRESSURE_UNITS[crystal.dimensions].factor,
  };
}

function scanOf(phase: PhaseName, { runs }: RunPlan, outcomes: readonly (Result | string)[]): Scan {
  const first = PHASE_NAMES.indexOf(phase) * SCAN_FACTORS.length;
  const own = runs.slice(first, first + SCAN_FACTORS.length);
  const results = outcomes.slice(first, first + own.length).filter((outcome) => typeof outcome !== "string");
  return {
    vary: { name: "density", values: own.map(({ settings }) => settings.density ?? 0) },
    settings: { ...own.at(0)?.settings, density: undefined },
    results,
    ...fitScan("density", results),
  };
}

/** A fit is trusted only if a point is left over to test it. */
function faultOfScan(phase: PhaseName, { fit, results }: Scan): string | undefined {
  if (fit && isPoorFit(fit)) return `The ${phase}'s energies lie on no smooth curve (${describeQuality(fit)}).`;
  if (fit && fit.degreesOfFreedom > 0) return undefined;
  const lost = results.some((result) => (phase === "liquid" ? result.phase !== "liquid" : !result.keptSites));
  return `The ${phase} has only ${results.filter(isFitted).length} reliable points, and needs 4. ${lost ? "It cannot be held at the others." : "The warnings on its runs say why."}`;
}

/**
 * Returns by how much the liquid is lowered against the crystal, in K per atom. A bias that all points of a scan share does not
 * average out in its fit, so both phases' mean biases go into the error.
 */
function shiftOfLiquid(scans: ByPhase<Scan>, fixedNodeGain: Estimate = { mean: 0, error: 0 }): Estimate {
  const biases = PHASE_NAMES.map((phase) =>
    mean(scans[phase].results.map((result) => biasSize(result.biases?.energy))),
  );
  return widened(fixedNodeGain, ...biases);
}

/** Returns the common tangent if it touches each fit among its points, and otherwise says why there is none. */
function bracketedTangent(scans: ByPhase<Scan>, fixedNodeGain?: Estimate): Tangent | string {
  const faults = PHASE_NAMES.flatMap((phase) => faultOfScan(phase, scans[phase]) ?? []);
  const [liquid, crystal] = PHASE_NAMES.map((phase) => scans[phase].fit);
  if (faults.length > 0 || !liquid || !crystal) return faults.join(" ");
  const tangent = commonTangent(loweredBy(liquid, fixedNodeGain), crystal);
  if (typeof tangent === "string")
    return `The common tangent is not bracketed: the ${tangent} has the lower enthalpy at all of these densities. If the energies are noisy, a longer run may find it.`;
  const isWithin = ({ centre, halfWidth }: Polynomial, { mean }: Estimate): boolean =>
    Math.abs(mean - centre) <= halfWidth;
  if (!isWithin(liquid, tangent.freezingDensity) || !isWithin(crystal, tangent.meltingDensity))
    return "The common tangent is not bracketed: it touches a curve beyond the densities at which that phase has reliable points. A longer run may bring it within them.";
  if (tangent.pressure.mean <= 0)
    return "The common tangent has a negative pressure, so the crystal is the ground state even at zero pressure, and does not melt.";
  return tangent;
}

/**
 * To first order, another box moves the pressure by the change of the crystal's energy less the liquid's, over that of the
 * volume. `commonError` is the part of those energies' error that both boxes share, in K per atom.
 */
function sizeEffectOf(
  scans: ByPhase<Scan>,
  tangent: Tangent,
  commonError: number,
  others: readonly (Result | string)[],
): SizeEffect | undefined {
  const [liquid, crystal] = others;
  if (typeof liquid === "string" || typeof crystal === "string" || !isFitted(liquid) || !isFitted(crystal))
    return undefined;
  const { atoms, dimensions } = crystal.config;
  const { factor } = PRESSURE_UNITS[dimensions];
  const perKelvin = factor / (1 / tangent.freezingDensity.mean - 1 / tangent.meltingDensity.mean);
  const [ofLiquid, ofCrystal] = [liquid, crystal].map(({ config, energy }, index) => {
    const { fit } = scans[PHASE_NAMES[index]];
    return energy.mean - (fit ? evaluatePolynomial(fit, densityOf(config)).mean : 0);
  });
  const change = perKelvin * (ofCrystal - ofLiquid);
  // The other boxes' own pressure is all but independent of the study's.
  const otherError = perKelvin * Math.hypot(liquid.energy.error, crystal.energy.error);
  const sharedError = perKelvin * commonError;
  const ownError = Math.sqrt(Math.max((factor * tangent.pressure.error) ** 2 - sharedError ** 2, 0));
  const lever = atoms / ((scans.crystal.settings.atoms ?? 0) - atoms);
  return {
    atoms,
    pressureChange: { mean: change, error: Math.hypot(otherError, ownError) },
    bulkPressure: {
      mean: factor * tangent.pressure.mean - lever * change,
      error: Math.hypot((1 + lever) * ownError, lever * otherError, sharedError),
    },
    liquid,
    crystal,
  };
}

function conclude(given: PlannedOutcome, runs: RunPlan, outcomes: readonly (Result | string)[]): Melting {
  const common = { ...given, fixedNodeGain: runs.fixedNodeGain };
  const scans = { liquid: scanOf("liquid", runs, outcomes), crystal: scanOf("crystal", runs, outcomes) };
  const warnings = warningsOfRuns(runs, outcomes);
  if (runs.failure) return { ...common, warnings, ...scans };
  const shift = shiftOfLiquid(scans, runs.fixedNodeGain);
  const tangent = bracketedTangent(scans, shift);
  if (typeof tangent === "string") return { ...common, warnings: [tangent, ...warnings], ...scans };
  const { factor } = PRESSURE_UNITS[common.settings.dimensions ?? 3];
  const sizeEffect = sizeEffectOf(scans, tangent, shift.error, outcomes.slice(-PHASE_NAMES.length));
  const unmeasured = sizeEffect
    ? []
    : ["The effect of the boxes' size is not measured, since a run in the other box is not reliable."];
  return {
    ...tangent,
    pressure: { mean: factor * tangent.pressure.mean, error: factor * tangent.pressure.error },
    ...common,
    reliable: true,
    warnings: [...warnings, ...unmeasured],
    sizeEffect,
    ...scans,
  };
}

export const meltingStudy: StudyDefinition<Melting> = {
  kind: "melting",
  complete,
  defaultError: ({ dimensions = 3 }) => DEFAULT_ERRORS[dimensions],
  plan,
  conclude,
};
