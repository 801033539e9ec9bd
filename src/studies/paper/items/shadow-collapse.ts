// How all but one copy of the shadows collapse.
import type { Sampler } from "../../../methods/method.js";
import { startingSnapshot } from "../../../methods/sampler.js";
import { tune, tunedSampler } from "../../../run/engine.js";
import { COPY_TABLE as PAPER } from "../../../run/result/paper-values.js";
import { createRun } from "../../../run/state.js";
import { averageOf } from "../../../statistics/combination.js";
import { range } from "../../../support/arrays.js";
import { seriesFrom } from "../../sheet.js";
import { isPositive } from "../findings.js";
import type { Item } from "../item.js";

const [QUICK_CHAINS, FULL_CHAINS] = [100, 4000];
const TIMES = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300];
/** A copy this many powers of ten below the largest is lost in the rounding of their sum. */
const LOST = 16;

/** log₁₀ |Γ| of the first side's copies at each of the times, largest first. J_p(R), which all share, is left out. */
function traceCopies(kernel: Sampler, stream: number): number[][] {
  const { operations } = kernel;
  kernel.restore(startingSnapshot(kernel, stream));
  operations.recompute();
  return TIMES.map((time, index) => {
    operations.sweep(time - (index > 0 ? TIMES[index - 1] : 0));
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
  async observe(bench) {
    const { atoms, tracedCopies } = PAPER;
    const technique = "gaussian-determinant,shadow-average";
    const { config, plan } = createRun({ atoms, technique, shadowCopies: tracedCopies, seed: bench.seed }, 1);
    const kernel = tunedSampler({ config, plan, tuning: tune(config, plan) });
    const traces: number[][][] = [];
    await bench.repeat(bench.full ? FULL_CHAINS : QUICK_CHAINS, (chain) => traces.push(traceCopies(kernel, chain)));
    const ranks = range(tracedCopies, (rank) => ({
      name: rank === 0 ? "largest copy" : `copy ${rank + 1}`,
      logs: TIMES.map((_, time) => averageOf(traces.map((trace) => trace[time][rank]))),
    }));
    const gaps = traces.map((trace) => trace[TIMES.length - 1]).map(([largest, second]) => largest - second);
    return {
      sheet: [
        { name: "sweeps", cells: TIMES },
        ...ranks.map(({ name, logs }) => ({ name: `log₁₀|Γ|, ${name}`, estimates: logs })),
      ],
      chart: {
        title: `Γ of each copy, by size, ${atoms} atoms`,
        x: { label: "Time since all copies were equal (sweeps)", log: true },
        y: { label: "log₁₀ |Γ / J_p| (mean over chains)" },
        series: ranks.map(({ name, logs }) => seriesFrom(name, TIMES, logs, "line")),
      },
      findings: [
        isPositive(
          `One copy survives, and the others vanish beside it: by more than ${LOST} powers of ten.`,
          "The second lies further below the largest than that, by (powers of ten)",
          averageOf(gaps.map((gap) => gap - LOST)),
        ),
      ],
    };
  },
};
