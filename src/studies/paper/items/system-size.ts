// The efficiency against the number of atoms.
import { SIZE_TABLE, TECHNIQUE_TABLE } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import type { ChartSeries } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { quotient, techniqueLabel } from "../../gain.js";
import { seriesFrom } from "../../sheet.js";
import { exceedsOne, gainsNothing } from "../findings.js";
import { runInferring } from "../inference.js";
import type { Item } from "../item.js";
import { asInPaper } from "../paper-settings.js";
import { efficiencyIn, gainInTime, remarks } from "../readings.js";

/** In Å⁻²: stiff enough for seconds to resolve the sign of 54 atoms. */
const QUICK_C = 1.5;
const SIZES = [...new Set(SIZE_TABLE.map(({ atoms }) => atoms))];
const ROWS = [...SIZE_TABLE, ...SIZES.map((atoms) => ({ technique: "auto", atoms, efficiency: undefined }))];

function seriesByTechnique(values: readonly (Estimate | undefined)[], style: "points" | "dashed"): ChartSeries[] {
  const places = ROWS.map(({ atoms }) => atoms);
  return [...new Set(ROWS.map(({ technique }) => technique))]
    .map((technique) => {
      const own = values.map((value, index) => (ROWS[index].technique === technique ? value : undefined));
      return seriesFrom(`${style === "dashed" ? "paper: " : ""}${techniqueLabel(technique)}`, places, own, style);
    })
    .filter(({ points }) => points.length > (style === "dashed" ? 1 : 0));
}

export const systemSize: Item = {
  name: "system-size",
  source: "Table V",
  title: "Efficiency against the number of atoms",
  quick: `C = ${QUICK_C} Å⁻², where the sign is mild, so efficiency falls far more slowly than the paper's. auto is added.`,
  full: `the paper's C, and the ${formatNumber(TECHNIQUE_TABLE.sweeps)} sweeps each of its Table IV. auto is added.`,
  async observe(bench) {
    const outcomes = await runInferring(
      bench,
      ROWS.map(({ technique, atoms }) => ({
        settings: {
          atoms,
          ...asInPaper(technique),
          sweeps: TECHNIQUE_TABLE.sweeps,
          ...(!bench.full && { C: QUICK_C }),
        },
        share:
          atoms ** 2 * (technique.includes("gaussian-determinant") ? 3 : bench.full && technique === "auto" ? 6 : 1),
      })),
    );
    const ours = outcomes.map((outcome) => gainInTime(outcome, outcomes[0]));
    const theirs = ROWS.map(({ efficiency }) => quotient(efficiency, SIZE_TABLE[0].efficiency));
    // Naive's rows come first, one for each size.
    const gains = outcomes.map((outcome, index) => gainInTime(outcome, outcomes[SIZES.indexOf(ROWS[index].atoms)]));
    const last = SIZES.length - 1;
    return {
      sheet: [
        { name: "technique", cells: ROWS.map(({ technique }) => techniqueLabel(technique)) },
        { name: "atoms", cells: ROWS.map(({ atoms }) => atoms) },
        { name: "efficiency (K⁻² s⁻¹)", estimates: outcomes.map(efficiencyIn) },
        { name: "over first row's", estimates: ours },
        { name: "paper's", estimates: theirs },
        { name: "gain over naive", estimates: gains },
        remarks(outcomes),
      ],
      chart: {
        title: `${this.title}${bench.full ? "" : `, ours at C = ${QUICK_C} Å⁻²`}`,
        x: { label: "Atoms" },
        y: { label: `Efficiency over naive's at ${SIZES[0]} atoms (ratio)`, log: true },
        series: [...seriesByTechnique(ours, "points"), ...seriesByTechnique(theirs, "dashed")],
      },
      findings: [
        exceedsOne(
          "Efficiency falls with the number of atoms.",
          `From ${SIZES[0]} to ${SIZES[last]} atoms, naive's falls by a factor of`,
          gainInTime(outcomes[0], outcomes[last]),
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
