// The configurations that diffuse with one time step, and their branching.
import { RecordField, Tally } from "../../kernel/constants.js";
import { range, sum } from "../../support/arrays.js";
import { exp, log, square } from "../../support/portable-math.js";
import { isFermionic } from "../../system/system.js";
import type { Sampler } from "../method.js";
import type { Records } from "./records.js";
import { excessVarianceRatio, type DiffusionSchedule } from "./tuning.js";

/**
 * Within a weight, the total local energy is held within √(N × scale / τ) of the reference, after Zen et al., Phys. Rev. B
 * 93, 241118. These are the scales, in units of one over the system's time scale. The usual one would cut into the deep
 * energies in the core of a poor guide of bosons, which has no nodes and short steps, and so can afford a wider limit.
 */
const ENERGY_LIMIT_SCALE = { usual: 20, poorBosons: 320 };

/** A population between two intervals, as plain data. All of its configurations then have the same weight. */
export interface PopulationState {
  /** The positions of one configuration after another, each laid out as in a snapshot. */
  positions: Int32Array;
  /** For each configuration, the number of steps since it last moved. */
  ages: Int32Array;
  /**
   * For each recent interval, the latest last, the logarithm of the mean weight that the configurations gained in it. The
   * weights are taken with the guide's variational energy as their reference.
   */
  growth: Float64Array;
  /** The sum of that logarithm over all intervals so far, and their number. */
  totalGrowth: number;
  intervals: number;
  /** The sum of the probabilities of acceptance over all steps so far, and their number. */
  accepted: number;
  steps: number;
}

/** What a population has measured in one interval. */
export interface IntervalResult {
  /** The kernel's sums, indexed by `Tally`, each divided by `steps`. */
  means: number[];
  /** The number of steps, summed over the configurations. */
  steps: number;
  /** The share of the population that is lost to unequal weights: 1 less the effective sample size over the actual size. */
  lostShare: number;
  /** For each configuration after the branching, the index of the one that it descends from. */
  parents: Int32Array;
}

/**
 * Resamples a population by the comb, which is also known as systematic resampling, and returns each place's parent. The
 * weights are laid end to end, and a comb of equally spaced teeth is put over them at a random `offset` between 0 and 1.
 * A configuration gets a copy for each tooth that falls on it, which is within one of its expected number. They are laid
 * out in the order of their energies, so that good and bad luck cancel between configurations with like prospects.
 */
export function comb(weights: readonly number[], energies: readonly number[], offset: number): Int32Array {
  const size = weights.length;
  const order = range(size, (index) => index).sort((one, other) => energies[one] - energies[other]);
  const toothSpacing = sum(weights) / size;
  const extraCopies: number[] = [];
  const vacantPlaces: number[] = [];
  let cumulativeWeight = 0;
  let teethBefore = 0;
  order.forEach((index, rank) => {
    cumulativeWeight += weights[index];
    const teeth = rank === size - 1 ? size : Math.min(Math.floor(cumulativeWeight / toothSpacing + offset), size);
    if (teeth === teethBefore) vacantPlaces.push(index);
    for (let copy = teethBefore + 1; copy < teeth; copy++) extraCopies.push(index);
    teethBefore = teeth;
  });
  // A survivor stays in its place, so only the extra copies have to be written.
  const parents = Int32Array.from(weights, (_, index) => index);
  vacantPlaces.forEach((place, k) => (parents[place] = extraCopies[k]));
  return parents;
}

/**
 * A population of fixed size. Keeping the size fixed drops the total weight at each branching, which would bias the
 * energy upwards. That is undone by carrying the dropped weight into the averages: Hetherington, Phys. Rev. A 30, 2713.
 */
export class Population {
  readonly size: number;
  /** The population has the kernel's records from this one on. */
  private readonly firstRecord: number;
  private readonly timeStep: number;

  /** `stepIndex` selects the population's time step from those of the schedule. */
  constructor(
    private readonly sampler: Sampler,
    private readonly records: Records,
    private readonly schedule: DiffusionSchedule,
    stepIndex: number,
    readonly state: PopulationState,
  ) {
    this.size = state.ages.length;
    this.firstRecord = stepIndex * this.size;
    this.timeStep = schedule.timeSteps[stepIndex];
    records.load(this.firstRecord, state.positions, state.ages);
  }

  /** Copies the configurations from the kernel's records into the state. */
  save(): void {
    const { records, firstRecord, size, state } = this;
    state.positions = records.positions(firstRecord, size);
    state.ages = Int32Array.from(state.ages, (_, k) => records.field(firstRecord + k, RecordField.Age));
  }

  /** Returns the product of the weights that the last `intervals` branchings have dropped, relative to its usual value. */
  carriedWeight(intervals: number): number {
    const { growth, totalGrowth, intervals: allIntervals } = this.state;
    const recent = growth.subarray(-intervals);
    return exp(Math.min(sum(recent) - (recent.length * totalGrowth) / Math.max(allIntervals, 1), 100));
  }

  /** Returns how far from the reference a local energy may count in a weight, in K per atom. */
  private energyLimit(): number {
    const { sampler, schedule, timeStep } = this;
    const isPoorBosonic = !isFermionic(sampler.calculation.system) && excessVarianceRatio(schedule) > 1;
    const scale = isPoorBosonic ? ENERGY_LIMIT_SCALE.poorBosons : ENERGY_LIMIT_SCALE.usual;
    return Math.sqrt(scale / (schedule.timeScale * sampler.atoms * timeStep));
  }

  /** Lets every configuration drift and diffuse for one interval, and then branches them by the weights that they have gained. */
  advance(): IntervalResult {
    const { sampler, records, schedule, timeStep, firstRecord, size, state } = this;
    const steps = Math.round(schedule.interval / timeStep);
    // The population grows at the rate by which the ground state lies below the guide. That gives the reference energy
    // which keeps the weights near 1. A refused step takes no time, so only the accepted share of an interval counts.
    const meanGrowth = state.totalGrowth / Math.max(state.intervals, 1);
    const effectiveTime = schedule.interval * ((state.accepted + 1) / (state.steps + 1));
    const reference = schedule.reference - meanGrowth / (effectiveTime * sampler.atoms);
    const limit = this.energyLimit();

    records.tallies.fill(0);
    const weights = range(size, (k) => {
      sampler.operations.diffuse(firstRecord + k, steps, timeStep, reference, limit);
      return records.field(firstRecord + k, RecordField.Weight);
    });

    const energies = range(size, (k) => records.field(firstRecord + k, RecordField.Energy));
    const parents = comb(weights, energies, sampler.operations.uniform());
    parents.forEach((parent, k) => {
      if (parent !== k) records.copy(firstRecord + parent, firstRecord + k);
    });

    // The reference has taken the mean growth out of the weights, so it is added again here.
    const growth = log(sum(weights) / size) + meanGrowth;
    state.growth = Float64Array.of(...state.growth.subarray(1 - 2 * schedule.memory), growth);
    state.totalGrowth += growth;
    state.intervals++;
    state.accepted += records.tallies[Tally.Accepted];
    state.steps += size * steps;
    return {
      means: Array.from(records.tallies, (total) => total / (size * steps)),
      steps: size * steps,
      lostShare: 1 - square(sum(weights)) / sum(weights.map(square)) / size,
      parents,
    };
  }
}
