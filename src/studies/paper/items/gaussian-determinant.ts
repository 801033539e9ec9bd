// The Gaussian determinant against the plain spring.
import { DETERMINANT_FIGURE as PAPER, TECHNIQUE_TABLE } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { SIMPLE_PARAMETERS } from "../../../wavefunctions/forms.js";
import { quotient } from "../../gain.js";
import { seriesFrom } from "../../sheet.js";
import { exceedsOne } from "../findings.js";
import { lender, runInferring } from "../inference.js";
import type { Item } from "../item.js";
import { errorAt, errorAxis, gainInTime, gainPerSweep, remarks, squared } from "../readings.js";

const USUAL_C = SIMPLE_PARAMETERS.he3.shadow.C;
const QUICK = { atoms: 14, stiffnesses: [0.35, 0.45, USUAL_C, 0.8] };
const FULL = { atoms: PAPER.atoms, stiffnesses: [0.45, USUAL_C, 0.7, 1] };

export const gaussianDeterminant: Item = {
  name: "gaussian-determinant",
  source: "Figure 2",
  title: "Error against C, with and without the Gaussian determinant",
  quick: `${QUICK.atoms} atoms, not ${PAPER.atoms}, and errors scaled to the paper's M. Its only value in print is from Table IV.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each. Its only value in print is from Table IV.`,
  async observe(bench) {
    const { atoms, stiffnesses } = bench.full ? FULL : QUICK;
    // A soft spring has a small sign, and the determinant's sweeps are slow: both need more time.
    const outcomes = await runInferring(
      bench,
      stiffnesses.flatMap((C) => [
        { settings: { atoms, C, technique: "naive", sweeps: PAPER.sweeps }, share: C ** -3 },
        { settings: { atoms, C, technique: "gaussian-determinant", sweeps: PAPER.sweeps }, share: 3 * C ** -3 },
      ]),
      stiffnesses.map((C) => lender({ atoms, C }, C ** -3)),
    );
    const [plain, summed] = [0, 1].map((kind) => outcomes.filter((_, index) => index % 2 === kind));
    const [plainErrors, summedErrors] = [plain, summed].map((some) => some.map((one) => errorAt(one, PAPER.sweeps)));
    const perSweep = summed.map((outcome, index) => gainPerSweep(outcome, plain[index]));
    const inTime = summed.map((outcome, index) => gainInTime(outcome, plain[index]));
    const [naiveRow, determinantRow] = TECHNIQUE_TABLE.rows;
    const theirs = squared(quotient({ mean: naiveRow.energy.error }, { mean: determinantRow.energy.error }));
    const softest = Math.max(
      stiffnesses.findIndex((C, index) => C < PAPER.superiorBelow && perSweep[index]),
      0,
    );
    const there = `At C = ${stiffnesses[softest]} Å⁻², gain`;
    return {
      sheet: [
        { name: "C (Å⁻²)", cells: stiffnesses },
        { name: "naive error (K)", estimates: plainErrors },
        { name: "determinant's error (K)", estimates: summedErrors },
        { name: "gain per sweep", estimates: perSweep },
        { name: "paper's gain per sweep", cells: stiffnesses.map((C) => (C === USUAL_C ? theirs?.mean : undefined)) },
        { name: "gain in time", estimates: inTime },
        remarks(summed.map((outcome, index) => (summedErrors[index] ? plain[index] : outcome))),
      ],
      chart: {
        title: `Error against C, ${atoms} atoms`,
        x: { label: "C (Å⁻²)" },
        y: { ...errorAxis(PAPER.sweeps), log: true },
        series: [
          seriesFrom("naive", stiffnesses, plainErrors),
          seriesFrom("gaussian-determinant", stiffnesses, summedErrors),
        ],
      },
      findings: [
        exceedsOne("The determinant lowers the variance at small C.", `${there} per sweep`, perSweep[softest]),
        exceedsOne(`Below C = ${PAPER.superiorBelow} Å⁻² it is more efficient.`, `${there} in time`, inTime[softest]),
      ],
    };
  },
};
