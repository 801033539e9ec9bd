// The configurations that diffuse with one time step, and their branching.
import type { Kernel } from "../../kernel/kernel.js";
import type { Records } from "../../kernel/records.js";
import { RecordField, Tally } from "../../model/constants.js";
import { isFermionic } from "../../physics/helium.js";
import { range, sum } from "../../support/arrays.js";
import { exp, log, square } from "../../support/portable-math.js";
import { poorness, type DiffusionTuning } from "../../tuning/diffusion.js";

/**
 * Over the system's time scale. A weight's total energy is held within √(N × this / τ) of the reference, after Zen et al., Phys. Rev. B
 * 93, 241118. That would cut into the deep energies in the core of a poor guide of bosons, which has no nodes and short steps.
 */
const ENERGY_SCALE = { usual: 20, poorBosons: 320 };

/** A population between two intervals, as plain data. Its configurations have equal weights. */
export interface PopulationState {
  /** One configuration after another, each as in a snapshot; and the steps since each has moved. */
  positions: Int32Array;
  ages: Int32Array;
  /**
   * ln of the mean weight that each recent branching dropped, with the guide's energy as the reference, the latest last;
   * and its sum over so many intervals.
   */
  growth: Float64Array;
  totalGrowth: number;
  intervals: number;
  /** Σ of the probabilities of moving, over so many steps. */
  accepted: number;
  steps: number;
}

/** What an interval gives. */
export interface Interval {
  /** The kernel's, each over the steps of all configurations. */
  means: number[];
  steps: number;
  /** The share of the population that its unequal weights are not worth. */
  lost: number;
  /** For each configuration, the one that it has come from. */
  parents: Int32Array;
}

/**
 * A comb of equal teeth over the weights, which gives each its expected number of copies within one. It takes them in the
 * order of their energies, so that its luck cancels between configurations with like prospects. A survivor stays in its place.
 */
export function comb(weights: readonly number[], energies: readonly number[], offset: number): Int32Array {
  const order = range(weights.length, (index) => index).sort((one, other) => energies[one] - energies[other]);
  const tooth = sum(weights) / weights.length;
  const [spare, vacant]: number[][] = [[], []];
  let [reach, taken] = [0, 0];
  order.forEach((index, rank) => {
    reach += weights[index];
    const teeth =
      rank === weights.length - 1 ? weights.length : Math.min(Math.floor(reach / tooth + offset), weights.length);
    if (teeth === taken) vacant.push(index);
    for (let copy = taken + 1; copy < teeth; copy++) spare.push(index);
    taken = teeth;
  });
  const parents = Int32Array.from(weights, (_, index) => index);
  vacant.forEach((place, k) => (parents[place] = spare[k]));
  return parents;
}

/** Its size is fixed. What that does to the total weight is undone by carrying it: Hetherington, Phys. Rev. A 30, 2713. */
export class Population {
  readonly size: number;
  private readonly first: number;
  private readonly timeStep: number;

  /** `step` is the place of its time step in the tuning. */
  constructor(
    private readonly kernel: Kernel,
    private readonly records: Records,
    private readonly tuning: DiffusionTuning,
    step: number,
    readonly state: PopulationState,
  ) {
    this.size = state.ages.length;
    this.first = step * this.size;
    this.timeStep = tuning.timeSteps[step];
    records.load(this.first, state.positions, state.ages);
  }

  /** Brings the state up to date. */
  save(): void {
    const { records, first, size, state } = this;
    state.positions = records.positions(first, size);
    state.ages = Int32Array.from(state.ages, (_, k) => records.number(first + k, RecordField.Age));
  }

  /** The weight that the last so many branchings have dropped, over its usual value. */
  carried(intervals: number): number {
    const { growth, totalGrowth, intervals: all } = this.state;
    const recent = growth.subarray(-intervals);
    return exp(Math.min(sum(recent) - (recent.length * totalGrowth) / Math.max(all, 1), 100));
  }

  advance(): Interval {
    const { kernel, records, tuning, timeStep, first, size, state } = this;
    const steps = Math.round(tuning.interval / timeStep);
    // The usual growth, over the time that its steps take, tells how far the ground state lies below the guide.
    const usual = state.totalGrowth / Math.max(state.intervals, 1);
    const time = tuning.interval * ((state.accepted + 1) / (state.steps + 1));
    const reference = tuning.reference - usual / (time * kernel.config.atoms);
    const scale = isFermionic(kernel.config) || poorness(tuning) === 1 ? ENERGY_SCALE.usual : ENERGY_SCALE.poorBosons;
    const limit = Math.sqrt(scale / (tuning.timeScale * kernel.config.atoms * timeStep));
    records.tallies.fill(0);
    const weights = range(size, (k) => {
      kernel.operations.diffuse(first + k, steps, timeStep, reference, limit);
      return records.number(first + k, RecordField.Weight);
    });
    const energies = range(size, (k) => records.number(first + k, RecordField.Energy));
    const parents = comb(weights, energies, kernel.operations.uniform());
    parents.forEach((parent, k) => parent === k || records.copy(first + parent, first + k));
    const growth = log(sum(weights) / size) + usual;
    state.growth = Float64Array.of(...state.growth.subarray(1 - 2 * tuning.memory), growth);
    state.totalGrowth += growth;
    state.intervals++;
    state.accepted += records.tallies[Tally.Accepted];
    state.steps += size * steps;
    return {
      means: Array.from(records.tallies, (total) => total / (size * steps)),
      steps: size * steps,
      lost: 1 - square(sum(weights)) / sum(weights.map(square)) / size,
      parents,
    };
  }
}
