// Reproduces Figure 5, which shows how the weights of all but one copy of the shadows collapse.
import type { Sampler } from "../../../methods/method.js";
import { startingSnapshot } from "../../../methods/sampler.js";
import { tune, tunedSampler } from "../../../run/engine.js";
import { COPY_TABLE as PAPER } from "../../../run/result/paper-values.js";
import { createRun } from "../../../run/state.js";
import { meanWithError } from "../../../statistics/combination.js";
import { range } from "../../../support/arrays.js";
import { seriesFrom } from "../../results-table.js";
import { isPositive } from "../findings.js";
import type { Item } from "../item.js";

const QUICK_CHAINS = 100;
const FULL_CHAINS = 4000;
/** The copies' weights are recorded after these numbers of sweeps. */
const RECORDED_SWEEPS = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300];
/** A copy whose weight is this many powers of ten below the largest is lost in the rounding of their sum. */
const NEGLIGIBLE_DECADES = 16;

/**
 * Runs one Markov chain from equal copies. For each recorded time it returns log₁₀ |Γ| of the copies on the first side,
 * largest first. The atoms' factor J_p(R), which all copies share, is left out.
 */
function traceCopies(kernel: Sampler, stream: number): number[][] {
  const { operations } = kernel;
  kernel.restore(startingSnapshot(kernel, stream));
  operations.recompute();
  return RECORDED_SWEEPS.map((time, index) => {
    operations.sweep(time - (index > 0 ? RECORDED_SWEEPS[index - 1] : 0));
    operations.recompute();
    return range(
      PAPER.tracedCopies,
      (copy) => kernel.operations.logLayer(kernel.addressOf(kernel.layers[1 + copy])) / Math.LN10,
    ).sort((a, b) => b - a);
  });
}

export const shadowCollapse: Item = {
  name: "shadow-collapse",
  source: "Figure 5",
  title: "Collapse of the shadow copies under the S-averaged marginal",
  quick: `the paper's ${PAPER.atoms} atoms and ${PAPER.tracedCopies} copies, averaged over only ${QUICK_CHAINS} chains. The paper plots one, and prints no values.`,
  full: `${PAPER.atoms} atoms and ${PAPER.tracedCopies} copies, averaged over ${FULL_CHAINS} chains. The paper plots one, and prints no values.`,
  hasNoRuns: true,
  async observe(runner) {
    const { atoms, tracedCopies } = PAPER;
    const technique = "gaussian-determinant,shadow-average";
    const { config, plan } = createRun({ atoms, technique, shadowCopies: tracedCopies, seed: runner.seed }, 1);
    const kernel = tunedSampler({ config, plan, tuning: tune(config, plan) });
    const traces: number[][][] = [];
    await runner.repeat(runner.full ? FULL_CHAINS : QUICK_CHAINS, (chain) => traces.push(traceCopies(kernel, chain)));
    const copiesBySize = range(tracedCopies, (rank) => ({
      name: rank === 0 ? "largest copy" : `copy ${rank + 1}`,
      logs: RECORDED_SWEEPS.map((_, time) => meanWithError(traces.map((trace) => trace[time][rank]))),
    }));
    const finalGaps = traces
      .map((trace) => trace[RECORDED_SWEEPS.length - 1])
      .map(([largest, second]) => largest - second);
    return {
      table: [
        { name: "sweeps", cells: RECORDED_SWEEPS },
        ...copiesBySize.map(({ name, logs }) => ({ name: `log₁₀|Γ|, ${name}`, estimates: logs })),
      ],
      chart: {
        title: `Γ of each copy, by size, ${atoms} atoms`,
        x: { label: "Time since all copies were equal (sweeps)", log: true },
        y: { label: "log₁₀ |Γ / J_p| (mean over chains)" },
        series: copiesBySize.map(({ name, logs }) => seriesFrom(name, RECORDED_SWEEPS, logs, "line")),
      },
      findings: [
        isPositive(
          `One copy survives, and the others vanish beside it: by more than ${NEGLIGIBLE_DECADES} powers of ten.`,
          "The second lies further below the largest than that, by (powers of ten)",
          meanWithError(finalGaps.map((gap) => gap - NEGLIGIBLE_DECADES)),
        ),
      ],
    };
  },
};
