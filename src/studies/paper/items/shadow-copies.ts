// Reproduces Table III, which gives the error against the number of copies of the shadows.
import { COPY_TABLE as PAPER } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { gainsNothing } from "../findings.js";
import type { Item } from "../item.js";
import { errorAt, errorAxis, gainInTime, gainPerSweep, remarkColumn, trustedEnergy } from "../measurements.js";

export const shadowCopies: Item = {
  name: "shadow-copies",
  source: "Table III",
  title: "Error against the number of shadow copies",
  quick: `the paper's ${PAPER.atoms} atoms and Gaussian determinant, but fewer sweeps, and errors scaled to its M.`,
  full: `${PAPER.atoms} atoms with the Gaussian determinant, ${formatNumber(PAPER.sweeps)} sweeps each.`,
  async observe(runner) {
    const { atoms, sweeps, rows } = PAPER;
    const copyCounts = rows.map(({ copies }) => copies);
    const technique = "gaussian-determinant,shadow-average";
    const outcomes = await runner.run(
      copyCounts.map((copies) => ({
        settings: { atoms, technique, shadowCopies: copies, sweeps },
        cpuShare: copies + 1,
      })),
    );
    const ours = outcomes.map((outcome) => errorAt(outcome, sweeps));
    const theirs = rows.map(({ error }) => ({ mean: error }));
    const gains = outcomes.slice(1).map((outcome) => gainPerSweep(outcome, outcomes[0]));
    return {
      table: [
        { name: "N_S", cells: copyCounts },
        { name: "energy (K)", estimates: outcomes.map(trustedEnergy) },
        { name: "error at its M (K)", estimates: ours },
        { name: "paper's error (K)", cells: rows.map(({ error }) => error) },
        { name: "gain in time", estimates: outcomes.map((outcome) => gainInTime(outcome, outcomes[0])) },
        remarkColumn(outcomes),
      ],
      chart: {
        title: `${this.title}, ${atoms} atoms`,
        x: { label: "N_S (sets of shadows on each side)" },
        y: errorAxis(sweeps),
        series: [seriesFrom("shadow-vmc", copyCounts, ours), seriesFrom("paper", copyCounts, theirs, "dashed")],
      },
      findings: [gainsNothing("More copies do not lower the variance.", "Gains per sweep", gains)],
    };
  },
};
