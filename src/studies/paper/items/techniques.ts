// Reproduces Table IV, which sets the energies and efficiencies of the paper's techniques side by side.
import { parseValue } from "../../../config/parse.js";
import { SCHEMA, type ParsedSettings } from "../../../config/schema.js";
import { GUIDE_FLOOR, TECHNIQUE_TABLE as PAPER } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { quotient, techniqueLabel } from "../../gain.js";
import { seriesFrom } from "../../results-table.js";
import { exceedsOne, gainsNothing } from "../findings.js";
import { runWithInferredErrors } from "../inference.js";
import type { Item } from "../item.js";
import { gainInTime, gainPerSweep, remarkColumn, trustedEnergy } from "../measurements.js";

const QUICK_ATOMS = 14;
const BEST_IN_PAPER = "gaussian-determinant,jsd-guide";

/**
 * Returns the settings of a technique as the paper's tables use it: a guide gets the paper's floor, not a tuned one.
 */
export function asInPaper(technique: string): ParsedSettings {
  return {
    technique: parseValue("technique", SCHEMA.technique, technique),
    ...(technique.includes("jsd-guide") && { guideFloor: GUIDE_FLOOR }),
  };
}

/**
 * Returns a technique's share of the CPU time. The runs with the determinant have to resolve their sign among
 * themselves, and at the paper's size `auto` resolves it for all the others.
 */
function timeShare(technique: string, isFull: boolean): number {
  if (technique.includes("gaussian-determinant")) return isFull ? 8 : 2;
  return isFull && technique === "auto" ? 4 : 1;
}

export const techniques: Item = {
  name: "techniques",
  source: "Table IV",
  title: "Energy and efficiency of all ten techniques",
  quick: `${QUICK_ATOMS} atoms, not ${PAPER.atoms}, so the energies differ from the paper's by the finite size. auto is added.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each. auto is added.`,
  async observe(runner) {
    const atoms = runner.full ? PAPER.atoms : QUICK_ATOMS;
    const names = [...PAPER.rows.map(({ technique }) => technique), "auto"];
    const outcomes = await runWithInferredErrors(
      runner,
      names.map((technique) => ({
        settings: { atoms, ...asInPaper(technique), sweeps: PAPER.sweeps },
        cpuShare: timeShare(technique, runner.full),
      })),
    );
    const labels = names.map(techniqueLabel);
    const rows = names.map((_, index) => PAPER.rows.at(index));
    const ours = outcomes.map((outcome) => gainInTime(outcome, outcomes[0]));
    const perSweep = outcomes.map((outcome) => gainPerSweep(outcome, outcomes[0]));
    const theirs = rows.map((row) => quotient(row?.efficiency, PAPER.rows[0].efficiency));
    // Duet and quartet are left out: the paper could give them no efficiency, and neither can a run of any length.
    const gainsOverNaive = ours.filter((_, index) => index > 0 && theirs[index]?.mean);
    return {
      table: [
        { name: "technique", cells: labels },
        { name: "energy (K)", estimates: outcomes.map(trustedEnergy) },
        { name: `paper's, ${PAPER.atoms} atoms (K)`, estimates: rows.map((row) => row?.energy) },
        { name: "gain per sweep", estimates: perSweep },
        { name: "gain in time", estimates: ours },
        { name: "paper's gain", estimates: theirs },
        remarkColumn(outcomes),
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
        gainsNothing("None of its techniques is much more efficient than naive.", "Gains in time", gainsOverNaive),
        exceedsOne(
          "The Gaussian determinant lowers the variance.",
          "Gain per sweep",
          perSweep[names.indexOf("gaussian-determinant")],
        ),
        exceedsOne(
          "The determinant with the J-SD guide is the most efficient.",
          "Gain in time",
          ours[names.indexOf(BEST_IN_PAPER)],
        ),
      ],
    };
  },
};
