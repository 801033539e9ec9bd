// Chooses the time step and the length of a path of bosons.
import type { Config } from "../config/schema.js";
import { hasSplines } from "../model/factors/list.js";
import { observes } from "../physics/helium.js";
import {
  hasOpenPath,
  inWholeSteps,
  LINKS_MULTIPLE,
  LONGEST_PROJECTION,
  MOST_BEADS,
  TIME_STEP_LIMITS,
  usualTimeStep,
} from "../physics/path.js";
import { timeForDecays } from "../physics/relaxation.js";
import { clamp } from "../support/arrays.js";
import { surveyOf } from "./survey.js";

/**
 * The factors e by which the ends' errors are to decay on their way to the middle: of optimised ends, of simple ones, and
 * at least for n(k) and for F(k, τ). The energy has twice as many.
 */
const DECAYS = { optimized: 2.4, simple: 3.7, nk: 3.4, fkt: 4.4 };
/** Only a thin gas needs more links than this in a half. Its atoms seldom collide, so it can take steps twice as long. */
const LONG_PATH = 250;
/** A half with more links than this would take hours to forget its start. */
const MOST_LINKS = 600;

/** The middles and the shadows of all paths take at most so many layers. */
const OTHER_LAYERS = 13;

/** The links that a half may have, for all of a walker's paths to fit in its memory. */
function mostLinks(config: Config): number {
  const layersPerLink = hasOpenPath(config) ? 6 : 4;
  return LINKS_MULTIPLE * Math.floor((MOST_BEADS / config.atoms - OTHER_LAYERS) / layersPerLink / LINKS_MULTIPLE);
}

/** Returns those of the two that were not given. */
export function tunePathShape(config: Config): Pick<Config, "timeStep" | "projectionTime"> {
  const { timeStep: givenStep, projectionTime: givenTime } = config;
  const { timeScale, gaps } = surveyOf(config);
  const usualStep = usualTimeStep(config, timeScale);
  if (givenTime !== undefined) {
    const links = Math.min(
      LINKS_MULTIPLE * Math.ceil(givenTime / usualStep / LINKS_MULTIPLE - 1e-6),
      mostLinks(config),
    );
    // It is rounded up, so that the path does not get two more links.
    return { timeStep: clamp(Number((((1 + 1e-5) * givenTime) / links).toPrecision(6)), ...TIME_STEP_LIMITS) };
  }
  const wanted = (["nk", "fkt"] as const).map((name) => (observes(config, name) ? DECAYS[name] : 0));
  const decays = Math.max(hasSplines(config) ? DECAYS.optimized : DECAYS.simple, ...wanted);
  const needed = timeForDecays(decays, config, gaps);
  const timeStep =
    givenStep ?? Math.min(needed > LONG_PATH * usualStep ? 2 * usualStep : usualStep, TIME_STEP_LIMITS[1]);
  const longest = timeStep * Math.min(mostLinks(config), givenStep === undefined ? MOST_LINKS : Infinity);
  const time = Math.min(needed, longest, LONGEST_PROJECTION);
  const projectionTime = inWholeSteps(time, timeStep, LINKS_MULTIPLE);
  return givenStep === undefined ? { timeStep, projectionTime } : { projectionTime };
}
