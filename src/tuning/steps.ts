// Tunes the steps.
import type { Config } from "../config/schema.js";
import type { Kernel } from "../kernel/kernel.js";
import { hasSplines } from "../model/factors/list.js";
import { LONGEST_BRIDGE } from "../model/path.js";
import { meanSpacing, shortestSide, sidesOf } from "../physics/box.js";
import { hasSignProblem, isFermionic } from "../physics/helium.js";
import { pathOf } from "../physics/path.js";
import { clamp, range } from "../support/arrays.js";
import { exp, pow, square } from "../support/portable-math.js";
import { rounded } from "./rounded.js";
import { moveCost } from "./work.js";

const ROUNDS = 24;
const MOVES_PER_ROUND = 1500;
const RUNGS = 6;
const RUNG_RATIO = 1.45;
const MOVES_PER_RUNG = 6000;
/** The energy forgets fastest near this acceptance of the atoms, though longer steps carry them farther. */
const ATOM_ACCEPTANCE = 0.35;
const BRIDGE_ACCEPTANCE = 0.35;
const BRIDGE_ROUNDS = 12;

/** In Å. */
export interface Steps {
  atomStep: number;
  shadowStep: number;
}

/** In widths of the spring: a longer redraw would mostly mirror the stretch. */
export const LONGEST_REDRAW = 1.67;

/** Mirroring leaves the stretch's square as it was, and with good correlations that is much of a variational energy's noise. */
function longestRedraw(config: Config): number {
  if (!hasSplines(config)) return LONGEST_REDRAW;
  return isFermionic(config) ? 1.4 : 1.15;
}

/** Longer steps add nothing: an atom's would cover the box. */
function longestSteps({ config, plan }: Kernel, redraw: number = longestRedraw(config)): Steps {
  const length = shortestSide(config);
  const springWidth = 1 / Math.sqrt(2 * (config.C ?? 1));
  return {
    atomStep: length,
    shadowStep: plan.redraw ? redraw * springWidth : Math.max(length, 4 * springWidth),
  };
}

/** A step for the atoms that about half of their moves survive. */
function guessAtomStep({ config }: Kernel): number {
  if (config.backflow) return meanSpacing(config) / 20;
  return Math.min(meanSpacing(config) / 2, config.C === undefined ? Infinity : 1.4 / Math.sqrt(config.C));
}

function acceptances(kernel: Kernel): { atoms: number; shadows: number } {
  return {
    atoms: kernel.sum("AtomAccepts") / kernel.sum("AtomMoves"),
    shadows: kernel.sum("ShadowAccepts") / (kernel.sum("ShadowMoves") || 1),
  };
}

/** The steps at which a given share of moves is accepted, by stochastic approximation; or else the longest. */
export function stepsForAcceptance(kernel: Kernel, acceptance: number, redraw?: number): Steps {
  const { config, block, operations } = kernel;
  const longest = longestSteps(kernel, redraw);
  let atomStep = guessAtomStep(kernel);
  let shadowStep = Math.min(atomStep, longest.shadowStep);
  for (let round = 0; round < ROUNDS; round++) {
    kernel.setSteps(atomStep, shadowStep);
    block.fill(0);
    operations.sweep(Math.ceil(MOVES_PER_ROUND / config.atoms));
    const { atoms, shadows } = acceptances(kernel);
    const gain = 2.5 / (1 + round / 4);
    atomStep = clamp(atomStep * exp(gain * (atoms - acceptance)), 1e-3, longest.atomStep);
    shadowStep = clamp(shadowStep * exp(gain * (shadows - acceptance)), 1e-3, longest.shadowStep);
  }
  return { atomStep: rounded(atomStep), shadowStep: rounded(shadowStep) };
}

/** The squared distance that the first set of shadows travels for its work, with the steps that are set. */
function mobility(kernel: Kernel): number {
  const { config, block, operations } = kernel;
  const shadows = (): Int32Array => kernel.snapshot().positions.subarray(3 * config.atoms, 6 * config.atoms);
  const sides = sidesOf(config);
  let travelled = 0;
  block.fill(0);
  for (let moves = 0, before = shadows(); moves < MOVES_PER_RUNG; moves += config.atoms) {
    operations.sweep(1);
    const after = shadows();
    for (let index = 0; index < after.length; index++)
      travelled += square((sides[index % 3] ?? 0) * (after[index] - before[index]));
    before = after;
  }
  return travelled / moveCost(config, hasSignProblem(config), acceptances(kernel).shadows);
}

/** The shadows' step, from a ladder, that carries them farthest for their work; and its acceptance. */
export function mostMobileSteps(kernel: Kernel, redraw?: number): Steps & { acceptance: number } {
  const { atomStep } = stepsForAcceptance(kernel, ATOM_ACCEPTANCE, redraw);
  const best = range(RUNGS, (rung) => {
    const shadowStep = rounded(longestSteps(kernel, redraw).shadowStep * pow(RUNG_RATIO, -rung));
    kernel.setSteps(atomStep, shadowStep);
    return { shadowStep, mobility: mobility(kernel), acceptance: acceptances(kernel).shadows };
  }).reduce((leader, rung) => (rung.mobility > leader.mobility ? rung : leader));
  return { atomStep, shadowStep: best.shadowStep, acceptance: clamp(rounded(best.acceptance), 0.02, 0.98) };
}

/** The length of a path's bridges. Their acceptance falls about exponentially with it. */
export function tuneBridge(kernel: Kernel): number {
  const { config, block, operations } = kernel;
  const longest = Math.min(2 * pathOf(config).links, LONGEST_BRIDGE);
  let slices = Math.min(4, longest);
  for (let round = 0; round < BRIDGE_ROUNDS; round++) {
    kernel.setBridge(Math.round(slices));
    block.fill(0);
    operations.sweep(Math.ceil(MOVES_PER_ROUND / 2 / config.atoms));
    slices = clamp(slices * exp(acceptances(kernel).atoms - BRIDGE_ACCEPTANCE), 1, longest);
  }
  return Math.round(slices);
}
