// Reproduces Table I, which gives the energies of the paper's three wave functions.
import { PAPER_ENERGIES, PERMUTATION_TEST, WAVE_FUNCTION_TABLE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { ENERGY_AXIS } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { equals, isPositive } from "../findings.js";
import type { Item, RunRequest } from "../item.js";
import { difference, remarkColumn, trustedEnergy } from "../measurements.js";

const WAVE_FUNCTIONS = ["jsd", "aswf", "fswf"] as const;
/** The paper gives no length for its runs without a sign problem. This many sweeps give smaller errors than it has. */
const SIGNLESS_SWEEPS = 4e6;

/** Requests a run of each wave function, with the given shares of the CPU time. */
function requestsFor(atoms: number, shares: Record<(typeof WAVE_FUNCTIONS)[number], number>): RunRequest[] {
  return WAVE_FUNCTIONS.map((wavefunction) => ({
    settings: { wavefunction, atoms, sweeps: wavefunction === "fswf" ? PAPER.sweeps : SIGNLESS_SWEEPS },
    cpuShare: shares[wavefunction],
  }));
}

export const waveFunctions: Item = {
  name: "wave-functions",
  source: "Table I",
  title: "Energy of the three wave functions",
  quick: `the paper's ${PAPER.atoms} atoms, but far fewer sweeps than its FSWF needs; so also ${PERMUTATION_TEST.atoms} atoms. All under --technique auto.`,
  full: `${PAPER.atoms} atoms under --technique auto, with ${formatNumber(PAPER.sweeps)} sweeps of the FSWF.`,
  async observe(runner) {
    const smallBox = runner.full ? [] : requestsFor(PERMUTATION_TEST.atoms, { jsd: 0.5, aswf: 1, fswf: 2 });
    const outcomes = await runner.run([...requestsFor(PAPER.atoms, { jsd: 1, aswf: 3, fswf: 16 }), ...smallBox]);
    const configs = outcomes.map(({ run }) => run.config);
    const labels = configs.map(({ wavefunction, atoms }) => `${wavefunction}, ${atoms} atoms`);
    const ours = outcomes.map(trustedEnergy);
    const theirs = configs.map(({ wavefunction, atoms }) =>
      PAPER_ENERGIES.find((entry) => entry.wavefunction === wavefunction && entry.atoms === atoms),
    );
    const dropToNextRow = (row: number): Estimate | undefined => difference(ours[row], ours[row + 1]);
    // The FSWF is compared with the ASWF in the large box if its sign allows that, and otherwise in the small one.
    const aswfRow = dropToNextRow(1) || runner.full ? 1 : WAVE_FUNCTIONS.length + 1;
    return {
      table: [
        { name: "wave function", cells: configs.map(({ wavefunction }) => wavefunction) },
        { name: "atoms", cells: configs.map(({ atoms }) => atoms) },
        { name: "energy (K)", estimates: ours },
        { name: "paper's energy (K)", estimates: theirs },
        { name: "sign", estimates: outcomes.map(({ result }) => result?.sign) },
        remarkColumn(outcomes),
      ],
      chart: {
        title: this.title,
        x: { label: "Wave function" },
        y: ENERGY_AXIS,
        series: [seriesFrom("shadow-vmc", labels, ours), seriesFrom("paper", labels, theirs)],
      },
      findings: [
        ...WAVE_FUNCTIONS.map((name, index) =>
          equals(
            `The energy of ${labels[index]}, in K.`,
            ours[index],
            PAPER.energies[name],
            name === "fswf" ? 0.2 : 0.02,
          ),
        ),
        isPositive("The ASWF lies below the J-SD.", `At ${PAPER.atoms} atoms, by (K)`, dropToNextRow(0)),
        isPositive(
          "The FSWF lies below the ASWF.",
          `At ${configs[aswfRow].atoms} atoms, by (K)`,
          dropToNextRow(aswfRow),
        ),
      ],
    };
  },
};
