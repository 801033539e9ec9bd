// Chooses the densities of a study of melting. Short runs in a small box follow both phases until their common tangent lies
// among the points at which each phase holds.
import { densityOf } from "../../config/calculation.js";
import { SCHEMA, type ParsedSettings } from "../../config/schema.js";
import { BEST_METHOD } from "../../methods/index.js";
import type { Result } from "../../run/result/result.js";
import type { Estimate } from "../../statistics/ratio.js";
import { clamp } from "../../support/arrays.js";
import { formatNumber } from "../../support/format.js";
import type { Planner } from "../planned.js";
import { ROUNDING_ERROR } from "../scan/least-squares.js";
import { fitPolynomial, type Polynomial } from "../scan/polynomial.js";
import { crystalOf } from "./defaults.js";
import {
  guessDensities,
  otherBoxes,
  PHASE_NAMES,
  settingsOfPhase,
  STABLE_SIDE,
  type ByPhase,
  type PhaseName,
} from "./phases.js";
import { commonTangent, loweredBy } from "./tangent.js";

/** The survey's densities lie on a grid with this ratio, so that a later round can use an earlier one's points. */
const GRID_RATIO = 1.06;
/** A round moves by at most this many steps of the grid, and there are at most this many rounds. */
const MAX_SHIFT = 2;
const MAX_ROUNDS = 8;
/** A phase that is lost at one of its points gets up to this many more, on the side where it is stable. */
const MAX_RETREAT = 4;
/** A point stops at this error, in K per atom, or after this much CPU time. If sweeps are given, it gets this share of them. */
const POINT = { targetError: 0.015, cpuSeconds: 10, sweepsShare: 1 / 2 };
const POINTS_FOR_FIT = 3;

/** Is thrown when the study's time is up. */
class Interruption extends Error {}

/** The points of one phase, by their index on the grid. */
class SurveyedPhase {
  private readonly outcomes = new Map<number, Result | string>();

  constructor(
    private readonly name: PhaseName,
    private readonly origin: number,
    private readonly settings: ParsedSettings,
    private readonly planner: Planner,
  ) {}

  indexOf(density: number): number {
    return Math.log(density / this.origin) / Math.log(GRID_RATIO);
  }

  densityAt(index: number): number {
    return this.origin * GRID_RATIO ** index;
  }

  /** Returns a point's result if it has an energy and is still in its phase. Otherwise it says what went wrong. */
  private async pointAt(index: number): Promise<Result | string> {
    const { name, settings, planner } = this;
    const crystal = crystalOf(settings, "melting");
    const density = this.densityAt(index);
    if (!SCHEMA.density.parser.safeParse(density).success) return "Its density is out of range.";
    const own = settingsOfPhase(settings, name, otherBoxes(crystal).survey, density);
    const rule = settings.sweeps
      ? { sweeps: Math.ceil(POINT.sweepsShare * settings.sweeps) }
      : { targetError: POINT.targetError };
    const outcome =
      this.outcomes.get(index) ?? (await planner.run(`${name}-${own.density}`, { ...own, ...rule }, POINT.cpuSeconds));
    if (outcome === undefined) throw new Interruption();
    this.outcomes.set(index, outcome);
    if (typeof outcome === "string") return outcome;
    const isHeld = name === "liquid" ? outcome.phase === "liquid" : outcome.keptSites === true;
    return isHeld && outcome.diagnostics.signResolved ? outcome : (outcome.warnings.at(0) ?? `It is ${outcome.phase}.`);
  }

  /** Tells whether a point within one step of the grid from a density has not been reliable. */
  isDoubtfulNear(density: number): boolean {
    return [...this.outcomes].some(
      ([index, outcome]) =>
        Math.abs(index - this.indexOf(density)) <= 1 && (typeof outcome === "string" || !outcome.reliable),
    );
  }

  /** Fits the three points nearest to an index at which the phase holds. If there are not so many, it returns the last cause. */
  async fitAround(centre: number): Promise<Polynomial | string> {
    const towardsSafety = STABLE_SIDE[this.name];
    const held: Result[] = [];
    let cause = "";
    for (let step = -1; step <= 1 + MAX_RETREAT && held.length < POINTS_FOR_FIT; step++) {
      const outcome = await this.pointAt(centre + towardsSafety * step);
      if (typeof outcome === "string") cause = outcome;
      else held.push(outcome);
    }
    if (held.length < POINTS_FOR_FIT)
      return `The ${this.name} cannot be held at any density that was tried, so there is no melting point. ${cause}`;
    const energies = held.map(({ energy }) => ({ mean: energy.mean, error: Math.max(energy.error, ROUNDING_ERROR) }));
    return fitPolynomial(
      held.map(({ config }) => densityOf(config)),
      energies,
      2,
    );
  }
}

async function followTangent(phases: SurveyedPhase[], gain?: Estimate): Promise<ByPhase<number> | string> {
  let centres = [0, 0];
  const visited = new Set<string>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    visited.add(String(centres));
    const liquid = await phases[0].fitAround(centres[0]);
    if (typeof liquid === "string") return liquid;
    const crystal = await phases[1].fitAround(centres[1]);
    if (typeof crystal === "string") return crystal;
    const tangent = commonTangent(loweredBy(liquid, gain), crystal);
    if (typeof tangent === "string") {
      centres = centres.map((centre) => centre + (tangent === "liquid" ? MAX_SHIFT : -MAX_SHIFT));
      continue;
    }
    const found = [tangent.freezingDensity.mean, tangent.meltingDensity.mean];
    const shifts = phases.map((phase, index) => phase.indexOf(found[index]) - centres[index]);
    centres = centres.map((centre, index) => centre + clamp(Math.round(shifts[index]), -MAX_SHIFT, MAX_SHIFT));
    if (shifts.every((shift) => Math.abs(shift) <= 1) || visited.has(String(centres)))
      return { liquid: found[0], crystal: found[1] };
  }
  const [lowest, highest] = [0, centres[1]].map((index) => formatNumber(phases[1].densityAt(index)));
  return `No common tangent is bracketed: one phase stays the lower from ${lowest} to ${highest}, so there is no melting point among those densities. Check the mass, the potential and the wave function.`;
}

/**
 * Fixed nodes lower the network's energy by an amount that hardly depends on the box, and diffusion in a large one would take
 * hours. So that gain is measured once, in a closed shell of this many atoms. The step is so short that its bias is under 1 mK.
 */
const FIXED_NODES = { atoms: 38, timeStep: 0.001, sweeps: { variational: 1e4, diffusion: 1.6e5 } };

/** Measures by how much fixed nodes lower the liquid, if the study has chosen the variational network for it. A failure is a sentence. */
async function fixedNodeGainAt(
  density: number,
  settings: ParsedSettings,
  planner: Planner,
): Promise<Estimate | string | undefined> {
  const { atoms, timeStep, sweeps } = FIXED_NODES;
  const liquid = { ...settingsOfPhase(settings, "liquid", atoms, density), twist: undefined, walkers: 2 };
  const isUsual =
    (settings.wavefunction ?? settings.polarized ?? settings.spinUp) === undefined && liquid.dimensions === 3;
  if (liquid.wavefunction !== "network" || !isUsual) return undefined;
  const above = await planner.run(`network-${liquid.density}`, { ...liquid, sweeps: sweeps.variational }, Infinity);
  const diffusion = { ...liquid, method: BEST_METHOD.forFixedNodes, timeStep, sweeps: sweeps.diffusion };
  const below = await planner.run(`fixed-nodes-${liquid.density}`, diffusion, Infinity);
  if (above === undefined || below === undefined) throw new Interruption();
  const failure =
    "What fixed nodes gain on the liquid could not be measured, so there is no melting point. Give another --seed, or a --method or --wavefunction for both phases.";
  if (typeof above === "string" || typeof below === "string" || !above.reliable || !below.reliable) return failure;
  return { mean: above.energy.mean - below.energy.mean, error: Math.hypot(above.energy.error, below.energy.error) };
}

export interface Survey {
  /** The rough freezing and melting densities. */
  densities: ByPhase<number>;
  /** The phase has had trouble near its density, so its scan should keep to the side on which it is stable. */
  isDoubtful: ByPhase<boolean>;
  /** Fixed nodes lower the liquid's variational energies by this much, in K per atom. */
  fixedNodeGain?: Estimate;
}

/** Returns what the survey has found, or a sentence that says why it has no tangent, or nothing if it was interrupted. */
export async function surveyMelting(settings: ParsedSettings, planner: Planner): Promise<Survey | string | undefined> {
  const guess = guessDensities(settings);
  const phases = PHASE_NAMES.map((name) => new SurveyedPhase(name, guess[name], settings, planner));
  try {
    const fixedNodeGain = await fixedNodeGainAt(guess.liquid, settings, planner);
    if (typeof fixedNodeGain === "string") return fixedNodeGain;
    const densities = await followTangent(phases, fixedNodeGain);
    if (typeof densities === "string") return densities;
    const isDoubtful = {
      liquid: phases[0].isDoubtfulNear(densities.liquid),
      crystal: phases[1].isDoubtfulNear(densities.crystal),
    };
    return { densities, isDoubtful, fixedNodeGain };
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  }
}
