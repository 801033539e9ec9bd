// The same work as each microbenchmark, done by the plain double-precision oracle.
import { hasSplines } from "../src/model/factors/list.js";
import { benchmarkKernel, type BenchmarkCase, type BenchmarkName } from "../src/studies/microbenchmarks.js";
import { layersOf } from "../test/helpers/kernels.js";
import { Determinant, pairSum, PlainWalker } from "../test/oracle/metropolis.js";
import { createModel } from "../test/oracle/model.js";
import { sampleAt } from "../test/oracle/variational-sample.js";

/** In Å: about half of these steps are accepted. */
const ATOM_STEP = 1.6;
const SHADOW_STEP = 1.1;

/** Nothing, where the oracle has no such chain. */
export function plainCase(name: BenchmarkName, atoms: number): BenchmarkCase | undefined {
  const kernel = benchmarkKernel(name, atoms);
  if (hasSplines(kernel.config) || kernel.config.twist) return undefined;
  const model = createModel(kernel.config);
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
      // The oracle has no sweep of the shadows alone: a third of a whole one stands in for it.
      if (name.startsWith("shadow-")) return { run: () => void walker.sweep(ATOM_STEP, SHADOW_STEP), calls: 3 };
      const run = (): void => {
        walker.sweep(ATOM_STEP, SHADOW_STEP);
        measure(walker.layers);
      };
      return { run, calls: 1 };
    }
  }
}
