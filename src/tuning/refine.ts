// The short optimisation with which a run fits its wave function to the system.
import { parametersToRefine } from "../config/resolve.js";
import { SETTINGS, type Config } from "../config/schema.js";
import { Kernel, type Snapshot } from "../kernel/kernel.js";
import type { ParameterName, Parameters } from "../model/factors/list.js";
import { naivePlan, type Plan } from "../model/plan.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { hasShadows, isFermionic, spinCounts, variational } from "../physics/helium.js";
import { LATTICES, ownBox, tilingOf, type LatticeName } from "../physics/lattices.js";
import { chainsOf, type Estimate } from "../statistics/ratio.js";
import { estimate } from "../statistics/reblocking.js";
import { dot, range } from "../support/arrays.js";
import { derivativesOf, type Derivatives } from "./optimizer/derivatives.js";
import { Newton } from "./optimizer/newton.js";
import { meanPoint, startingParameters, stepsBetween, validStep } from "./optimizer/parameters.js";
import { COMMON_SEED, startChain, takeBlocks } from "./sampler.js";
import type { Steps } from "./steps.js";

/** The descent goes on while the energy falls over `window` iterations. So many longer ones are then averaged. */
const ITERATIONS = { window: 3, most: 30, averaged: 6 };
/** The samples of an iteration of the descent, in so many blocks. Those that are averaged have twice as many. */
const SAMPLES = { count: 400, blocks: 40 };
/** The sweeps from one sample to the next, and those of each side's shadows for a sample. */
const SAMPLING = { groupSpacing: 3, groupSize: 12 };
/** The sweeps in which the atoms settle after the parameters have moved. */
const SETTLING_SWEEPS = 100;
/** In K per atom: the most that the noise of one step may cost. So few steps cannot average much of it away. */
const MOST_NOISE_COST = 0.03;
/** Correlations hardly depend on the box, and their gradient is no less noisy in a large one. So these sizes are enough. */
const MOST_ATOMS = { crystal: 110, bosons: 64, fermions: 42 };
const CLOSE_PACKED: Record<number, LatticeName> = { 2: "triangular", 3: "fcc" };
/** Fermions that fill closed shells in a square or a cube, by the number of dimensions. */
const CLOSED_SHELLS: Record<number, { unpolarized: number; polarized: number }> = {
  2: { unpolarized: 42, polarized: 37 },
  3: { unpolarized: 38, polarized: 33 },
};

/** A crystal's atoms hardly ever exchange, so its correlations are found without a determinant. */
function smallCrystal(config: Config): Partial<Config> {
  const spinless = { polarized: false, spinUp: undefined, twist: undefined, likePair: undefined };
  const bosons = {
    ...spinless,
    wavefunction: hasShadows(config) ? "swf" : "jastrow",
    backflow: false,
    eta: undefined,
  } as const;
  if (config.atoms <= MOST_ATOMS.crystal) return bosons;
  // The lattice of a given frame is not known, and its correlations are much like those of the close-packed one.
  const start =
    config.start === "positions" || config.start === "liquid" ? CLOSE_PACKED[config.dimensions] : config.start;
  const lattice = LATTICES[start];
  const atoms =
    range(MOST_ATOMS.crystal, (count) => count + 1).findLast((count) => tilingOf(lattice, count)) ?? config.atoms;
  return { ...bosons, start, startPositions: undefined, atoms, box: ownBox(lattice, atoms) };
}

function smallLiquid(config: Config): Partial<Config> {
  const cube = { start: "liquid", startPositions: undefined, box: undefined } as const;
  if (!isFermionic(config)) return config.atoms <= MOST_ATOMS.bosons ? {} : { ...cube, atoms: MOST_ATOMS.bosons };
  if (config.atoms <= MOST_ATOMS.fermions && !config.twist) return {};
  const polarized = spinCounts(config).length === 1;
  const atoms = CLOSED_SHELLS[config.dimensions][polarized ? "polarized" : "unpolarized"];
  return { ...cube, atoms, polarized, spinUp: undefined, twist: undefined };
}

/** The variational calculation that is optimised: of the same matter, in a box that is small enough to be quick. */
function standInFor(config: Config): Config {
  const sampling = Object.fromEntries(
    SETTINGS.filter(([, { group }]) => group === "Sampling").map(([name]) => [name, undefined]),
  );
  const small = startsAsCrystal(config) ? smallCrystal(config) : smallLiquid(config);
  return {
    ...variational(config),
    ...sampling,
    ...small,
    technique: "auto",
    refine: undefined,
    seed: COMMON_SEED,
  };
}

/** One chain that goes on from each set of parameters to the next, and finds the energy and its derivatives there. */
class Sampler {
  private readonly plan: Plan;
  private snapshot?: Snapshot;
  private steps?: Steps;

  constructor(
    private readonly config: Config,
    private readonly free: readonly ParameterName[],
  ) {
    this.plan = { ...naivePlan(), redraw: hasShadows(config), derivatives: true };
  }

  sample(parameters: Parameters, samples: number): Derivatives & { energy: Estimate } {
    const { config, plan, free } = this;
    const kernel = new Kernel({ ...config, ...parameters }, plan, { sweepsPerSample: SAMPLING.groupSpacing });
    this.steps = startChain(kernel, this.snapshot, this.steps);
    kernel.operations.sweep(SETTLING_SWEEPS);
    const series = [takeBlocks(kernel, { settings: SAMPLING }, SAMPLES.blocks, samples / SAMPLES.blocks)];
    this.snapshot = kernel.snapshot();
    return { ...derivativesOf(kernel, series, free), energy: estimate(chainsOf(series, "Energy", "Weight")) };
  }
}

/** Takes Newton's steps while the energy falls, and returns the mean of some more. */
function descend(sampler: Sampler, config: Config, start: Parameters, free: readonly ParameterName[]): Parameters {
  const newton = new Newton(MOST_NOISE_COST);
  let parameters = start;
  const iterate = (samples: number): Estimate => {
    const found = sampler.sample(parameters, samples);
    const step = newton.step(found, found.gradient, samples);
    // An energy that has overflowed gives no direction.
    if (step.every(Number.isFinite)) parameters = validStep(config, parameters, free, step);
    return found.energy;
  };
  const energies: Estimate[] = [];
  const isFalling = (): boolean => {
    const [earlier, latest] = [energies.at(-1 - ITERATIONS.window), energies[energies.length - 1]];
    return !earlier || latest.mean < earlier.mean - latest.error;
  };
  while (energies.length < ITERATIONS.most && isFalling()) energies.push(iterate(SAMPLES.count));
  const points = range(ITERATIONS.averaged, () => {
    iterate(2 * SAMPLES.count);
    return { value: parameters, weight: 1 };
  });
  return meanPoint(config, points, free);
}

/**
 * Lowers the variational energy over the free parameters, and returns their new values. From a good start,
 * noise can cost more than the descent gains. So fresh slopes at both ends of its way decide how much of that is kept.
 */
function refine(config: Config, free: readonly ParameterName[]): Parameters {
  if (free.length === 0) return {};
  const sampler = new Sampler(config, free);
  const start = startingParameters(config, free);
  const atStart = sampler.sample(start, 3 * SAMPLES.count);
  const end = descend(sampler, config, start, free);
  const way = stepsBetween(start, end, free);
  const [firstSlope, lastSlope] = [atStart, sampler.sample(end, 3 * SAMPLES.count)].map(({ gradient }) =>
    dot(
      way,
      gradient.map(({ mean }) => mean),
    ),
  );
  // Along the way the slope is taken to rise in a straight line, and the minimum is where it vanishes.
  const share = lastSlope > 0 ? Math.max(-firstSlope, 0) / (Math.max(-firstSlope, 0) + lastSlope) : 1;
  const best = validStep(
    config,
    start,
    free,
    way.map((step) => share * step),
  );
  return Object.fromEntries(free.map((name) => [name, best[name]]));
}

/** The runs of a study often differ only in how they sample, so a thread keeps its last refinement. */
let last: { key: string; parameters: Parameters } | undefined;

/** Returns better values of the parameters that `refine` names. */
export function refinedParameters(given: Config): Parameters {
  const config = standInFor(given);
  const free = parametersToRefine(given).filter((name) => config[name] !== undefined);
  const key = JSON.stringify([
    free,
    SETTINGS.map(([name, { group }]) => group !== "Run" && config[name as keyof Config]),
  ]);
  if (last?.key !== key) last = { key, parameters: refine(config, free) };
  return last.parameters;
}
