// Does the work of each microbenchmark with the plain double-precision oracle, for comparison.
import { benchmarkKernel, type BenchmarkCase, type BenchmarkName } from "../src/studies/microbenchmarks.js";
import { hasSplines } from "../src/wavefunctions/factors/list.js";
import { layersOf } from "../test/helpers/kernels.js";
import { Determinant, pairSum, PlainWalker } from "../test/oracle/metropolis.js";
import { createModel } from "../test/oracle/model.js";
import { sampleAt } from "../test/oracle/variational-sample.js";

/** About half of the moves are accepted with these steps, which are in Å. */
const ATOM_STEP = 1.6;
const SHADOW_STEP = 1.1;

/** Returns the oracle's counterpart of a microbenchmark. There is none for splines or a twist, which its sampler lacks. */
export function oracleCase(name: BenchmarkName, atoms: number): BenchmarkCase | undefined {
  const kernel = benchmarkKernel(name, atoms);
  if (hasSplines(kernel.calculation.settings) || kernel.calculation.settings.twist) return undefined;
  const model = createModel(kernel.calculation.settings);
  const layers = layersOf(kernel, model);
  const [positions] = layers;
  const eachAtom = (call: (i: number) => unknown): BenchmarkCase => ({
    run: () => positions.forEach((_, i) => call(i)),
    calls: atoms,
  });
  const measure = (where: typeof layers): void => void sampleAt(model, { techniques: [] }, where);
  switch (name) {
    case "pair-sum":
      return eachAtom((i) => pairSum(model, model.upp, positions, i, positions[i]));
    case "determinant-ratio":
    case "determinant-update": {
      const determinant = new Determinant(model, positions);
      return eachAtom((i) => {
        determinant.ratio(i, positions[i]);
        if (name === "determinant-update") determinant.accept(i, positions[i]);
      });
    }
    case "local-energy":
      return { run: () => measure(layers), calls: 1 };
    default: {
      const walker = new PlainWalker(model, positions);
      // The oracle has no sweep of the shadows alone, so a third of a whole one stands in for it.
      if (name.startsWith("shadow-")) return { run: () => void walker.sweep(ATOM_STEP, SHADOW_STEP), calls: 3 };
      const run = (): void => {
        walker.sweep(ATOM_STEP, SHADOW_STEP);
        measure(walker.layers);
      };
      return { run, calls: 1 };
    }
  }
}
