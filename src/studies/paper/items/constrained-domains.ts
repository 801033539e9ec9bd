// Reproduces Section III C, which measures the error and the refused moves in constrained domains.
import type { TechniqueList } from "../../../methods/index.js";
import { DOMAIN_TEST as PAPER } from "../../../run/result/paper-values.js";
import { formatNumber } from "../../../support/format.js";
import { techniqueLabel } from "../../gain.js";
import { seriesFrom } from "../../results-table.js";
import { gainsNothing, isRoughly } from "../findings.js";
import { referenceRun, runWithInferredErrors } from "../inference.js";
import type { Item, RunRequest } from "../item.js";
import { errorAt, errorRatio, gainPerSweep, percentOfMoves, remarkColumn, trustedEnergy } from "../measurements.js";

const QUICK_ATOMS = 14;
const BOTH_DOMAINS = "gaussian-determinant,rs-domain";
const TECHNIQUES = ["gaussian-determinant", "gaussian-determinant,r-domain", BOTH_DOMAINS] as const;

function request(atoms: number, technique: TechniqueList, cpuShare: number = 1): RunRequest {
  return { settings: { atoms, technique, sweeps: PAPER.sweeps }, cpuShare };
}

export const constrainedDomains: Item = {
  name: "constrained-domains",
  source: "Section III C",
  title: "Error and refused moves in constrained domains",
  quick: `${QUICK_ATOMS} atoms, not ${PAPER.atoms}, and errors scaled to the paper's M. A short run of ${PAPER.atoms} atoms only counts refused moves.`,
  full: `${PAPER.atoms} atoms, ${formatNumber(PAPER.sweeps)} sweeps each.`,
  async observe(runner) {
    const atoms = runner.full ? PAPER.atoms : QUICK_ATOMS;
    // The refused moves need the paper's size but no sign, so a quick reproduction counts them in a short fourth run.
    const outcomes = await runWithInferredErrors(
      runner,
      [
        ...TECHNIQUES.map((technique) => request(atoms, technique)),
        ...(runner.full ? [] : [request(PAPER.atoms, BOTH_DOMAINS, 0.2)]),
      ],
      [referenceRun({ atoms }, 0.5)],
    );
    const [unconstrained, atomsConstrained, bothConstrained] = outcomes;
    const configs = outcomes.map(({ run }) => run.config);
    const errors = outcomes.map((outcome) => errorAt(outcome, PAPER.sweeps));
    const ratios = [unconstrained, atomsConstrained, bothConstrained].map((outcome) =>
      errorRatio(outcome, unconstrained),
    );
    const refusedAtoms = outcomes.map((outcome) => percentOfMoves(outcome, "AtomsOutside", "AtomMoves"));
    const refusedShadows = outcomes.map((outcome) => percentOfMoves(outcome, "ShadowsOutside", "ShadowMoves"));
    // The paper gives no energy for the atoms' domain alone.
    const theirs = [PAPER.free, undefined, PAPER.constrained];
    const labels = TECHNIQUES.map(techniqueLabel);
    const refusalClaim = (kind: string): string =>
      `The share of ${kind}' moves that is refused at ${PAPER.atoms} atoms, in %.`;
    return {
      table: [
        { name: "technique", cells: configs.map(({ technique }) => techniqueLabel(technique)) },
        { name: "atoms", cells: configs.map((config) => config.atoms) },
        { name: "energy (K)", estimates: outcomes.map(trustedEnergy) },
        {
          name: `paper's, ${PAPER.atoms} atoms (K)`,
          estimates: outcomes.map((_, index) => theirs.at(Math.min(index, 2))),
        },
        { name: "error at its M (K)", estimates: errors },
        { name: "R refused (%)", estimates: refusedAtoms },
        { name: "S refused (%)", estimates: refusedShadows },
        remarkColumn(outcomes),
      ],
      chart: {
        title: "Error in constrained domains",
        x: { label: "Technique" },
        y: { label: "Error over that without domains (ratio)", log: true },
        series: [
          seriesFrom(`shadow-vmc, ${atoms} atoms`, labels, ratios),
          seriesFrom(
            `paper, ${PAPER.atoms} atoms`,
            labels,
            theirs.map((energy) => energy && { mean: energy.error / PAPER.free.error }),
          ),
        ],
      },
      findings: [
        isRoughly(refusalClaim("atoms"), refusedAtoms.at(-1), 100 * PAPER.rejected.atoms),
        isRoughly(refusalClaim("shadows"), refusedShadows.at(-1), 100 * PAPER.rejected.shadows),
        gainsNothing("Neither domain lowers the variance.", "Gains per sweep", [
          gainPerSweep(atomsConstrained, unconstrained),
          gainPerSweep(bothConstrained, unconstrained),
        ]),
        isRoughly(
          "The factor by which both domains together raise the error.",
          errorRatio(bothConstrained, unconstrained),
          PAPER.constrained.error / PAPER.free.error,
        ),
      ],
    };
  },
};
