// The paper's techniques side by side.
import { TECHNIQUE_TABLE as PAPER } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { quotient, techniqueLabel } from "../../gain.js";
import { seriesFrom } from "../../sheet.js";
import { exceedsOne, gainsNothing } from "../findings.js";
import { runInferring } from "../inference.js";
import type { Item } from "../item.js";
import { asInPaper } from "../paper-settings.js";
import { gainInTime, gainPerSweep, remarks, trustedEnergy } from "../readings.js";

const QUICK_ATOMS = 14;
const FAVOURITE = "gaussian-determinant,jsd-guide";

export const techniques: Item = {
  name: "techniques",
  source: "Table IV",
  title: "Energy and efficiency of all ten techniques",
  quick: `${QUICK_ATOMS} atoms, not ${PAPER.atoms}, so the energies differ from the paper's by the finite size. auto is added.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each. auto is added.`,
  async observe(bench) {
    const atoms = bench.full ? PAPER.atoms : QUICK_ATOMS;
    const names = [...PAPER.rows.map(({ technique }) => technique), "auto"];
    // The determinant's runs have to resolve their own sign between them, and auto resolves the others'.
    const shareOf = (technique: string): number =>
      technique.includes("gaussian-determinant") ? (bench.full ? 8 : 2) : bench.full && technique === "auto" ? 4 : 1;
    const outcomes = await runInferring(
      bench,
      names.map((technique) => ({
        settings: { atoms, ...asInPaper(technique), sweeps: PAPER.sweeps },
        share: shareOf(technique),
      })),
    );
    const labels = names.map(techniqueLabel);
    const rows = names.map((_, index) => PAPER.rows.at(index));
    const ours = outcomes.map((outcome) => gainInTime(outcome, outcomes[0]));
    const perSweep = outcomes.map((outcome) => gainPerSweep(outcome, outcomes[0]));
    const theirs = rows.map((row) => quotient(row?.efficiency, PAPER.rows[0].efficiency));
    // The paper could give duet and quartet no efficiency, and neither can a run of any length.
    const rivals = ours.filter((_, index) => index > 0 && theirs[index]?.mean);
    return {
      sheet: [
        { name: "technique", cells: labels },
        { name: "energy (K)", estimates: outcomes.map(trustedEnergy) },
        { name: `paper's, ${PAPER.atoms} atoms (K)`, estimates: rows.map((row) => row?.energy) },
        { name: "gain per sweep", estimates: perSweep },
        { name: "gain in time", estimates: ours },
        { name: "paper's gain", estimates: theirs },
        remarks(outcomes),
      ],
      chart: {
        title: "Efficiency of each technique",
        x: { label: "Technique" },
        y: { label: "Efficiency over naive's (ratio)", log: true },
        series: [
          seriesFrom(`shadow-vmc, ${atoms} atoms`, labels, ours),
          seriesFrom(`paper, ${PAPER.atoms} atoms`, labels, theirs),
        ],
      },
      findings: [
        gainsNothing("None of its techniques is much more efficient than naive.", "Gains in time", rivals),
        exceedsOne("The Gaussian determinant lowers the variance.", "Gain per sweep", perSweep[1]),
        exceedsOne(
          "The determinant with the J-SD guide is the most efficient.",
          "Gain in time",
          ours[names.indexOf(FAVOURITE)],
        ),
      ],
    };
  },
};
