// Reproduces Table V, which gives the efficiency against the number of atoms.
import { SIZE_TABLE, TECHNIQUE_TABLE } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import type { ChartSeries } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { quotient, techniqueLabel } from "../../gain.js";
import { seriesFrom } from "../../results-table.js";
import { exceedsOne, gainsNothing } from "../findings.js";
import { runWithInferredErrors } from "../inference.js";
import type { Item } from "../item.js";
import { gainInTime, outcomeEfficiency, remarkColumn } from "../measurements.js";
import { asInPaper } from "./techniques.js";

/** A quick reproduction uses this C, in Å⁻². The spring is then so stiff that seconds resolve the sign of 54 atoms. */
const QUICK_C = 1.5;
const SIZES = [...new Set(SIZE_TABLE.map(({ atoms }) => atoms))];
/** The rows are the paper's, followed by one of the technique `auto` for each size. */
const ROWS = [...SIZE_TABLE, ...SIZES.map((atoms) => ({ technique: "auto", atoms, efficiency: undefined }))];

/**
 * Returns a row's share of the CPU time. Large boxes and the determinant are slow, and `auto` gives the others their
 * sign.
 */
function timeShare(technique: string, atoms: number, isFull: boolean): number {
  if (technique.includes("gaussian-determinant")) return 3 * atoms ** 2;
  return (isFull && technique === "auto" ? 6 : 1) * atoms ** 2;
}

/**
 * Splits a value for each row into a series for each technique. The paper's are dashed lines, which need two points.
 */
function seriesByTechnique(values: readonly (Estimate | undefined)[], style: "points" | "dashed"): ChartSeries[] {
  const atomCounts = ROWS.map(({ atoms }) => atoms);
  return [...new Set(ROWS.map(({ technique }) => technique))]
    .map((technique) => {
      const own = values.map((value, index) => (ROWS[index].technique === technique ? value : undefined));
      return seriesFrom(`${style === "dashed" ? "paper: " : ""}${techniqueLabel(technique)}`, atomCounts, own, style);
    })
    .filter(({ points }) => points.length > (style === "dashed" ? 1 : 0));
}

export const systemSize: Item = {
  name: "system-size",
  source: "Table V",
  title: "Efficiency against the number of atoms",
  quick: `C = ${QUICK_C} Å⁻², where the sign is mild, so efficiency falls far more slowly than the paper's. auto is added.`,
  full: `the paper's C, and the ${formatNumber(TECHNIQUE_TABLE.sweeps)} sweeps each of its Table IV. auto is added.`,
  async observe(runner) {
    const outcomes = await runWithInferredErrors(
      runner,
      ROWS.map(({ technique, atoms }) => ({
        settings: {
          atoms,
          ...asInPaper(technique),
          sweeps: TECHNIQUE_TABLE.sweeps,
          ...(!runner.full && { C: QUICK_C }),
        },
        cpuShare: timeShare(technique, atoms, runner.full),
      })),
    );
    const ours = outcomes.map((outcome) => gainInTime(outcome, outcomes[0]));
    const theirs = ROWS.map(({ efficiency }) => quotient(efficiency, SIZE_TABLE[0].efficiency));
    // The first rows are those of the naive technique, one for each size.
    const gains = outcomes.map((outcome, index) => gainInTime(outcome, outcomes[SIZES.indexOf(ROWS[index].atoms)]));
    const largestSize = SIZES.length - 1;
    return {
      table: [
        { name: "technique", cells: ROWS.map(({ technique }) => techniqueLabel(technique)) },
        { name: "atoms", cells: ROWS.map(({ atoms }) => atoms) },
        { name: "efficiency (K⁻² s⁻¹)", estimates: outcomes.map(outcomeEfficiency) },
        { name: "over first row's", estimates: ours },
        { name: "paper's", estimates: theirs },
        { name: "gain over naive", estimates: gains },
        remarkColumn(outcomes),
      ],
      chart: {
        title: `${this.title}${runner.full ? "" : `, ours at C = ${QUICK_C} Å⁻²`}`,
        x: { label: "Atoms" },
        y: { label: `Efficiency over naive's at ${SIZES[0]} atoms (ratio)`, log: true },
        series: [...seriesByTechnique(ours, "points"), ...seriesByTechnique(theirs, "dashed")],
      },
      findings: [
        exceedsOne(
          "Efficiency falls with the number of atoms.",
          `From ${SIZES[0]} to ${SIZES[largestSize]} atoms, naive's falls by a factor of`,
          gainInTime(outcomes[0], outcomes[largestSize]),
        ),
        gainsNothing(
          "At no size is the determinant much more efficient than naive.",
          "Gains in time",
          gains.slice(SIZES.length, SIZE_TABLE.length),
        ),
      ],
    };
  },
};
