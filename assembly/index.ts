// Exports the kernel's entry points. One instance of the module is one walker, and src/kernel/exports.ts has the types.
import { Layer } from "./chain/layer";
import { Factor } from "./factors/factor";
import { Network } from "./factors/network/network";
import { Description } from "./host/description";
import { MarkovChain } from "./methods/markov-chain";
import { buildWalker } from "./methods/registry";

export { allocate } from "./math/memory";
export { diffuse, evaluateRecords, forecastSign, groupWeight } from "./methods/registry";
export * from "./probe";

let chain: MarkovChain = changetype<MarkovChain>(0);

/** Builds the walker from its model. All memory is allocated here, so sampling allocates nothing. */
export function build(model: Description): void {
  chain = buildWalker(model);
  model.built = changetype<usize>(chain);
}

/** Returns the address of a layer's positions, which are four 32-bit integers (x, y, z, 0) for each particle. */
export function positionsAddress(layer: Description): usize {
  return changetype<usize>(changetype<Layer>(layer.built).particles.positions);
}

/** Reads the twist and the occupied waves again, after the host has overwritten them. Call `recompute` next. */
export function updateFermiSea(): void {
  chain.atoms.particles.cell.sea.update();
}

/** Reads a network's weights again, after the host has overwritten them. Call `recompute` next. */
export function readWeights(network: Description): void {
  changetype<Network>(network.built).readWeights();
}

/** Computes every cache from the positions alone. */
export function recompute(): void {
  chain.recompute();
}

/** Sets the number of samples taken so far, which decides when the less frequent estimators are due. */
export function setSampleIndex(index: f64): void {
  chain.sample.index = <i64>index;
}

/** Makes `count` sweeps without measuring. */
export function sweep(count: i32): void {
  for (let k = 0; k < count; k++) chain.sweep();
}

/**
 * Takes `count` samples, `spacing` sweeps apart. The last sweep before a sample moves only the atoms, because the
 * measurement itself sweeps each side `groupSize` times.
 */
export function sample(count: i32, spacing: i32, groupSize: i32): void {
  for (let k = 0; k < count; k++) {
    sweep(spacing - 1);
    chain.sweepAtoms();
    chain.measure(groupSize, 1);
  }
}

/** Takes one sample at the atoms' present positions, with an extra weight. */
export function measure(groupSize: i32, weight: f64): void {
  chain.measure(groupSize, weight);
}

/** Counts a sample that the host chose not to measure. */
export function skip(): void {
  chain.skip();
}

/** Returns the next number of the walker's random stream, uniform on (0, 1). */
export function uniform(): f64 {
  return chain.proposals.random.uniform();
}

/** Returns the logarithm of the sampled density, up to a constant. */
export function logDensity(): f64 {
  return chain.logDensity();
}

/** Returns the logarithm of one layer's share of the sampled density. */
export function logLayer(layer: Description): f64 {
  return changetype<Layer>(layer.built).logValue();
}

/** Returns the logarithm of one factor, as it is sampled. */
export function logFactor(factor: Description): f64 {
  return changetype<Factor>(factor.built).logValue();
}
