// Reproduces Figure 2, which compares the Gaussian determinant with the plain spring, at several stiffnesses C.
import { DETERMINANT_FIGURE as PAPER, TECHNIQUE_TABLE } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { SIMPLE_PARAMETERS } from "../../../wavefunctions/forms.js";
import { quotient } from "../../gain.js";
import { seriesFrom } from "../../results-table.js";
import { exceedsOne } from "../findings.js";
import { referenceRun, runWithInferredErrors } from "../inference.js";
import type { Item } from "../item.js";
import { errorAt, errorAxis, gainInTime, gainPerSweep, remarkColumn, squared } from "../measurements.js";

const DEFAULT_C = SIMPLE_PARAMETERS.he3.shadow.C;
const QUICK = { atoms: 14, stiffnesses: [0.35, 0.45, DEFAULT_C, 0.8] };
const FULL = { atoms: PAPER.atoms, stiffnesses: [0.45, DEFAULT_C, 0.7, 1] };

export const gaussianDeterminant: Item = {
  name: "gaussian-determinant",
  source: "Figure 2",
  title: "Error against C, with and without the Gaussian determinant",
  quick: `${QUICK.atoms} atoms, not ${PAPER.atoms}, and errors scaled to the paper's M. Its only value in print is from Table IV.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each. Its only value in print is from Table IV.`,
  async observe(runner) {
    const { atoms, stiffnesses } = runner.full ? FULL : QUICK;
    // A soft spring has a small sign, and the determinant's sweeps are slow, so both get more of the time.
    const outcomes = await runWithInferredErrors(
      runner,
      stiffnesses.flatMap((C) => [
        { settings: { atoms, C, technique: "naive", sweeps: PAPER.sweeps }, cpuShare: C ** -3 },
        { settings: { atoms, C, technique: "gaussian-determinant", sweeps: PAPER.sweeps }, cpuShare: 3 * C ** -3 },
      ]),
      stiffnesses.map((C) => referenceRun({ atoms, C }, C ** -3)),
    );
    const naive = outcomes.filter((_, index) => index % 2 === 0);
    const determinant = outcomes.filter((_, index) => index % 2 === 1);
    const naiveErrors = naive.map((outcome) => errorAt(outcome, PAPER.sweeps));
    const determinantErrors = determinant.map((outcome) => errorAt(outcome, PAPER.sweeps));
    const perSweep = determinant.map((outcome, index) => gainPerSweep(outcome, naive[index]));
    const inTime = determinant.map((outcome, index) => gainInTime(outcome, naive[index]));
    const [naiveRow, determinantRow] = TECHNIQUE_TABLE.rows;
    const theirs = squared(quotient({ mean: naiveRow.energy.error }, { mean: determinantRow.energy.error }));
    // The claims are judged at the softest spring whose runs gave a gain.
    const softest = Math.max(
      stiffnesses.findIndex((C, index) => C < PAPER.superiorBelow && perSweep[index]),
      0,
    );
    const gainLabel = `At C = ${stiffnesses[softest]} Å⁻², gain`;
    return {
      table: [
        { name: "C (Å⁻²)", cells: stiffnesses },
        { name: "naive error (K)", estimates: naiveErrors },
        { name: "determinant's error (K)", estimates: determinantErrors },
        { name: "gain per sweep", estimates: perSweep },
        { name: "paper's gain per sweep", cells: stiffnesses.map((C) => (C === DEFAULT_C ? theirs?.mean : undefined)) },
        { name: "gain in time", estimates: inTime },
        // Each row has two runs, and its remark is on the determinant's if that one has failed.
        remarkColumn(determinant.map((outcome, index) => (determinantErrors[index] ? naive[index] : outcome))),
      ],
      chart: {
        title: `Error against C, ${atoms} atoms`,
        x: { label: "C (Å⁻²)" },
        y: { ...errorAxis(PAPER.sweeps), log: true },
        series: [
          seriesFrom("naive", stiffnesses, naiveErrors),
          seriesFrom("gaussian-determinant", stiffnesses, determinantErrors),
        ],
      },
      findings: [
        exceedsOne("The determinant lowers the variance at small C.", `${gainLabel} per sweep`, perSweep[softest]),
        exceedsOne(
          `Below C = ${PAPER.superiorBelow} Å⁻² it is more efficient.`,
          `${gainLabel} in time`,
          inTime[softest],
        ),
      ],
    };
  },
};
