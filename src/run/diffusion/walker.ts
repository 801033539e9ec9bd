// A walker of diffusion Monte Carlo: a population for each time step.
import type { Kernel } from "../../kernel/kernel.js";
import { Records } from "../../kernel/records.js";
import { Tally } from "../../model/constants.js";
import { singleEnergy } from "../../model/estimators/diffusion.js";
import { offsetOf, type Entry } from "../../statistics/columns.js";
import { addSamples } from "../../statistics/series.js";
import { mean, sum } from "../../support/arrays.js";
import type { DiffusionTuning } from "../../tuning/diffusion.js";
import type { Tuning } from "../../tuning/tuning.js";
import type { DiffusionState, WalkerState } from "../state.js";
import { Walker } from "../walker.js";
import { walkForward } from "./forward-walking.js";
import { Population, type Interval, type PopulationState } from "./population.js";

/** Variational sweeps from one of the first configurations to the next. */
const SPACING = 4;
/** The shorter steps' populations are copies of the longest's, and get this share of the memory to settle in. */
const SETTLING = 1 / 8;

/** It starts as a variational walker, whose chain then gives the first population. A round is one interval. */
export class DiffusionWalker extends Walker {
  private readonly records: Records;
  private populations: Population[];

  constructor(
    kernel: Kernel,
    tuning: Tuning,
    private readonly diffusion: DiffusionTuning,
    state: WalkerState,
    sweeps: number,
  ) {
    super(kernel, tuning, state, sweeps);
    this.records = new Records(kernel);
    this.populations = (state.diffusion?.populations ?? []).map((own, step) => this.populationOf(own, step));
  }

  private populationOf(state: PopulationState, step: number): Population {
    return new Population(this.kernel, this.records, this.diffusion, step, state);
  }

  override round(): void {
    const { diffusion, series } = this.state;
    if (!diffusion) {
      super.round();
      return;
    }
    const intervals = this.advance(diffusion);
    const steps = sum(intervals.map((interval) => interval.steps));
    if (series) {
      addSamples(series, this.kernel.block, 1);
      this.movesLeft -= steps * this.kernel.config.atoms;
    } else {
      this.state.warmupSweeps += steps;
      this.equilibrate(diffusion, intervals[0]);
    }
  }

  override save(): void {
    for (const population of this.populations) population.save();
    // Whoever shows a walker's atoms gets one of its configurations.
    const shown = this.populations.at(-1);
    if (shown) this.kernel.place(shown.state.positions);
    super.save();
  }

  protected override endWarmup(): void {
    const { kernel, state, tuning } = this;
    const size = tuning.settings.population ?? 1;
    const positions = new Int32Array(3 * kernel.config.atoms * size);
    for (let k = 0; k < size; k++) {
      kernel.operations.sweep(SPACING);
      positions.set(kernel.snapshot().positions, 3 * kernel.config.atoms * k);
    }
    const history = { growth: new Float64Array(0), totalGrowth: 0, intervals: 0, accepted: 0, steps: 0 };
    const first = { positions, ages: new Int32Array(size), ...history };
    state.warmupSweeps += SPACING * size;
    state.diffusion = { populations: [first], marks: [], relaxation: [] };
    this.populations = [this.populationOf(first, 0)];
  }

  /** Twice the memory, at the longest step, fills the carried weights and the marks. The other steps take over both. */
  private equilibrate({ populations, relaxation }: DiffusionState, { means }: Interval): void {
    const { memory, timeSteps } = this.diffusion;
    const [first] = this.populations;
    relaxation.push(means[Tally.Energy] / means[Tally.Weight]);
    if (relaxation.length === 2 * memory) {
      first.save();
      // The population has a common ancestor by now, so any of it shows how far the atoms move from here.
      const positions = first.state.positions.slice(0, 3 * this.kernel.config.atoms);
      this.state.landmarks = [{ sweeps: this.state.warmupSweeps, positions }];
      for (let step = 1; step < timeSteps.length; step++) {
        populations.push({ ...first.state, accepted: 0, steps: 0 });
        this.populations.push(this.populationOf(populations[step], step));
      }
    }
    if (relaxation.length > (2 + SETTLING) * memory) super.endWarmup();
  }

  /** Carries every population on by an interval, and leaves its sums in the kernel's block. */
  private advance(state: DiffusionState): Interval[] {
    const { kernel, populations } = this;
    const { memory, timeSteps, interval } = this.diffusion;
    const set = (entry: Entry, value: number): number => (kernel.block[offsetOf(kernel.columns, entry)] = value);
    kernel.block.fill(0);
    const intervals = populations.map((population, step) => {
      const carried = population.carried(memory);
      const found = population.advance();
      const [weight, energy, squared] = [Tally.Weight, Tally.Energy, Tally.EnergySquared].map(
        (tally) => found.means[tally],
      );
      set(["dmc.weight", step], carried * weight);
      set(["dmc.energy", step], carried * energy);
      set(["dmc.squared", step], carried * squared);
      set(["dmc.timeStep", step], timeSteps[step]);
      set(["dmc.weightSquared", step], carried * weight * carried * weight);
      if (step === populations.length - 1)
        state.marks = walkForward(kernel, population, state.marks, found.parents, memory);
      return found;
    });
    const total = (tally: Tally): number => sum(intervals.map(({ means, steps }) => means[tally] * steps));
    const single = singleEnergy(intervals.map(({ means }) => means[Tally.Energy] / means[Tally.Weight]));
    set("dmc.single", single);
    set("dmc.singleSquared", single * single);
    set("Samples", 1);
    set("AbsoluteWeight", kernel.sum("Weight"));
    set("AtomMoves", kernel.config.atoms * sum(intervals.map(({ steps }) => steps)));
    set("AtomAccepts", kernel.config.atoms * total(Tally.Accepted));
    set("dmc.lost", mean(intervals.map(({ lost }) => lost)));
    set("dmc.sunk", total(Tally.BelowEnergyLimit));
    set("dmc.stuck", total(Tally.Persistent));
    set("dmc.time", interval);
    return intervals;
  }
}
