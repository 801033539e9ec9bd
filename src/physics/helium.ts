// The isotopes, the wave functions, and the system that they make.
import { pow } from "../support/portable-math.js";
import type { LatticeName } from "./lattices.js";
import type { PotentialName } from "./potentials.js";

/** Which factors a wave function has beside J_p: shadows, and a Slater determinant of atoms or shadows. */
export const WAVE_FUNCTIONS = {
  jastrow: { shadows: false, determinant: "none" },
  swf: { shadows: true, determinant: "none" },
  jsd: { shadows: false, determinant: "atoms" },
  aswf: { shadows: true, determinant: "atoms" },
  fswf: { shadows: true, determinant: "shadows" },
} as const;

export type WaveFunctionName = keyof typeof WAVE_FUNCTIONS;

/**
 * The mass in u, ħ²/m in K Å², the default density in Å⁻³, the real liquid at zero pressure with its energy in K per
 * atom, and good variational parameters without and with shadows.
 */
export const ISOTOPES = {
  he3: {
    label: "helium-3",
    mass: 3.01602932,
    hbarSquaredOverMass: 16.0836,
    density: 0.016588,
    measured: { density: 0.01635, energy: -2.47 },
    b: 2.9,
    shadow: { b: 2.76, c1: 0.11, c2: 0.88, C: 0.55 },
  },
  he4: {
    label: "helium-4",
    mass: 4.00260325,
    hbarSquaredOverMass: 12.1193,
    density: 0.02186,
    measured: { density: 0.02186, energy: -7.17 },
    b: 3.07,
    shadow: { b: 2.863, c1: 0.095, c2: 0.915, C: 0.842 },
  },
} as const;

export type IsotopeName = keyof typeof ISOTOPES;

/** A Hamiltonian, a trial wave function and a first configuration. c1, c2 and C are there when the wave function has shadows. */
export interface System {
  wavefunction: WaveFunctionName;
  isotope: IsotopeName;
  atoms: number;
  polarized: boolean;
  density: number;
  potential: PotentialName;
  start: "liquid" | LatticeName;
  b: number;
  exponent: number;
  c1?: number;
  c2?: number;
  C?: number;
}

export function hasShadows({ wavefunction }: Pick<System, "wavefunction">): boolean {
  return WAVE_FUNCTIONS[wavefunction].shadows;
}

export function isFermionic({ wavefunction }: Pick<System, "wavefunction">): boolean {
  return WAVE_FUNCTIONS[wavefunction].determinant !== "none";
}

export function hasSignProblem({ wavefunction }: Pick<System, "wavefunction">): boolean {
  return WAVE_FUNCTIONS[wavefunction].determinant === "shadows";
}

/** The size of each determinant; 0 for bosons. */
export function atomsPerSpin(system: System): number {
  return isFermionic(system) ? system.atoms / (system.polarized ? 1 : 2) : 0;
}

/** In Å. */
export function boxLength({ atoms, density }: Pick<System, "atoms" | "density">): number {
  return pow(atoms / density, 1 / 3);
}

/** ρ^−⅓, in Å. */
export function meanSpacing({ density }: Pick<System, "density">): number {
  return boxLength({ atoms: 1, density });
}
