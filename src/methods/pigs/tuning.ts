// The pilot of a path integral. It chooses the time step and the length of a path of bosons, and the length of the bridges.
import { observes } from "../../estimators/estimator.js";
import { clamp } from "../../support/arrays.js";
import { exp } from "../../support/portable-math.js";
import { isDroplet } from "../../system/geometry.js";
import { hasSplines, type ParameterValues } from "../../wavefunctions/factors/list.js";
import type { Calculation, Sampler } from "../method.js";
import { naivePlan, type Plan } from "../plan.js";
import { TIME_STEP_LIMITS } from "../projection/ground-state.js";
import { timeForEFolds } from "../projection/relaxation.js";
import { surveyOf } from "../projection/survey.js";
import { variationalMethod } from "../vmc/method.js";
import { startPilot, tuneWeights } from "../vmc/pilot.js";
import { acceptances, MAX_REDRAW_WIDTHS, mostMobileSteps, MOVES_PER_TUNING_ROUND } from "../vmc/steps.js";
import { applyVariationalTuning, type VariationalTuning } from "../vmc/tuning.js";
import { MAX_BRIDGE_LENGTH } from "./model.js";
import {
  inWholeSteps,
  LINKS_MULTIPLE,
  MAX_BEADS,
  MAX_PROJECTION_TIME,
  pathOf,
  usualTimeStep,
  type PathSettings,
} from "./shape.js";

export interface PathTuning extends VariationalTuning {
  chosen?: ParameterValues & Pick<PathSettings, "timeStep" | "projectionTime">;
  /** The number of slices that one move redraws. */
  bridgeLength: number;
}

/**
 * The errors of the ends are to decay by this many factors e on their way to the middle, for optimised ends and for simple
 * ones. n(k) and F(k, τ) need at least their own numbers. The energy gets the projection of both halves, and so twice as many.
 */
const E_FOLDS = { optimized: 2.4, simple: 3.7, nk: 3.4, fkt: 4.4 };
/** Only a thin gas needs more links than this in a half. Its atoms seldom collide, so it can take steps twice as long. */
const LONG_PATH_LINKS = 250;
/** A half with more links than this would take hours to forget its start. The smallest droplets are cheap, and need more. */
const MAX_LINKS = { usual: 600, timesAtoms: 4800 };
/** The middles and the shadows of all paths take at most this many layers. */
const OTHER_LAYERS = 13;

/** Returns the most links that a half may have, if all of a walker's paths are to fit into its memory. */
function linksWithinMemory({ system, settings }: Calculation): number {
  const layersPerLink = observes(settings, "nk") ? 6 : 4;
  return LINKS_MULTIPLE * Math.floor((MAX_BEADS / system.atoms - OTHER_LAYERS) / layersPerLink / LINKS_MULTIPLE);
}

/** Chooses the time step and the projection time, and returns those of the two that were not given. */
export function chooseShape(calculation: Calculation<PathSettings>): PathTuning["chosen"] {
  const { system, waveFunction, settings } = calculation;
  const { timeStep: givenStep, projectionTime: givenTime } = settings;
  if (givenStep !== undefined && givenTime !== undefined) return undefined;
  const { timeScale, gaps } = surveyOf(calculation);
  const usualStep = usualTimeStep(system, timeScale);
  if (givenTime !== undefined) {
    const wantedLinks = LINKS_MULTIPLE * Math.ceil(givenTime / usualStep / LINKS_MULTIPLE - 1e-6);
    const links = Math.min(wantedLinks, linksWithinMemory(calculation));
    // The step is rounded up, so that the path does not get two more links.
    return { timeStep: clamp(Number((((1 + 1e-5) * givenTime) / links).toPrecision(6)), ...TIME_STEP_LIMITS) };
  }
  const ofObservables = (["nk", "fkt"] as const).map((name) => (observes(settings, name) ? E_FOLDS[name] : 0));
  const eFolds = Math.max(hasSplines(waveFunction.parameters) ? E_FOLDS.optimized : E_FOLDS.simple, ...ofObservables);
  const needed = timeForEFolds(eFolds, calculation, gaps);
  const timeStep =
    givenStep ?? Math.min(needed > LONG_PATH_LINKS * usualStep ? 2 * usualStep : usualStep, TIME_STEP_LIMITS[1]);
  const maxLinks = Math.max(MAX_LINKS.usual, isDroplet(system) ? MAX_LINKS.timesAtoms / system.atoms : 0);
  const longest = timeStep * Math.min(linksWithinMemory(calculation), givenStep === undefined ? maxLinks : Infinity);
  const projectionTime = inWholeSteps(Math.min(needed, longest, MAX_PROJECTION_TIME), timeStep, LINKS_MULTIPLE);
  return givenStep === undefined ? { timeStep, projectionTime } : { projectionTime };
}

/** Tunes the step of the ends' shadows on a variational chain. It depends on their springs and cores, and hardly on the path. */
function tuneShadowStep(calculation: Calculation<PathSettings>, plan: Plan): number {
  const pilot = startPilot({ ...calculation, method: variationalMethod }, { ...naivePlan(), redraw: plan.redraw });
  return mostMobileSteps(pilot, MAX_REDRAW_WIDTHS).shadowStep;
}

const BRIDGE_ACCEPTANCE = 0.35;
const BRIDGE_ROUNDS = 12;

function setBridgeLength(sampler: Sampler, slices: number): void {
  sampler.live(sampler.model.bridgeLength)[0] = slices;
}

/** Finds the length of the bridges at which the target share is accepted. Their acceptance falls about exponentially with it. */
function tuneBridgeLength(pilot: Sampler<PathSettings>): number {
  const longest = Math.min(2 * pathOf(pilot.calculation).links, MAX_BRIDGE_LENGTH);
  let slices = Math.min(4, longest);
  for (let round = 0; round < BRIDGE_ROUNDS; round++) {
    setBridgeLength(pilot, Math.round(slices));
    pilot.block.fill(0);
    pilot.operations.sweep(Math.ceil(MOVES_PER_TUNING_ROUND / 2 / pilot.atoms));
    slices = clamp(slices * exp(acceptances(pilot).atoms - BRIDGE_ACCEPTANCE), 1, longest);
  }
  return Math.round(slices);
}

export function applyPathTuning(sampler: Sampler, tuning: PathTuning): void {
  applyVariationalTuning(sampler, tuning);
  setBridgeLength(sampler, tuning.bridgeLength);
}

export function tunePath(given: Calculation<PathSettings>, plan: Plan): PathTuning {
  const chosen = chooseShape(given);
  const calculation = { ...given, settings: { ...given.settings, ...chosen } };
  const steps = calculation.waveFunction.hasShadows
    ? { shadowStep: given.settings.shadowStep ?? tuneShadowStep(calculation, plan) }
    : {};
  const pilot = startPilot(calculation, plan);
  applyVariationalTuning(pilot, { settings: steps });
  const bridgeLength = tuneBridgeLength(pilot);
  setBridgeLength(pilot, bridgeLength);
  return { ...tuneWeights(pilot, steps), bridgeLength, ...(chosen && { chosen }) };
}
