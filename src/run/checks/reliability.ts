// Whether a run's error bars can be trusted: all checks, weighed against each other.
import { tailExcessOf } from "../../model/estimators/crystal-tail.js";
import { isDiffusion } from "../../model/estimators/diffusion.js";
import { analyzeEnergy } from "../../model/estimators/energy.js";
import { shortestSide } from "../../physics/box.js";
import { fewestAtomsForTail } from "../../physics/cutoff.js";
import type { System } from "../../physics/helium.js";
import { chainsOf, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { blockCount, totalOf } from "../../statistics/series.js";
import { clamp, sum } from "../../support/arrays.js";
import { canBeReliable } from "../../techniques/combine.js";
import { biasesOf, widened, type Biases } from "../biases.js";
import { asTuned, seriesOf, type RunState } from "../state.js";
import { checkDenominators, checkMixing, checkPlateau, checkStationarity, watchedSeries } from "./blocks.js";
import { checkDuration, checkGuideCore, checkPopulation, poorGuide } from "./diffusion.js";
import { checkEarlierRelease } from "./earlier-releases.js";
import type { Evidence } from "./evidence.js";
import { checkIdentities } from "./identities.js";
import { checkStiffness, checkSupercooling, describeMelting, meltingOf } from "./melting.js";
import { checkDiffusingAtoms, checkMobility, checkWarmup, type Mobility } from "./mobility.js";
import { crawlingSteps } from "./obstacles.js";
import { checkProjection, checkTimeStep } from "./path.js";
import { checkSignChanges, isSignResolved, timeToResolve, unresolvedSign } from "./sign.js";
import { checkTwistCount } from "./twists.js";

/** Reasons not to trust a run, each with its remedy, by what more sweeps would do about them. */
interface Faults {
  /** They will cure it. */
  passing: string[];
  /** They may. */
  lasting: string[];
  /** They will not: the particles do not move, or the guide is too poor. Other faults are then its symptoms, and are not listed. */
  fatal?: string;
}

/** The energy, and whether its error bar can be trusted. */
export interface Assessment extends Omit<Evidence, "run"> {
  /** The energy, with an error that also holds the biases and the error of a crystal's tail. */
  estimate: Estimate;
  biases?: Biases;
  signResolved: boolean;
  /** The CPU time at which the sign would be resolved, if it is not. */
  cpuSecondsNeeded?: number;
  /** The error bar has converged: what is left among `warnings` would not go away with a few more blocks. */
  converged: boolean;
  /** It never will, since the particles do not move. */
  frozen: boolean;
  /** The run was started as a crystal, and has lost its order. */
  melted: boolean;
  /** Each reason not to trust it, with its remedy; and what a user should know even so. */
  warnings: string[];
  reliable: boolean;
}

function checkBox(system: System): string[] {
  const fewest = fewestAtomsForTail(system);
  if (system.atoms >= fewest) return [];
  return [
    `The box is too small for its tail correction, which starts at ${(shortestSide(system) / 2).toFixed(2)} Å, inside the nearest neighbours or the potential's core. Use at least ${fewest} --atoms.`,
  ];
}

function findFaults(evidence: Evidence): Faults {
  const { run } = evidence;
  const poor = poorGuide(run);
  if (poor) return { passing: [], lasting: [], fatal: poor };
  const { jammed, slow }: Mobility =
    run.config.method === "dmc" ? checkDiffusingAtoms(evidence) : checkMobility(evidence);
  const faults: Faults = { passing: slow ? [slow] : [], lasting: [] };
  if (isSignResolved(evidence)) {
    const watched = watchedSeries(evidence);
    const tooShort = [
      checkTwistCount(evidence),
      checkDuration(evidence),
      faults.passing,
      checkSignChanges(evidence),
      checkPlateau(evidence, watched),
      checkMixing(evidence, watched),
    ];
    faults.passing = [...(tooShort.find((warnings) => warnings.length > 0) ?? []), ...checkDenominators(evidence)];
    const unhealthy = checkPopulation(evidence);
    faults.lasting =
      unhealthy.length > 0
        ? unhealthy
        : [...checkStationarity(evidence, watched), ...checkProjection(evidence), ...checkTimeStep(evidence)];
    // Weights that no run can sample break the identities too, which would then name a false cause.
    if (canBeReliable(run.config)) faults.lasting.push(...checkIdentities(evidence));
  } else {
    faults.passing.unshift(checkDuration(evidence).at(0) ?? unresolvedSign(evidence));
  }
  const isSound = !jammed && faults.passing.length + faults.lasting.length === 0;
  const fatal = isSound ? undefined : (crawlingSteps(evidence) ?? jammed);
  return fatal ? { passing: [], lasting: [], fatal } : faults;
}

/** Nothing can be said of a run with fewer than two blocks, or whose sums have overflowed. */
export function assessReliability(given: RunState): Assessment | undefined {
  const run = asTuned(given);
  const series = seriesOf(run);
  if (sum(series.map(blockCount)) < 2 || !Number.isFinite(totalOf(series, "EnergySquared"))) return undefined;
  const { mean, error } = isDiffusion(series)
    ? { mean: 1, error: 0 }
    : estimate(chainsOf(series, "Weight", "AbsoluteWeight"));
  const measured = {
    series,
    energy: analyzeEnergy(series),
    // Σ |w| counts every candidate for a group, and Σ w only those selected, so their ratio can stray past 1.
    sign: { mean: clamp(mean, -1, 1), error },
    cpuSeconds: sum(run.walkers.map((walker) => walker.cpuSeconds)),
  };
  const evidence = { run, ...measured };
  const { passing, lasting, fatal } = findFaults(evidence);
  const warmup = fatal ? undefined : checkWarmup(evidence);
  if (warmup?.outweighed === false) passing.push(warmup.warning);
  const melting = meltingOf(evidence);
  const ofPhase = melting
    ? [describeMelting(evidence, melting)]
    : [...checkStiffness(evidence), ...(fatal ? [] : checkSupercooling(evidence))];
  const problems = [
    ...checkBox(run.config),
    ...ofPhase,
    ...checkEarlierRelease(evidence),
    ...checkGuideCore(evidence),
    ...(fatal ? [fatal] : []),
    ...passing,
    ...lasting,
  ];
  const signResolved = isSignResolved(evidence);
  const biases = signResolved ? biasesOf(evidence) : undefined;
  return {
    ...measured,
    estimate: widened(measured.energy.reblocking, biases?.energy, tailExcessOf(series)?.error),
    biases,
    signResolved,
    ...(!signResolved && { cpuSecondsNeeded: timeToResolve(evidence) }),
    converged: !fatal && passing.length === 0,
    frozen: fatal !== undefined,
    melted: melting !== undefined,
    warnings: [...problems, ...(warmup?.outweighed ? [warmup.warning] : [])],
    reliable: problems.length === 0 && canBeReliable(run.config),
  };
}
