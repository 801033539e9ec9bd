// The error against the length of a run.
import { PERMUTATION_TEST, TECHNIQUE_TABLE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { range, sum } from "../../../support/arrays.js";
import { formatNumber } from "../../../support/format.js";
import { quotient } from "../../gain.js";
import { describeQuoted, seriesFrom } from "../../sheet.js";
import { cannotTell, isRoughly, passesChiSquared } from "../findings.js";
import { lender, runInferring } from "../inference.js";
import type { Item } from "../item.js";
import { errorAt, precisionOf, remarks } from "../readings.js";

/** Each run is twice as long as the one before. */
const RUNS = 6;
const FEWEST_RUNS = 3;
const CLAIM = "The error falls as A/√M.";

/**
 * The constant that fits positive values best, and its χ². The fit is to their logarithms: the error
 * of an error grows with it, and would give the values that fell low the most weight.
 */
export function fitConstant(values: readonly Estimate[]): { constant: Estimate; chiSquared: number } {
  const weights = values.map(({ mean, error }) => (mean / error) ** 2);
  const logs = values.map(({ mean }) => Math.log(mean));
  const centre = sum(logs.map((log, index) => log * weights[index])) / sum(weights);
  return {
    constant: { mean: Math.exp(centre), error: Math.exp(centre) / Math.sqrt(sum(weights)) },
    chiSquared: sum(logs.map((log, index) => (log - centre) ** 2 * weights[index])),
  };
}

export const errorFit: Item = {
  name: "error-fit",
  source: "Figure 6",
  title: "The error's fit to A/√M",
  quick: `${PERMUTATION_TEST.atoms} atoms, not ${PAPER.atoms}, in independent runs of the lengths that fit the time. The paper's A is from its error bar at that size.`,
  full: `${PAPER.atoms} atoms, in independent runs of up to ${formatNumber(PAPER.sweeps)} sweeps. The paper's A is from its error bar in Table IV.`,
  async observe(bench) {
    const { atoms, sweeps, naive } = bench.full ? { ...PAPER, naive: PAPER.rows[0].energy } : PERMUTATION_TEST;
    const shares = range(RUNS, (index) => 2 ** (index + 1 - RUNS));
    const outcomes = await runInferring(
      bench,
      shares.map((share) => ({ settings: { atoms, technique: "naive", sweeps: share * sweeps }, share })),
      [lender({ atoms }, 1)],
    );
    const lengths = outcomes.map(({ result }) => result?.sweeps ?? 0);
    const errors = outcomes.map((outcome) => errorAt(outcome));
    const amplitudes = outcomes.map((outcome) => errorAt(outcome, 1));
    // A sign that the runs share would hide their scatter, so the fit is to their noise.
    const precisions = outcomes.flatMap((outcome) => precisionOf(outcome) ?? []);
    const family = precisions.at(-1)?.family;
    const known = precisions.filter((one) => one.family === family).map(({ noise }) => noise);
    const fit = known.length < FEWEST_RUNS ? undefined : fitConstant(known);
    const amplitude = quotient(fit?.constant, family?.sign);
    const theirs = Math.round(naive.error * Math.sqrt(sweeps));
    const curve = (A?: number): ({ mean: number } | undefined)[] =>
      lengths.map((length) => (A && length > 0 ? { mean: A / Math.sqrt(length) } : undefined));
    return {
      sheet: [
        { name: "M (sweeps)", cells: lengths },
        { name: "error (K)", estimates: errors },
        { name: "error × √M (K)", estimates: amplitudes },
        { name: "fitted A (K)", estimates: lengths.map(() => amplitude) },
        { name: "paper's A (K)", cells: lengths.map(() => theirs) },
        remarks(outcomes),
      ],
      chart: {
        title: `${this.title}, ${atoms} atoms`,
        x: { label: "M (sweeps)", log: true },
        y: { label: "Error (K per atom)", log: true },
        series: [
          seriesFrom("shadow-vmc", lengths, errors),
          seriesFrom(`fit: A = ${describeQuoted(amplitude)} K`, lengths, curve(amplitude?.mean), "line"),
          seriesFrom(`paper: A = ${theirs} K`, lengths, curve(theirs), "dashed"),
        ],
      },
      findings: [
        fit ? passesChiSquared(CLAIM, fit.chiSquared, known.length - 1) : cannotTell(CLAIM),
        isRoughly("The size of A, in K.", amplitude, theirs),
      ],
    };
  },
};
