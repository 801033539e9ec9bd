// Reproduces Section III A 3, which gives the energy with and without permutation moves.
import { PERMUTATION_TEST as PAPER } from "../../../run/result/paper-values.js";
import { ENERGY_AXIS } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { equals, exceedsOne, isRoughly } from "../findings.js";
import type { Item } from "../item.js";
import { errorAt, gainInTime, gainPerSweep, percentOfMoves, remarkColumn, trustedEnergy } from "../measurements.js";

const TECHNIQUES = ["naive", "permutation-moves"] as const;

export const permutationMoves: Item = {
  name: "permutation-moves",
  source: "Section III A 3",
  title: "Energy with and without permutation moves",
  quick: `the paper's ${PAPER.atoms} atoms, but only the sweeps that fit the time, not ${formatNumber(PAPER.sweeps)}.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each.`,
  async observe(runner) {
    const { atoms, sweeps } = PAPER;
    const outcomes = await runner.run(
      TECHNIQUES.map((technique, index) => ({ settings: { atoms, technique, sweeps }, cpuShare: 1 + index })),
    );
    const [naive, permuted] = outcomes;
    const ours = outcomes.map(trustedEnergy);
    const theirs = [PAPER.naive, PAPER.permuted];
    const accepted = percentOfMoves(permuted, "ExchangeAccepts", "Exchanges");
    return {
      table: [
        { name: "technique", cells: [...TECHNIQUES] },
        { name: "energy (K)", estimates: ours },
        { name: "paper's energy (K)", estimates: theirs },
        { name: "error at its M (K)", estimates: outcomes.map((outcome) => errorAt(outcome, sweeps)) },
        { name: "accepted (%)", estimates: [undefined, accepted] },
        { name: "paper's (%)", cells: [undefined, 100 * PAPER.accepted] },
        { name: "gain in time", estimates: outcomes.map((outcome) => gainInTime(outcome, naive)) },
        remarkColumn(outcomes),
      ],
      chart: {
        title: `${this.title}, ${atoms} atoms`,
        x: { label: "Technique" },
        y: ENERGY_AXIS,
        series: [seriesFrom("shadow-vmc", TECHNIQUES, ours), seriesFrom("paper", TECHNIQUES, theirs)],
      },
      findings: [
        equals("The energy with permutation moves, in K.", ours[1], PAPER.permuted, 0.05),
        isRoughly("The share of exchanges that is accepted, in %.", accepted, 100 * PAPER.accepted),
        exceedsOne("The moves lower the variance.", "Gain per sweep", gainPerSweep(permuted, naive)),
      ],
    };
  },
};
