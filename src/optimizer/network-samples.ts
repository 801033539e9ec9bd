// Does a thread's share of one step of a network's optimiser: it carries a walker on, and hands out every sample.
import type { Snapshot } from "../kernel/kernel.js";
import type { Sampler } from "../methods/method.js";
import { setSteps, startingSnapshot } from "../methods/sampler.js";
import { offsetOf } from "../statistics/columns.js";
import { parameterLayout } from "../wavefunctions/wave-function.js";

/** A new walker makes this many sweeps with short steps before it is first sampled. */
const WARMUP = { sweeps: 40, stepShare: 0.5 };

export interface SampleRequest {
  weights: Float32Array;
  /** The leapfrog step, in Å. */
  atomStep: number;
  /** The walker's number, which selects its stream of random numbers. */
  walker: number;
  /** This is where the walker has got to. A new walker has none. */
  snapshot?: Snapshot;
  count: number;
}

/** These are samples from |ψ|². */
export interface Batch {
  /** This holds each sample's local energy, in K per atom. */
  energies: number[];
  /** This holds each sample's ∂ ln |ψ|/∂w, for all weights w. */
  derivatives: Float32Array[];
}

export interface WalkerSamples extends Batch {
  snapshot: Snapshot;
  /** The number of moves that were accepted. */
  accepted: number;
}

/** Takes samples, one sweep apart, on a kernel whose plan has derivatives. */
export function sampleNetwork(sampler: Sampler, request: SampleRequest): WalkerSamples {
  const { operations, block, atoms } = sampler;
  const [factor] = sampler.model.atoms.factors.filter(({ parameters }) => "weights" in parameters);
  sampler.live(factor.weights as Float32Array).set(request.weights);
  operations.readWeights(sampler.addressOf(factor));
  sampler.restore(request.snapshot ?? startingSnapshot(sampler, request.walker));
  operations.recompute();
  if (!request.snapshot) {
    setSteps(sampler, WARMUP.stepShare * request.atomStep, 0);
    operations.sweep(WARMUP.sweeps);
  }
  setSteps(sampler, request.atomStep, 0);

  const first = offsetOf(sampler.columns, "O") + parameterLayout(sampler.calculation).atoms.indexOf("weights");
  const samples: Omit<WalkerSamples, "snapshot"> = { energies: [], derivatives: [], accepted: 0 };
  for (let taken = 0; taken < request.count; taken++) {
    block.fill(0);
    operations.sample(1, 1, 1);
    samples.energies.push(sampler.sum("Energy"));
    samples.derivatives.push(new Float32Array(block.subarray(first, first + request.weights.length)));
    samples.accepted += sampler.sum("AtomAccepts") / atoms;
  }
  return { ...samples, snapshot: sampler.snapshot() };
}
