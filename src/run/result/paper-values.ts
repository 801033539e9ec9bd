// Every number that is quoted from Calcavecchia, Pederiva, Kalos and Kühne, "On the Sign Problem of the
// Fermionic Shadow Wave Function". Energies are in K per atom, and `sweeps` is the paper's M. Its
// efficiencies change their unit from table to table, so only ratios within one table mean anything.
import type { WaveFunctionName } from "../../wavefunctions/forms.js";

/** The paper gives some values without an error. */
export interface Quoted {
  mean: number;
  error?: number;
}

function quoted(mean: number, error: number): Required<Quoted> {
  return { mean, error };
}

/** These are from Table I. `sweeps` is that of the FSWF, from Figure 1. */
export const WAVE_FUNCTION_TABLE = {
  atoms: 66,
  sweeps: 128e8,
  energies: { jsd: quoted(-1.004, 0.006), aswf: quoted(-1.222, 0.006), fswf: quoted(-1.8, 0.2) },
};

/** These are from Figure 2. Its text calls the Gaussian determinant more efficient below the C of `superiorBelow`, in Å⁻². */
export const DETERMINANT_FIGURE = { atoms: 38, sweeps: 64e7, superiorBelow: 0.5 };

/** These are from section III A 3. */
export const PERMUTATION_TEST = {
  atoms: 14,
  sweeps: 16e6,
  naive: quoted(-1.986, 0.018),
  permuted: quoted(-1.997, 0.011),
  accepted: 0.025,
};

/** These are from section III C, with the Gaussian determinant. */
export const DOMAIN_TEST = {
  atoms: 38,
  sweeps: 60e6,
  free: quoted(-1.9, 0.1),
  constrained: quoted(-2.5, 1),
  rejected: { atoms: 0.05, shadows: 0.005 },
};

/** These are from Table II, with the Gaussian determinant. */
export const GROUP_TABLE = {
  atoms: 14,
  rows: [
    { groupSize: 1, efficiency: 0.63 },
    { groupSize: 10, efficiency: 0.36 },
    { groupSize: 100, efficiency: 0.36 },
    { groupSize: 1000, efficiency: 0.23 },
  ],
};

/** These are from Figure 4, with the Gaussian determinant. Its upper panel counts groups, not sweeps. */
export const GUIDE_FIGURE = { atoms: 38, sweeps: 48e6, groups: 96e4, groupSize: 100, varianceGain: 1.5, bestForm: 4 };

/** This is the J-SD guide's floor Λ over the mean of |SD(R)|. Tables IV and V state none; the text expects the best to be of this order. */
export const GUIDE_FLOOR = 1;

/** These are from Table III, with the Gaussian determinant; Figure 5 follows `tracedCopies` copies. */
export const COPY_TABLE = {
  atoms: 14,
  sweeps: 8e6,
  tracedCopies: 4,
  rows: [
    { copies: 1, error: 0.024 },
    { copies: 2, error: 0.025 },
    { copies: 4, error: 0.034 },
    { copies: 10, error: 0.029 },
  ],
};

/** These are from Table IV. The first row is naive and the second the Gaussian determinant. */
export const TECHNIQUE_TABLE = {
  atoms: 38,
  sweeps: 12e8,
  rows: [
    { technique: "naive", energy: quoted(-1.949, 0.016), efficiency: quoted(30, 3) },
    { technique: "gaussian-determinant", energy: quoted(-1.943, 0.014), efficiency: quoted(22, 3) },
    { technique: "duet", energy: quoted(2.7, 4.3), efficiency: { mean: 0 } },
    { technique: "quartet", energy: quoted(-2.2, 1.6), efficiency: { mean: 0 } },
    { technique: "permutation-moves", energy: quoted(-2.012, 0.016), efficiency: quoted(25, 3) },
    { technique: "gaussian-determinant,reflections", energy: quoted(-1.945, 0.016), efficiency: quoted(15, 2) },
    { technique: "gaussian-determinant,rs-domain", energy: quoted(-1.974, 0.028), efficiency: { mean: 5 } },
    { technique: "gaussian-determinant,r-domain", energy: quoted(-1.975, 0.017), efficiency: quoted(24, 3) },
    { technique: "jsd-guide", energy: quoted(-1.953, 0.015), efficiency: quoted(31, 3) },
    { technique: "gaussian-determinant,jsd-guide", energy: quoted(-1.949, 0.017), efficiency: quoted(35, 7) },
  ],
};

/** These are from Table V. Its "N=16" is no closed shell, and is read as 14; its starred J-SD as the one with the determinant. */
export const SIZE_TABLE = [
  { technique: "naive", atoms: 14, efficiency: quoted(1375, 50) },
  { technique: "naive", atoms: 38, efficiency: quoted(3.03, 0.06) },
  { technique: "naive", atoms: 54, efficiency: quoted(0.021, 0.0005) },
  { technique: "gaussian-determinant", atoms: 14, efficiency: quoted(1220, 30) },
  { technique: "gaussian-determinant", atoms: 38, efficiency: quoted(2.54, 0.14) },
  { technique: "gaussian-determinant", atoms: 54, efficiency: quoted(0.0216, 0.0032) },
  { technique: "gaussian-determinant,jsd-guide", atoms: 38, efficiency: quoted(3.23, 0.22) },
];

/** The energies of naive sampling, at the paper's parameters. */
export const PAPER_ENERGIES: readonly ({ wavefunction: WaveFunctionName; atoms: number } & Required<Quoted>)[] = [
  { wavefunction: "jsd", atoms: WAVE_FUNCTION_TABLE.atoms, ...WAVE_FUNCTION_TABLE.energies.jsd },
  { wavefunction: "aswf", atoms: WAVE_FUNCTION_TABLE.atoms, ...WAVE_FUNCTION_TABLE.energies.aswf },
  { wavefunction: "fswf", atoms: PERMUTATION_TEST.atoms, ...PERMUTATION_TEST.naive },
  { wavefunction: "fswf", atoms: TECHNIQUE_TABLE.atoms, ...TECHNIQUE_TABLE.rows[0].energy },
  { wavefunction: "fswf", atoms: WAVE_FUNCTION_TABLE.atoms, ...WAVE_FUNCTION_TABLE.energies.fswf },
];
