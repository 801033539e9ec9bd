// The energies of the paper's wave functions.
import { PAPER_ENERGIES, PERMUTATION_TEST, WAVE_FUNCTION_TABLE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import { ENERGY_AXIS } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../sheet.js";
import { equals, isPositive } from "../findings.js";
import type { Item, Request } from "../item.js";
import { difference, remarks, trustedEnergy } from "../readings.js";

const NAMES = ["jsd", "aswf", "fswf"] as const;
/** The paper gives no M without a sign problem. This many sweeps beat its errors. */
const SIGNLESS_SWEEPS = 4e6;

function trio(atoms: number, shares: readonly number[]): Request[] {
  return NAMES.map((wavefunction, index) => ({
    settings: { wavefunction, atoms, sweeps: wavefunction === "fswf" ? PAPER.sweeps : SIGNLESS_SWEEPS },
    share: shares[index],
  }));
}

export const waveFunctions: Item = {
  name: "wave-functions",
  source: "Table I",
  title: "Energy of the three wave functions",
  quick: `the paper's ${PAPER.atoms} atoms, but far fewer sweeps than its FSWF needs; so also ${PERMUTATION_TEST.atoms} atoms. All under --technique auto.`,
  full: `${PAPER.atoms} atoms under --technique auto, with ${formatNumber(PAPER.sweeps)} sweeps of the FSWF.`,
  async observe(bench) {
    const small = bench.full ? [] : trio(PERMUTATION_TEST.atoms, [0.5, 1, 2]);
    const outcomes = await bench.run([...trio(PAPER.atoms, [1, 3, 16]), ...small]);
    const configs = outcomes.map(({ run }) => run.config);
    const labels = configs.map(({ wavefunction, atoms }) => `${wavefunction}, ${atoms} atoms`);
    const ours = outcomes.map(trustedEnergy);
    const theirs = configs.map(({ wavefunction, atoms }) =>
      PAPER_ENERGIES.find((entry) => entry.wavefunction === wavefunction && entry.atoms === atoms),
    );
    const step = (from: number): Estimate | undefined => difference(ours[from], ours[from + 1]);
    // The FSWF is judged at the largest size at which its sign allows that.
    const aswf = step(1) || bench.full ? 1 : 4;
    return {
      sheet: [
        { name: "wave function", cells: configs.map(({ wavefunction }) => wavefunction) },
        { name: "atoms", cells: configs.map(({ atoms }) => atoms) },
        { name: "energy (K)", estimates: ours },
        { name: "paper's energy (K)", estimates: theirs },
        { name: "sign", estimates: outcomes.map(({ result }) => result?.sign) },
        remarks(outcomes),
      ],
      chart: {
        title: this.title,
        x: { label: "Wave function" },
        y: ENERGY_AXIS,
        series: [seriesFrom("shadow-vmc", labels, ours), seriesFrom("paper", labels, theirs)],
      },
      findings: [
        ...NAMES.map((name, index) =>
          equals(
            `The energy of ${labels[index]}, in K.`,
            ours[index],
            PAPER.energies[name],
            name === "fswf" ? 0.2 : 0.02,
          ),
        ),
        isPositive("The ASWF lies below the J-SD.", `At ${PAPER.atoms} atoms, by (K)`, step(0)),
        isPositive("The FSWF lies below the ASWF.", `At ${configs[aswf].atoms} atoms, by (K)`, step(aswf)),
      ],
    };
  },
};
