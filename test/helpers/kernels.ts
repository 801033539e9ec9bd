// Builds kernels for the tests, and carries configurations between a kernel and the oracle.
import * as assert from "uvu/assert";
import { calculationOf } from "../../src/config/calculation.js";
import type { Config } from "../../src/config/schema.js";
import { GRID } from "../../src/kernel/constants.js";
import type { Sampler } from "../../src/methods/method.js";
import type { ModelOptions } from "../../src/methods/model.js";
import type { Plan } from "../../src/methods/plan.js";
import { createSampler, startingSnapshot } from "../../src/methods/sampler.js";
import { createRun } from "../../src/run/state.js";
import type { Model } from "../oracle/model.js";
import { addUp, pointFrom, type Point } from "../oracle/points.js";
import { RandomStream } from "../oracle/random-stream.js";

/** What a test changes in the kernel that a run with the same settings would build. */
export interface KernelChanges {
  plan?: Partial<Plan>;
  options?: ModelOptions;
}

/** Builds the kernel of some settings, whose seed is 1 by default. Every test's kernel comes from here. */
export function buildKernel(settings: object, { plan = {}, options }: KernelChanges = {}): Sampler<Config> {
  const run = createRun({ seed: 1, ...settings }, 1);
  return createSampler(calculationOf(run.config), { ...run.plan, ...plan }, options);
}

/** Builds a kernel and puts it at the first walker's starting configuration. Its steps are still 0. */
export function startedKernel(settings: object, changes?: KernelChanges): Sampler<Config> {
  const kernel = buildKernel(settings, changes);
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  return kernel;
}

/** Converts a snapshot's integer coordinates to positions in Å. */
export function toAngstroms(coordinates: Int32Array, { sides }: Model): Point[] {
  return Array.from({ length: coordinates.length / 3 }, (_, i) =>
    pointFrom((axis) => (coordinates[3 * i + axis] * sides[axis]) / GRID),
  );
}

/** Converts positions in Å to the nearest integer coordinates. */
export function toGrid(positions: readonly Point[], { sides }: Model): Int32Array {
  return Int32Array.from(
    positions.flatMap((position) => position.map((x, axis) => Math.round((x * GRID) / sides[axis]))),
  );
}

/** Returns the positions in each of the kernel's layers, in Å. The atoms come first. */
export function layersOf(kernel: Sampler<Config>, model: Model): Point[][] {
  const positions = toAngstroms(kernel.snapshot().positions, model);
  const { atoms } = model.system;
  return kernel.layers.map((_, layer) => positions.slice(layer * atoms, (layer + 1) * atoms));
}

/** Puts the kernel's particles on the grid points that are nearest to the given positions. */
export function setLayers(kernel: Sampler<Config>, model: Model, layers: readonly (readonly Point[])[]): void {
  kernel.place(toGrid(layers.flat(), model));
  kernel.operations.recompute();
}

/** Returns the logarithm of one layer's share of the sampled density. */
export function logLayerDensity(kernel: Sampler<Config>, layer: number): number {
  return kernel.operations.logLayer(kernel.addressOf(kernel.layers[layer]));
}

/** Returns the random numbers that the kernel will draw next. */
export function upcomingRandomNumbers(kernel: Sampler<Config>): RandomStream {
  return new RandomStream(kernel.snapshot().random, kernel.calculation.settings.dimensions);
}

/**
 * Proposes a target for each particle of a layer, and accepts the chosen moves whatever their probabilities. Returns the
 * change in the logarithm of the sampled density that the kernel reports for those moves.
 */
export function forceSweep(
  kernel: Sampler<Config>,
  model: Model,
  layer: number,
  targets: readonly Point[],
  accepts: (i: number) => boolean,
): number {
  const { operations } = kernel;
  const modelAddress = kernel.addressOf(kernel.model);
  const layerAddress = kernel.addressOf(kernel.layers[layer]);
  targets.forEach((target, i) => {
    const [x, y, z] = toGrid([target], model);
    operations.setTarget(modelAddress, i, x, y, z);
  });
  operations.beginSweep(modelAddress, layerAddress);
  const logRatios = targets.map((_, i) => operations.propose(modelAddress, layerAddress, i, accepts(i)));
  return addUp(logRatios.filter((_, i) => accepts(i)));
}

/** Moves one particle whatever the probability, and returns the change in the logarithm of the sampled density. */
export function forceMove(kernel: Sampler<Config>, model: Model, layer: number, i: number, to: Point): number {
  return forceSweep(kernel, model, layer, layersOf(kernel, model)[layer].with(i, to), (other) => other === i);
}

/** Clears the kernel's block, and measures the present configuration once without moving any shadow. */
export function measureAsItIs(kernel: Sampler<Config>): void {
  kernel.block.fill(0);
  kernel.operations.measure(0, 1);
}

/** Measures the kernel's present configuration, and returns the fields that the oracle's `sampleAt` has too. */
export function kernelSample(
  kernel: Sampler<Config>,
): Record<"logDensity" | "weight" | "energy" | "potential", number> {
  measureAsItIs(kernel);
  const weight = kernel.sum("Weight");
  return {
    logDensity: kernel.operations.logDensity(),
    weight,
    energy: kernel.sum("Energy") / weight,
    potential: kernel.sum("Potential") / weight,
  };
}

/** Asserts that the kernel has drawn exactly as many random numbers as the oracle has. */
export function assertSameDraws(kernel: Sampler<Config>, random: RandomStream) {
  assert.equal(kernel.snapshot().random, random.state, "The kernel and the oracle drew different random numbers.");
}
