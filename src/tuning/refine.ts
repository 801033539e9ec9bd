// The short optimisation with which a run fits its wave function to the system.
import { parametersToRefine } from "../config/resolve.js";
import { SETTINGS, type Config } from "../config/schema.js";
import { Kernel, type Snapshot } from "../kernel/kernel.js";
import { startingSnapshot } from "../kernel/start.js";
import type { ParameterName, Parameters } from "../model/factors/list.js";
import { naivePlan, type Plan } from "../model/plan.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { hasShadows, isFermionic, spinCounts, variational } from "../physics/helium.js";
import { latticeNamed, ownBox, tilingOf } from "../physics/lattices.js";
import { chainsOf, type Estimate } from "../statistics/ratio.js";
import { estimate } from "../statistics/reblocking.js";
import { range } from "../support/arrays.js";
import { derivativesOf } from "./optimizer/derivatives.js";
import { Newton } from "./optimizer/newton.js";
import { meanPoint, startingParameters, validStep } from "./optimizer/parameters.js";
import { takeBlocks } from "./sampler.js";
import { stepsForAcceptance, type Steps } from "./steps.js";

/** The seed is the same for every run. So one system always gets one wave function, and its runs can be merged. */
const SEED = 0;
/** The descent goes on while the energy falls over `window` iterations. So many longer ones are then averaged. */
const ITERATIONS = { window: 3, most: 30, averaged: 6 };
/** The samples of an iteration of the descent, in so many blocks. Those that are averaged have twice as many. */
const SAMPLES = { count: 400, blocks: 40 };
/** The sweeps from one sample to the next, and those of each side's shadows for a sample. */
const SAMPLING = { groupSpacing: 3, groupSize: 12 };
/** The sweeps in which the atoms settle after the parameters have moved. */
const SETTLING_SWEEPS = 100;
const ACCEPTANCE = 0.4;
/** Correlations hardly depend on the box, and their gradient is no less noisy in a large one. So these sizes are enough. */
const MOST_ATOMS = { crystal: 110, bosons: 64, fermions: 42 };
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
  const lattice = latticeNamed(config.start);
  if (!lattice || config.atoms <= MOST_ATOMS.crystal) return bosons;
  const atoms =
    range(MOST_ATOMS.crystal, (count) => count + 1).findLast((count) => tilingOf(lattice, count)) ?? config.atoms;
  return { ...bosons, atoms, box: ownBox(lattice, atoms) };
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
  const { atoms, threads, walkers } = config;
  const sampling = Object.fromEntries(
    SETTINGS.filter(([, { group }]) => group === "Sampling").map(([name]) => [name, undefined]),
  );
  const small = startsAsCrystal(config) ? smallCrystal(config) : smallLiquid(config);
  return {
    ...variational(config),
    ...sampling,
    atoms,
    threads,
    walkers,
    ...small,
    technique: "auto",
    refine: undefined,
    seed: SEED,
  };
}

/** One chain that goes on from each set of parameters to the next, and finds the energy's derivatives there. */
class Search {
  private readonly newton: Newton = new Newton();
  private readonly plan: Plan;
  private snapshot?: Snapshot;
  private steps?: Steps;
  parameters: Parameters;

  constructor(
    private readonly config: Config,
    private readonly free: readonly ParameterName[],
  ) {
    this.plan = { ...naivePlan(), redraw: hasShadows(config), derivatives: true };
    this.parameters = startingParameters(config, free);
  }

  /** Samples the present parameters, and takes a step down from them. Returns the energy that they had. */
  iterate(samples: number): Estimate {
    const { config, plan, free } = this;
    const kernel = new Kernel({ ...config, ...this.parameters }, plan, { sweepsPerSample: SAMPLING.groupSpacing });
    kernel.restore(this.snapshot ?? startingSnapshot(kernel, 0));
    kernel.operations.recompute();
    this.steps ??= stepsForAcceptance(kernel, ACCEPTANCE);
    kernel.setSteps(this.steps.atomStep, this.steps.shadowStep);
    kernel.operations.sweep(SETTLING_SWEEPS);
    const series = [takeBlocks(kernel, { settings: SAMPLING }, SAMPLES.blocks, samples / SAMPLES.blocks)];
    this.snapshot = kernel.snapshot();
    const derivatives = derivativesOf(kernel, series, free);
    const step = this.newton.step(derivatives, derivatives.gradient, samples);
    // An energy that has overflowed gives no direction.
    if (step.every(Number.isFinite)) this.parameters = validStep(config, this.parameters, free, step);
    return estimate(chainsOf(series, "Energy", "Weight"));
  }
}

/** Lowers the variational energy over the parameters that `refine` names, and returns their new values. */
export function refinedParameters(given: Config): Parameters {
  const config = standInFor(given);
  const free = parametersToRefine(given).filter((name) => config[name] !== undefined);
  if (free.length === 0) return {};
  const search = new Search(config, free);
  const energies: Estimate[] = [];
  const isFalling = (): boolean => {
    const [earlier, latest] = [energies.at(-1 - ITERATIONS.window), energies[energies.length - 1]];
    return !earlier || latest.mean < earlier.mean - latest.error;
  };
  while (energies.length < ITERATIONS.most && isFalling()) energies.push(search.iterate(SAMPLES.count));
  const points = range(ITERATIONS.averaged, () => {
    search.iterate(2 * SAMPLES.count);
    return { value: search.parameters, weight: 1 };
  });
  const best = meanPoint(config, points, free);
  return Object.fromEntries(free.map((name) => [name, best[name]]));
}
