// The pilot chain, which finds a run's tuning.
import type { Config } from "../config/schema.js";
import { Kernel } from "../kernel/kernel.js";
import { startingSnapshot } from "../kernel/start.js";
import { naivePlan, type Plan } from "../model/plan.js";
import { forecastSign } from "../physics/fermi-sea.js";
import { hasPath, hasShadows, hasSignProblem, variational } from "../physics/helium.js";
import { pow } from "../support/portable-math.js";
import { techniquesOf } from "../techniques/combine.js";
import { tuneDiffusion } from "./diffusion.js";
import { tuneGroups } from "./groups.js";
import { measureGuide, overridden } from "./guide.js";
import { tunePathShape } from "./path.js";
import { refinedParameters } from "./refine.js";
import { LONGEST_REDRAW, mostMobileSteps, stepsForAcceptance, tuneBridge } from "./steps.js";
import { surveyOf } from "./survey.js";
import { applyTuning, tunedConfig, type Tuning } from "./tuning.js";
import { sweepsWithin } from "./work.js";

const TUNING_STREAM = -1;
/** The paper's acceptance. */
const HALF = 0.5;
/** With no pilot to measure it, a group has this many sweeps over the sign. */
const GROUP_EFFORT = 15;
/** Without a sign, the efficiency is flat from half to twice these. */
const REDRAWN = { groupSize: 16, groupSpacing: 2 };
/** Beyond so many atoms their sweeps cost √N more than the shadows', and the best group goes as the root of that. */
const MANY_ATOMS = 250;

function tuneSteps(kernel: Kernel): Tuning["settings"] {
  const { config, plan } = kernel;
  const mobile = plan.redraw ? mostMobileSteps(kernel) : undefined;
  const acceptance = config.acceptance ?? mobile?.acceptance ?? HALF;
  const stepsAreGiven = config.atomStep !== undefined && config.shadowStep !== undefined;
  const steps =
    mobile && (config.acceptance === undefined || stepsAreGiven) ? mobile : stepsForAcceptance(kernel, acceptance);
  return {
    acceptance,
    atomStep: config.atomStep ?? steps.atomStep,
    ...(hasShadows(config) && { shadowStep: config.shadowStep ?? steps.shadowStep }),
  };
}

function startPilot(config: Config, plan: Plan): Kernel {
  const kernel = new Kernel({ ...config, observables: undefined }, { ...plan, derivatives: false }, { alone: true });
  kernel.restore(startingSnapshot(kernel, TUNING_STREAM));
  kernel.operations.recompute();
  return kernel;
}

/** A redraw's best step depends on its spring and the shadows' cores, and hardly on what holds the atom. */
function tunePath(kernel: Kernel): Tuning {
  const { config, plan } = kernel;
  const ofEnds = (): Kernel => startPilot(variational(config), { ...naivePlan(), redraw: plan.redraw });
  const settings = hasShadows(config)
    ? { shadowStep: config.shadowStep ?? mostMobileSteps(ofEnds(), LONGEST_REDRAW).shadowStep }
    : {};
  applyTuning(kernel, { settings });
  return { settings, bridge: tuneBridge(kernel) };
}

/** The paper's groups, all of one size. Redrawn shadows forget sooner, and need shorter ones. */
function fixedGroups(config: Config, plan: Plan): { groupSize: number; groupSpacing: number } {
  if (plan.redraw && !hasSignProblem(config))
    return {
      groupSize: config.groupSize ?? Math.round(REDRAWN.groupSize * pow(Math.max(config.atoms / MANY_ATOMS, 1), 0.25)),
      groupSpacing: config.groupSpacing ?? REDRAWN.groupSpacing,
    };
  const groupSize =
    config.groupSize ?? Math.min(Math.round(GROUP_EFFORT / forecastSign(config)), sweepsWithin(0.1, config, 1, 1e5));
  return { groupSize, groupSpacing: config.groupSpacing ?? Math.ceil(groupSize / 10) };
}

/** The wave function comes first, since the length of a path depends on it. */
function chooseCalculation(config: Config): Tuning["chosen"] {
  const parameters = config.refine === undefined ? undefined : refinedParameters(config);
  const lacksShape = hasPath(config) && (config.timeStep === undefined || config.projectionTime === undefined);
  return lacksShape ? { ...parameters, ...tunePathShape({ ...config, ...parameters }) } : parameters;
}

/**
 * Runs the pilot chains and returns what all walkers then keep to. It depends on the config alone: it
 * counts work and reads no clock, and a tuned setting that is given back to it changes nothing.
 */
export function tune(config: Config, plan: Plan): Tuning {
  const chosen = chooseCalculation(config);
  return { ...tuneSampling(tunedConfig({ config, tuning: { chosen } }), plan), ...(chosen && { chosen }) };
}

function tuneSampling(config: Config, plan: Plan): Tuning {
  // A thread has room for one kernel at a time, so this one is done before the next is built.
  const survey = config.method === "dmc" ? surveyOf(config) : undefined;
  const kernel = startPilot(config, plan);
  const tuning: Tuning = hasPath(config) ? tunePath(kernel) : { settings: tuneSteps(kernel) };
  applyTuning(kernel, tuning);
  if (survey) {
    const { diffusion, population } = tuneDiffusion(kernel, survey);
    return { settings: { ...tuning.settings, population }, diffusion };
  }
  if (plan.adaptive) {
    const { guide, adaptive, ...groups } = tuneGroups(kernel);
    Object.assign(tuning, { guide, adaptive });
    Object.assign(tuning.settings, groups);
  } else {
    if (plan.guided) tuning.guide = overridden(measureGuide(kernel), kernel);
    if (plan.grouped) Object.assign(tuning.settings, fixedGroups(config, plan));
  }
  if (tuning.guide)
    Object.assign(tuning.settings, {
      guideForm: config.guideForm ?? 1,
      guidePower: tuning.guide.power,
      guideFloor: tuning.guide.floor,
    });
  if (techniquesOf(config).includes("shadow-average")) tuning.settings.shadowCopies = plan.copies;
  return tuning;
}
