// The isotopes, the wave functions, and the system that they make.
import { square } from "../support/portable-math.js";
import { meanSpacing, type Box } from "./box.js";
import type { LatticeName } from "./lattices.js";
import type { Interaction } from "./potentials.js";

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
 * The mass in u, ħ²/m in K Å², the default density in Å⁻³ and that of a film in Å⁻², the real liquid at zero pressure
 * with its energy in K per atom, and good variational parameters without and with shadows.
 */
export const ISOTOPES = {
  he3: {
    label: "helium-3",
    mass: 3.01602932,
    hbarSquaredOverMass: 16.0836,
    density: 0.016588,
    filmDensity: 0.045,
    measured: { density: 0.01635, energy: -2.47 },
    b: 2.9,
    shadow: { b: 2.76, c1: 0.11, c2: 0.88, C: 0.55 },
  },
  he4: {
    label: "helium-4",
    mass: 4.00260325,
    hbarSquaredOverMass: 12.1193,
    density: 0.02186,
    filmDensity: 0.0436,
    measured: { density: 0.02186, energy: -7.17 },
    b: 3.07,
    shadow: { b: 2.863, c1: 0.095, c2: 0.915, C: 0.842 },
  },
} as const;

export type IsotopeName = keyof typeof ISOTOPES;

/** A method, a Hamiltonian, a trial wave function and a first configuration. c1, c2 and C are there when the wave function has shadows. */
export interface System extends Box, Interaction {
  method: "vmc" | "dmc" | "pigs";
  /** In K⁻¹. A path integral's pilot chooses those that are not given. */
  timeStep?: number;
  projectionTime?: number;
  /** A comma list of what is measured beside the energy. */
  observables?: string;
  wavefunction: WaveFunctionName;
  isotope: IsotopeName;
  /** In u, in place of the isotope's. */
  mass?: number;
  polarized: boolean;
  spinUp?: number;
  /** In turns. */
  twist?: number[] | "average";
  start: "liquid" | LatticeName | "positions";
  /** Atom after atom, in sides of the box. */
  startPositions?: number[];
  backflow: boolean;
  b: number;
  exponent: number;
  c1?: number;
  c2?: number;
  C?: number;
}

/** A warning for helium-4 under a wave function of fermions. That may be meant, as a comparison. */
export function wrongStatistics(system: System): string[] {
  return system.isotope === "he4" && isFermionic(system) && system.mass === undefined
    ? [
        `Helium-4 atoms are bosons, and ${system.wavefunction} treats them as fermions. For the real liquid, give --wavefunction swf or jastrow.`,
      ]
    : [];
}

export function hasShadows({ wavefunction }: Pick<System, "wavefunction">): boolean {
  return WAVE_FUNCTIONS[wavefunction].shadows;
}

export function isFermionic({ wavefunction }: Pick<System, "wavefunction">): boolean {
  return WAVE_FUNCTIONS[wavefunction].determinant !== "none";
}

/** Without any projection, a path integral is the variational calculation. */
export function hasPath({ method, projectionTime }: Partial<Pick<System, "method" | "projectionTime">>): boolean {
  return method === "pigs" && projectionTime !== 0;
}

/** The bra's determinant and the ket's are of different positions. */
export function hasSignProblem(system: Pick<System, "wavefunction"> & Partial<System>): boolean {
  return hasPath(system) ? isFermionic(system) : WAVE_FUNCTIONS[system.wavefunction].determinant === "shadows";
}

export function observes({ observables }: Pick<System, "observables">, name: string): boolean {
  return observables?.split(",").includes(name) === true;
}

/** The variational calculation with the same wave function. */
export function variational<T extends System>(system: T): T {
  return { ...system, method: "vmc", timeStep: undefined, projectionTime: undefined };
}

type Spins = Pick<System, "wavefunction" | "atoms" | "polarized" | "spinUp">;

/** The first so many atoms have spin up, and the rest spin down. */
export function spinUpOf({ atoms, polarized, spinUp }: Spins): number {
  return spinUp ?? (polarized ? atoms : Math.ceil(atoms / 2));
}

/** The size of each determinant: none for bosons, and one if all spins are alike. */
export function spinCounts(system: Spins): number[] {
  const up = spinUpOf(system);
  return isFermionic(system) ? [up, system.atoms - up].filter((count) => count > 0) : [];
}

/** ħ²/u, in K Å². */
const HBAR_SQUARED = 48.50873;

/** D = ħ²/2m, in K Å². */
export function diffusionOf({ isotope, mass }: Pick<System, "isotope" | "mass">): number {
  return (mass === undefined ? ISOTOPES[isotope].hbarSquaredOverMass : HBAR_SQUARED / mass) / 2;
}

/** a²/D for the mean spacing a, in K⁻¹. That is 2.1 K⁻¹ in liquid helium-4. */
export function timeUnit(system: Box & Pick<System, "isotope" | "mass">): number {
  return square(meanSpacing(system)) / diffusionOf(system);
}
