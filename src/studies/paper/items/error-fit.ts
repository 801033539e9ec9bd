// Reproduces Figure 6, which fits the error of runs of M sweeps to A/√M.
import { PERMUTATION_TEST, TECHNIQUE_TABLE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { range, sum } from "../../../support/arrays.js";
import { formatNumber } from "../../../support/format.js";
import { quotient } from "../../gain.js";
import { describeQuoted, seriesFrom } from "../../results-table.js";
import { cannotTell, isRoughly, passesChiSquared } from "../findings.js";
import { referenceRun, runWithInferredErrors } from "../inference.js";
import type { Item } from "../item.js";
import { errorAt, precisionPerSweep, remarkColumn } from "../measurements.js";

/** There are this many runs, and each is twice as long as the one before. */
const RUN_COUNT = 6;
const MIN_RUNS_TO_FIT = 3;
const CLAIM = "The error falls as A/√M.";

/**
 * Fits a constant to positive values, and returns it with its χ². The fit is to their logarithms, because an error's
 * own error is proportional to it, so that a plain fit would give most weight to the values that happened to fall low.
 */
export function fitConstant(values: readonly Estimate[]): { constant: Estimate; chiSquared: number } {
  const weights = values.map(({ mean, error }) => (mean / error) ** 2);
  const logs = values.map(({ mean }) => Math.log(mean));
  const meanLog = sum(logs.map((log, index) => log * weights[index])) / sum(weights);
  return {
    constant: { mean: Math.exp(meanLog), error: Math.exp(meanLog) / Math.sqrt(sum(weights)) },
    chiSquared: sum(logs.map((log, index) => (log - meanLog) ** 2 * weights[index])),
  };
}

export const errorFit: Item = {
  name: "error-fit",
  source: "Figure 6",
  title: "The error's fit to A/√M",
  quick: `${PERMUTATION_TEST.atoms} atoms, not ${PAPER.atoms}, in independent runs of the lengths that fit the time. The paper's A is from its error bar at that size.`,
  full: `${PAPER.atoms} atoms, in independent runs of up to ${formatNumber(PAPER.sweeps)} sweeps. The paper's A is from its error bar in Table IV.`,
  async observe(runner) {
    const { atoms, sweeps, naive } = runner.full ? { ...PAPER, naive: PAPER.rows[0].energy } : PERMUTATION_TEST;
    const shares = range(RUN_COUNT, (index) => 2 ** (index + 1 - RUN_COUNT));
    const outcomes = await runWithInferredErrors(
      runner,
      shares.map((cpuShare) => ({ settings: { atoms, technique: "naive", sweeps: cpuShare * sweeps }, cpuShare })),
      [referenceRun({ atoms }, 1)],
    );
    const lengths = outcomes.map(({ result }) => result?.sweeps ?? 0);
    const errors = outcomes.map((outcome) => errorAt(outcome));
    const amplitudes = outcomes.map((outcome) => errorAt(outcome, 1));
    // The error of a sign that the runs share would hide their scatter, so the fit is to their noise.
    const precisions = outcomes.flatMap((outcome) => precisionPerSweep(outcome) ?? []);
    const family = precisions.at(-1)?.family;
    const noises = precisions.filter((precision) => precision.family === family).map(({ noise }) => noise);
    const fit = noises.length < MIN_RUNS_TO_FIT ? undefined : fitConstant(noises);
    const amplitude = quotient(fit?.constant, family?.sign);
    const theirs = Math.round(naive.error * Math.sqrt(sweeps));
    const errorCurve = (A?: number): ({ mean: number } | undefined)[] =>
      lengths.map((length) => (A && length > 0 ? { mean: A / Math.sqrt(length) } : undefined));
    return {
      table: [
        { name: "M (sweeps)", cells: lengths },
        { name: "error (K)", estimates: errors },
        { name: "error × √M (K)", estimates: amplitudes },
        { name: "fitted A (K)", estimates: lengths.map(() => amplitude) },
        { name: "paper's A (K)", cells: lengths.map(() => theirs) },
        remarkColumn(outcomes),
      ],
      chart: {
        title: `${this.title}, ${atoms} atoms`,
        x: { label: "M (sweeps)", log: true },
        y: { label: "Error (K per atom)", log: true },
        series: [
          seriesFrom("shadow-vmc", lengths, errors),
          seriesFrom(`fit: A = ${describeQuoted(amplitude)} K`, lengths, errorCurve(amplitude?.mean), "line"),
          seriesFrom(`paper: A = ${theirs} K`, lengths, errorCurve(theirs), "dashed"),
        ],
      },
      findings: [
        fit ? passesChiSquared(CLAIM, fit.chiSquared, noises.length - 1) : cannotTell(CLAIM),
        isRoughly("The size of A, in K.", amplitude, theirs),
      ],
    };
  },
};
