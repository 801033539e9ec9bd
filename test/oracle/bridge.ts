// Carries configurations between the kernel and the oracle.
import type { Kernel } from "../../src/kernel/kernel.js";
import { GRID } from "../../src/kernel/constants.js";
import type { Model, Point } from "./model.js";

/** The kernel's positions in Å: the atoms, then each set of shadows. */
export function layersOf(kernel: Kernel, { sides, system }: Model): Point[][] {
  const { positions } = kernel.snapshot();
  const at = (index: number): number => (positions[index] * sides[index % 3]) / GRID;
  return Array.from({ length: kernel.layers.length }, (_, layer) =>
    Array.from({ length: system.atoms }, (_, i): Point => {
      const first = 3 * (layer * system.atoms + i);
      return [at(first), at(first + 1), at(first + 2)];
    }),
  );
}

/** A position in Å as the kernel's nearest integers. */
export function onGrid([x, y, z]: Point, { sides }: Model): [number, number, number] {
  return [Math.round((x * GRID) / sides[0]), Math.round((y * GRID) / sides[1]), Math.round((z * GRID) / sides[2])];
}

/** Puts the kernel's particles on the grid points nearest to the given positions. */
export function setLayers(kernel: Kernel, model: Model, layers: readonly (readonly Point[])[]): void {
  const positions = Int32Array.from(layers.flat().flatMap((position) => onGrid(position, model)));
  kernel.restore({ ...kernel.snapshot(), positions });
  kernel.operations.recompute();
}

/** Sweeps a layer, taking the chosen moves whatever their odds. Returns ln |ratio| of the sampled density for them all. */
export function forceSweep(
  kernel: Kernel,
  model: Model,
  layer: number,
  targets: readonly Point[],
  takes: (i: number) => boolean,
): number {
  const { operations } = kernel;
  const [whole, part] = [kernel.model, kernel.layers[layer]].map((one) => kernel.addressOf(one));
  targets.forEach((to, i) => operations.setTarget(whole, i, ...onGrid(to, model)));
  operations.beginSweep(whole, part);
  const logRatios = targets.map((_, i) => operations.propose(whole, part, i, takes(i)));
  return logRatios.reduce((sum, logRatio, i) => (takes(i) ? sum + logRatio : sum), 0);
}

export function forceMove(kernel: Kernel, model: Model, layer: number, i: number, to: Point): number {
  return forceSweep(kernel, model, layer, layersOf(kernel, model)[layer].with(i, to), (other) => other === i);
}

/** What the kernel makes of its present configuration, as the oracle's `sampleAt` gives it. */
export function kernelSample(kernel: Kernel): Record<"logDensity" | "weight" | "energy" | "potential", number> {
  const { block, operations } = kernel;
  block.fill(0);
  operations.measure(0, 1);
  const weight = kernel.sum("Weight");
  return {
    logDensity: operations.logDensity(),
    weight,
    energy: kernel.sum("Energy") / weight,
    potential: kernel.sum("Potential") / weight,
  };
}
