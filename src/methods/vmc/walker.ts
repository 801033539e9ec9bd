// A variational walker: it warms up until its chain has settled, and then adds samples to its blocks.
import { hasLeftCrystal } from "../../estimators/phase.js";
import { hasSettled } from "../../statistics/diagnostics.js";
import { addSamples, createSeries, roomInBlock, type Series, type Stratum } from "../../statistics/series.js";
import { sum } from "../../support/arrays.js";
import { pow } from "../../support/portable-math.js";
import { startsAsCrystal } from "../../system/bragg-peaks.js";
import { averagedFreeEnergy, freeEnergy } from "../../system/fermi-sea.js";
import type { System } from "../../system/system.js";
import { hasCollectiveCoordinates } from "../../wavefunctions/forms.js";
import type { TrialState } from "../../wavefunctions/wave-function.js";
import type { Sampler, Walker } from "../method.js";
import { Observers } from "../observers.js";
import { drawnTwist, setTwist, startingSnapshot } from "../sampler.js";
import { moveColumns, movesIn, type WalkerState } from "../state.js";
import { atomSweepsOf, displacementOf, RENEWAL_DISTANCE, updateReferencePositions } from "./displacement.js";
import { sweepsPerSample, takeSamples, type VariationalTuning } from "./tuning.js";

/** Each round of the warm-up adds this many points to the trace of the sampled density. */
const POINTS_PER_ROUND = 10;
/** The trace is first judged at the shorter length, and the warm-up is given up at the longer. */
const MIN_TRACE = 40;
const MAX_TRACE = 2000;
/** From this length on, a warm-up is also given up if its particles are too slow to get far enough by the longest. */
const EARLY_VERDICT_TRACE = 160;

/** A round of the warm-up is stuck if its trace has no more than this many different values. Each in a row multiplies the step by this share. */
const STUCK = { values: 3, stepShare: 0.3 };

export const USUAL_ROUND_SWEEPS = 100;

/** Returns the sweeps of a round. Large systems get shorter rounds, so that they can be saved and stopped every second or so. */
export function sweepsPerRound({ system: { atoms }, waveFunction }: TrialState): number {
  // A trajectory of all atoms is slow, and carries them as far as several sweeps of single moves.
  if (hasCollectiveCoordinates(waveFunction)) return atoms <= 100 ? 20 : 10;
  if (atoms <= 300) return USUAL_ROUND_SWEEPS;
  return atoms <= 700 ? 50 : 20;
}

/** Counts the rounds at the end of a warm-up's trace in which the chain was stuck. */
function stuckRounds(trace: readonly number[]): number {
  const isStuck = trace.length > 0 && new Set(trace.slice(-POINTS_PER_ROUND)).size <= STUCK.values;
  return isStuck ? 1 + stuckRounds(trace.slice(0, -POINTS_PER_ROUND)) : 0;
}

/** Makes a twist's blocks a stratum. Its control variate is the free gas's energy, which holds most of what a twist does to a liquid's. */
export function stratumAt(system: System, twist: number[]): Stratum {
  const { mean, error } = averagedFreeEnergy(system);
  return { label: twist, control: freeEnergy(system, twist) - mean, controlError: error };
}

export class VariationalWalker implements Walker {
  private readonly roundSamples: number;
  private readonly movesPerSweep: number;
  private readonly twist?: number[];
  /** The moves of single particles that remain of the walker's share of the run. */
  protected movesLeft: number;
  private atomSweeps: number;
  private readonly observers: Observers;

  /** The kernel has gone past the saved snapshot, into a round that was cut short. */
  private isCutShort: boolean = false;

  /** The `sampler` must have been given the tuning. `sweeps` is the walker's share of the run's total. */
  constructor(
    protected readonly sampler: Sampler,
    private readonly tuning: VariationalTuning,
    protected readonly state: WalkerState,
    sweeps: number,
    private readonly roundSweeps: number = sweepsPerRound(sampler.calculation),
  ) {
    const { calculation, atoms, layers } = sampler;
    this.roundSamples = Math.ceil(roundSweeps / sweepsPerSample(tuning, layers.length));
    // A sweep of a path is as expensive as many of a variational chain.
    const sweepCost = calculation.method.sampling.layersPerSide(calculation);
    this.observers = new Observers(sampler, sweepCost * sweepsPerSample(tuning, layers.length));

    this.movesPerSweep = atoms * layers.length;
    this.movesLeft = sweeps * this.movesPerSweep - movesIn(state.series ? [state.series] : []);
    this.atomSweeps = atomSweepsOf(state, atoms);
    this.twist = drawnTwist(calculation, state.index);
    if (this.twist) setTwist(sampler, this.twist);
    sampler.restore(state.snapshot ?? startingSnapshot(sampler, state.index));
    delete state.remainder;
  }

  get finished(): boolean {
    return this.movesLeft <= 0;
  }

  /**
   * A round starts by recomputing every cache from the positions. That ends any drift of the inverse matrices, and it makes
   * the positions and the random numbers the chain's whole state.
   */
  round(): void {
    const { series } = this.state;
    const { operations, plan, layers } = this.sampler;
    updateReferencePositions(this.state, this.atomSweeps, () => this.sampler.snapshot().positions);
    operations.recompute();
    if (!series) {
      this.warmUp();
      return;
    }
    operations.setSampleIndex(series.samples);
    const roundMoves = Math.round(this.roundSamples * sweepsPerSample(this.tuning, layers.length) * this.movesPerSweep);
    if (plan.adaptive || this.movesLeft >= roundMoves) this.produce(series);
    else this.produceRemainder(series);
  }

  save(): void {
    if (!this.isCutShort) this.state.snapshot = this.sampler.snapshot();
  }

  /**
   * Makes a round's sweeps, and adds to the trace. The starting lattice may lie so near to a node that every trajectory of
   * the usual step is refused. Rounds of ever shorter steps then get the chain away.
   */
  private traceRound(trace: number[]): void {
    const { calculation, operations } = this.sampler;
    const step = this.sampler.live(this.sampler.model.atomStep);
    const [tunedStep] = step;
    if (hasCollectiveCoordinates(calculation.waveFunction)) step[0] *= pow(STUCK.stepShare, stuckRounds(trace));
    for (let point = 0; point < POINTS_PER_ROUND; point++) {
      operations.sweep(this.roundSweeps / POINTS_PER_ROUND);
      trace.push(operations.logDensity());
    }
    step[0] = tunedStep;
  }

  private warmUp(): void {
    const { sampler, state } = this;
    const { calculation } = sampler;
    const trace = state.warmupTrace ?? [];
    this.traceRound(trace);
    state.warmupSweeps += this.roundSweeps;
    this.atomSweeps += this.roundSweeps;
    if (trace.length < MIN_TRACE) return;
    // A liquid must also have left its start behind, since the density of a frozen one settles all the same.
    const displacement = startsAsCrystal(calculation.system)
      ? undefined
      : displacementOf(state, calculation, sampler.snapshot().positions);
    const progress = (displacement?.squaredDistance ?? RENEWAL_DISTANCE) / RENEWAL_DISTANCE;
    if (progress < 1 || !hasSettled(trace)) {
      const isTooSlow = trace.length >= EARLY_VERDICT_TRACE && progress < trace.length / MAX_TRACE;
      if (trace.length < MAX_TRACE && !isTooSlow) return;
      state.unsettled = true;
    }
    delete state.warmupTrace;
    this.onSettled();
  }

  /** Is called once, when the chain has come to sample |ψ|² or has given that up. */
  protected onSettled(): void {
    this.startProduction();
  }

  /** Gives the walker its empty series of blocks, which marks the end of the warm-up. */
  protected startProduction(): void {
    const { sampler, state, twist } = this;
    state.series = createSeries(sampler.columns, sampler.calculation.settings.walkers);
    if (twist) state.series.stratum = stratumAt(sampler.calculation.system, twist);
  }

  /** Takes a number of samples, of which the first has the given index, and returns their sums. */
  private sample(first: number, count: number): Float64Array {
    const { sampler, tuning, observers } = this;
    sampler.block.fill(0);
    for (let index = first; index < first + count; index++) {
      const unobserved = Math.min(observers.samplesBeforeNext(index), first + count - index);
      takeSamples(sampler, tuning, unobserved);
      index += unobserved;
      if (index === first + count) break;
      const weightBefore = sampler.sum("Weight");
      takeSamples(sampler, tuning, 1);
      observers.observeSample(index, sampler.snapshot().positions, sampler.sum("Weight") - weightBefore);
    }
    this.movesLeft -= sum(moveColumns(sampler.columns).map((name) => sampler.sum(name)));
    this.atomSweeps += sampler.sum("AtomMoves") / sampler.atoms;
    return sampler.block;
  }

  /**
   * A shadow wave function holds the liquid and every lattice at once. So once in a long while a small crystal slips into another
   * stacking, or melts, and stays so. The walker then goes back to positions that it had long before, with its present random numbers.
   * That confines it to the lattice that was asked for. The samples between an accident and its discovery stay in the sums.
   */
  private produce(series: Series): void {
    const { sampler, state } = this;
    let hasLeft = false;
    for (let left = this.roundSamples; left > 0;) {
      const count = Math.min(left, roomInBlock(series));
      addSamples(series, this.sample(series.samples, count), count);
      hasLeft ||= hasLeftCrystal(sampler.block, series, sampler.calculation.system);
      left -= count;
    }
    if (hasLeft && state.referencePositions) sampler.place(state.referencePositions[0].positions);
  }

  /** Makes the last samples, which are less than a round. They are kept apart, so that a longer run can make the round in full. */
  private produceRemainder(series: Series): void {
    this.save();
    this.isCutShort = true;
    const rows: number[] = [];
    for (let index = series.samples; !this.finished; index++) rows.push(...this.sample(index, 1));
    this.state.remainder = Float64Array.from(rows);
  }
}
