// A single Markov chain that measures the energy and its derivatives, for an optimiser that runs on one thread.
import { calculationOf } from "../config/calculation.js";
import type { Config } from "../config/schema.js";
import { orderOf } from "../estimators/structure-factor.js";
import type { Snapshot } from "../kernel/kernel.js";
import { startPilotChain, takeBlocks, type Steps } from "../methods/index.js";
import { naivePlan, type Plan } from "../methods/plan.js";
import { createSampler } from "../methods/sampler.js";
import { ratioSeriesOf, type Estimate } from "../statistics/ratio.js";
import { estimateRatio } from "../statistics/reblocking.js";
import type { ParameterName, ParameterValues } from "../wavefunctions/factors/list.js";
import { formOf } from "../wavefunctions/forms.js";
import { derivativesOf, type Derivatives } from "./derivatives.js";

/** The samples of one call fall into this many blocks. */
const BLOCKS = 40;
/**
 * With shadows, a sample averages over a group of `groupSize` sweeps of each set of shadows, while the atoms stand
 * still. With or without them, the chain makes `groupSpacing` sweeps from one sample to the next.
 */
const SAMPLING = { groupSpacing: 3, groupSize: 12 };
/** After the parameters have moved, the chain settles for this many sweeps. */
const SETTLING_SWEEPS = 100;

export interface MeasuredPoint extends Derivatives {
  energy: Estimate;
  /** The order at the Bragg peaks, if the chain was started as a crystal. */
  order?: Estimate;
}

/** The chain goes on from each set of parameters to the next. */
export class DerivativeChain {
  private readonly plan: Plan;
  private snapshot?: Snapshot;
  private steps?: Steps;

  constructor(
    private readonly config: Config,
    private readonly free: readonly ParameterName[],
  ) {
    this.plan = { ...naivePlan(), redraw: formOf(config).hasShadows, derivatives: true };
  }

  /** Takes a number of samples, which must be a multiple of 40. */
  sample(parameters: ParameterValues, samples: number): MeasuredPoint {
    const calculation = calculationOf({ ...this.config, ...parameters });
    const sampler = createSampler(calculation, this.plan, { sweepsPerSample: SAMPLING.groupSpacing });
    this.steps = startPilotChain(sampler, this.snapshot, this.steps);
    sampler.operations.sweep(SETTLING_SWEEPS);
    const series = [takeBlocks(sampler, { settings: SAMPLING }, BLOCKS, samples / BLOCKS)];
    this.snapshot = sampler.snapshot();
    return {
      ...derivativesOf(calculation, series, this.free),
      energy: estimateRatio(ratioSeriesOf(series, "Energy", "Weight")),
      order: orderOf(series, calculation.system),
    };
  }
}
