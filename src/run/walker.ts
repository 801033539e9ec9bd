// A walker's warm-up and production.
import type { Config } from "../config/schema.js";
import type { Kernel } from "../kernel/kernel.js";
import { startingSnapshot } from "../kernel/start.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { isFermionic } from "../physics/helium.js";
import { hasSettled } from "../statistics/diagnostics.js";
import { addSamples, createSeries, roomInBlock, type Series } from "../statistics/series.js";
import { sum } from "../support/arrays.js";
import { takeSamples } from "../tuning/sampler.js";
import { sweepsPerSample, type Tuning } from "../tuning/tuning.js";
import { moveColumns, movesIn, movesPerSweep, type WalkerState } from "./state.js";
import { atomSweepsOf, leaveLandmark, RENEWED, travelOf } from "./travel.js";
import { drawnTwist, stratumAt } from "./twists.js";

/** The warm-up's trace gets so many points in a round, and is judged between these lengths. */
const POINTS_PER_ROUND = 10;
const SHORTEST_TRACE = 40;
const LONGEST_TRACE = 2000;
/** From this length on, a warm-up is given up if its particles are too slow to get far enough by the longest. */
const TELLING_TRACE = 160;

/**
 * A round starts by recomputing every cache from the positions. That ends any drift of the inverses,
 * and makes the snapshot before it a walker's whole state. Large determinants and paths get shorter rounds,
 * so that they can be saved and stopped every second or so.
 */
function sweepsPerRound(config: Config): number {
  if (config.atoms <= 300 || (config.method === "vmc" && !isFermionic(config))) return 100;
  return config.atoms <= 700 ? 50 : 20;
}

/** Carries one walker on, round by round, on a kernel that has been given its tuning. */
export class Walker {
  private readonly roundSweeps: number;
  private readonly roundSamples: number;
  private readonly movesPerSweep: number;
  private readonly twist?: number[];
  protected movesLeft: number;
  private atomSweeps: number;
  /** The kernel has gone past the snapshot, into a round that was cut short. */
  private cutShort: boolean = false;

  constructor(
    protected readonly kernel: Kernel,
    protected readonly tuning: Tuning,
    protected readonly state: WalkerState,
    sweeps: number,
  ) {
    const { config } = kernel;
    this.roundSweeps = sweepsPerRound(config);
    this.roundSamples = Math.ceil(this.roundSweeps / sweepsPerSample(tuning, kernel.layers.length));
    this.movesPerSweep = movesPerSweep(kernel);
    this.movesLeft = sweeps * this.movesPerSweep - movesIn(state.series ? [state.series] : []);
    this.atomSweeps = atomSweepsOf(state, config.atoms);
    this.twist = drawnTwist(config, state.index);
    if (this.twist) kernel.setTwist(this.twist);
    kernel.restore(state.snapshot ?? startingSnapshot(kernel, state.index));
    delete state.remainder;
  }

  get finished(): boolean {
    return this.movesLeft <= 0;
  }

  round(): void {
    const { series } = this.state;
    const { operations, plan, layers } = this.kernel;
    leaveLandmark(this.state, this.atomSweeps, () => this.kernel.snapshot().positions);
    operations.recompute();
    if (!series) {
      this.warmUp();
      return;
    }
    operations.setSampleIndex(series.samples);
    const roundMoves = Math.round(this.roundSamples * sweepsPerSample(this.tuning, layers.length) * this.movesPerSweep);
    if (plan.adaptive || this.movesLeft >= roundMoves) this.produce(series);
    else this.produceRemainder();
  }

  /** Brings the state's snapshot up to date. */
  save(): void {
    if (!this.cutShort) this.state.snapshot = this.kernel.snapshot();
  }

  private warmUp(): void {
    const { kernel, state } = this;
    const trace = state.warmupTrace ?? [];
    for (let point = 0; point < POINTS_PER_ROUND; point++) {
      kernel.operations.sweep(this.roundSweeps / POINTS_PER_ROUND);
      trace.push(kernel.operations.logDensity());
    }
    state.warmupSweeps += this.roundSweeps;
    this.atomSweeps += this.roundSweeps;
    if (trace.length < SHORTEST_TRACE) return;
    // A liquid must also have left its start behind: the density of a frozen one settles all the same.
    const { config } = kernel;
    const travel = startsAsCrystal(config) ? undefined : travelOf(state, config, kernel.snapshot().positions);
    const progress = (travel?.squaredDistance ?? RENEWED) / RENEWED;
    if (progress < 1 || !hasSettled(trace)) {
      const isTooSlow = trace.length >= TELLING_TRACE && progress < trace.length / LONGEST_TRACE;
      if (trace.length < LONGEST_TRACE && !isTooSlow) return;
      state.unsettled = true;
    }
    delete state.warmupTrace;
    this.endWarmup();
  }

  protected endWarmup(): void {
    const { kernel, state, twist } = this;
    state.series = createSeries(kernel.columns, kernel.config.walkers);
    if (twist) state.series.stratum = stratumAt(kernel.config, twist);
  }

  private sample(count: number): Float64Array {
    const { kernel } = this;
    kernel.block.fill(0);
    takeSamples(kernel, this.tuning, count);
    this.movesLeft -= sum(moveColumns(kernel.columns).map((name) => kernel.sum(name)));
    this.atomSweeps += kernel.sum("AtomMoves") / kernel.config.atoms;
    return kernel.block;
  }

  private produce(series: Series): void {
    for (let left = this.roundSamples; left > 0;) {
      const count = Math.min(left, roomInBlock(series));
      addSamples(series, this.sample(count), count);
      left -= count;
    }
  }

  private produceRemainder(): void {
    this.save();
    this.cutShort = true;
    const rows: number[] = [];
    while (!this.finished) rows.push(...this.sample(1));
    this.state.remainder = Float64Array.from(rows);
  }
}
