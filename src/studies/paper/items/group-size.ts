// Reproduces Table II, which gives the efficiency against the size of a group of shadow sweeps.
import { GROUP_TABLE as PAPER, PERMUTATION_TEST } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { gainsNothing } from "../findings.js";
import type { Item } from "../item.js";
import { gainInTime, outcomeEfficiency, remarkColumn, trustedEnergy } from "../measurements.js";

/** The paper gives no number of sweeps for this table, so this takes that of its other runs with as many atoms. */
const SWEEPS = PERMUTATION_TEST.sweeps;

export const groupSize: Item = {
  name: "group-size",
  source: "Table II",
  title: "Efficiency against group size",
  quick: `the paper's ${PAPER.atoms} atoms and Gaussian determinant, but only the sweeps that fit the time.`,
  full: `${PAPER.atoms} atoms with the Gaussian determinant, ${formatNumber(SWEEPS)} sweeps each.`,
  async observe(runner) {
    const sizes = PAPER.rows.map((row) => row.groupSize);
    const technique = "gaussian-determinant,grouping";
    const outcomes = await runner.run(
      sizes.map((size) => ({ settings: { atoms: PAPER.atoms, technique, groupSize: size, sweeps: SWEEPS } })),
    );
    const ours = outcomes.map((outcome) => gainInTime(outcome, outcomes[0]));
    const theirs = PAPER.rows.map(({ efficiency }) => ({ mean: efficiency / PAPER.rows[0].efficiency }));
    return {
      table: [
        { name: "M_s", cells: sizes },
        { name: "energy (K)", estimates: outcomes.map(trustedEnergy) },
        { name: "efficiency (K⁻² s⁻¹)", estimates: outcomes.map(outcomeEfficiency) },
        { name: "gain", estimates: ours },
        { name: "paper's gain", cells: theirs.map(({ mean }) => mean) },
        remarkColumn(outcomes),
      ],
      chart: {
        title: `${this.title}, ${PAPER.atoms} atoms`,
        x: { label: "Group size M_s (shadow sweeps)", log: true },
        y: { label: "Efficiency over that of M_s = 1 (ratio)", log: true },
        series: [seriesFrom("shadow-vmc", sizes, ours), seriesFrom("paper", sizes, theirs, "dashed")],
      },
      findings: [gainsNothing(`At ${PAPER.atoms} atoms, grouping gains nothing.`, "Gains in time", ours.slice(1))],
    };
  },
};
