// Sets up a kernel that measures the optimiser's derivatives, beside the oracle's version of them.
import { calculationOf } from "../../../src/config/calculation.js";
import { createSampler, setSteps, startingSnapshot } from "../../../src/methods/sampler.js";
import { createRun } from "../../../src/run/state.js";
import { parameterLayout } from "../../../src/wavefunctions/wave-function.js";
import { createModel } from "../../oracle/model.js";
import { gamma } from "../../oracle/wave-function.js";

/**
 * Returns an equilibrated kernel that measures derivatives, and the oracle's model. `logDerivatives` has a function of
 * the atoms R and the shadows S for each entry p of the parameters, which gives O = ∂ ln |Γ|/∂p by finite differences.
 * The first `atomEntryCount` of them belong to the atoms' factors.
 */
export function kernelWithDerivatives(settings) {
  const { config, plan } = createRun({ seed: 1, technique: "naive", ...settings }, 1);
  const calculation = calculationOf(config);
  const kernel = createSampler(calculation, { ...plan, derivatives: true });
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  setSteps(kernel, 1.5, 1.5);
  kernel.operations.sweep(300);
  kernel.block.fill(0);
  const { atoms, shadows } = parameterLayout(calculation);
  const names = [...atoms, ...shadows];
  const logDerivatives = names.map((name, p) => {
    const step = 1e-5;
    const index = p - names.indexOf(name);
    const moved = (by) =>
      Array.isArray(config[name]) ? config[name].with(index, config[name][index] + by) : config[name] + by;
    const up = createModel({ ...config, [name]: moved(step) });
    const down = createModel({ ...config, [name]: moved(-step) });
    return (R, S) => (gamma(up, R, S).log - gamma(down, R, S).log) / (2 * step);
  });
  return { kernel, model: createModel(config), logDerivatives, atomEntryCount: atoms.length };
}
