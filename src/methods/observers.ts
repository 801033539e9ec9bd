// Runs the estimators that the host measures itself. They look at a whole frame of the atoms, and are seldom due.
import type { Estimator } from "../estimators/estimator.js";
import { offsetOf } from "../statistics/columns.js";
import { frameOnGrid } from "../system/frame.js";
import type { Sampler } from "./method.js";

/** An estimator that describes the chain starts at this share of its stride, so that a short run has several measurements. */
const FIRST_STRIDE_SHARE = 1 / 32;

/** Returns the first sample from `index` on at which an estimator is due. */
function nextDue({ sweepsApart = 0, describesChain }: Estimator, sweepsPerSample: number, index: number): number {
  const usual = Math.max(Math.ceil(sweepsApart / sweepsPerSample), 1);
  let stride = describesChain ? Math.ceil(FIRST_STRIDE_SHARE * usual) : usual;
  // The stride doubles after every second measurement.
  while (stride < usual && 4 * stride <= index) stride *= 2;
  return stride * Math.ceil(index / stride);
}

/** Which samples are measured depends on their index alone, so it is the same however a run is cut into turns. */
export class Observers {
  private readonly estimators: Estimator[];

  /** A sample takes about as long as `sweepsPerSample` sweeps of a variational chain. `isWanted` selects among the estimators. */
  constructor(
    private readonly sampler: Sampler,
    private readonly sweepsPerSample: number,
    isWanted: (estimator: Estimator) => boolean = () => true,
  ) {
    this.estimators = sampler.estimators.filter((estimator) => estimator.observe && isWanted(estimator));
  }

  /** Counts the samples from `index` on that come before the next one that is measured. */
  samplesBeforeNext(index: number): number {
    return Math.min(...this.estimators.map((estimator) => nextDue(estimator, this.sweepsPerSample, index))) - index;
  }

  /** Adds a weighted sample to the kernel's block, for the estimators that are due. `positions` are laid out as in a snapshot. */
  observeSample(index: number, positions: Int32Array, weight: number): void {
    for (const estimator of this.estimators)
      if (nextDue(estimator, this.sweepsPerSample, index) === index) this.add(estimator, positions, weight);
  }

  private add(estimator: Estimator, positions: Int32Array, sampleWeight: number): void {
    const { block, columns, calculation, atoms } = this.sampler;
    const weight = estimator.describesChain ? 1 : sampleWeight;
    if (weight === 0) return;
    const frame = frameOnGrid(calculation.system, positions.subarray(3 * atoms * (estimator.layer ?? 0)));
    const start = offsetOf(columns, estimator.columns()[0].name);
    estimator.observe?.(frame).forEach((value, entry) => (block[start + entry] += weight * value));
  }
}
