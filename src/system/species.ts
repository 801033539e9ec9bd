// The kinds of atom: their mass, their statistics and their spins.

/**
 * Each isotope has its mass in u, ħ²/m in K Å², and its default densities in the bulk (Å⁻³) and in a plane (Å⁻²).
 * `measured` is the real liquid at zero pressure, with its energy in K per atom. `melting` is measured too, with its pressure in bar.
 */
export const ISOTOPES = {
  he3: {
    label: "helium-3",
    mass: 3.01602932,
    hbarSquaredOverMass: 16.0836,
    density: 0.016588,
    filmDensity: 0.045,
    measured: { density: 0.01635, energy: -2.47 },
    melting: { freezingDensity: 0.0236, meltingDensity: 0.0249, pressure: 34.4 },
  },
  he4: {
    label: "helium-4",
    mass: 4.00260325,
    hbarSquaredOverMass: 12.1193,
    density: 0.02186,
    filmDensity: 0.0436,
    measured: { density: 0.02186, energy: -7.17 },
    melting: { freezingDensity: 0.026, meltingDensity: 0.0287, pressure: 25.3 },
  },
} as const;

export type IsotopeName = keyof typeof ISOTOPES;

export type Statistics = "bosons" | "fermions";

/** ħ² over the atomic mass unit, in K Å². */
const HBAR_SQUARED = 48.50873;

/** Identical atoms, which have the indices from `first` to `first + count − 1`. */
export interface Species {
  /** The isotope whose defaults the species takes. It also has that isotope's mass, unless `hasCustomMass` is set. */
  isotope: IsotopeName;
  hasCustomMass: boolean;
  /** The mass of an atom, in u. */
  mass: number;
  /** D = ħ²/2m, in K Å². It is the atoms' diffusion constant in imaginary time. */
  diffusion: number;
  statistics: Statistics;
  first: number;
  count: number;
  /** Among fermions, this many atoms come first and have spin up. The rest have spin down. */
  spinUp: number;
}

/** The settings that describe one species. */
export interface SpeciesSettings {
  atoms: number;
  isotope: IsotopeName;
  /** A mass in u, which takes the place of the isotope's. */
  mass?: number;
  polarized?: boolean;
  spinUp?: number;
}

export function createSpecies(settings: SpeciesSettings, statistics: Statistics, first: number = 0): Species {
  const { atoms, isotope, mass, polarized, spinUp } = settings;
  return {
    isotope,
    hasCustomMass: mass !== undefined,
    mass: mass ?? ISOTOPES[isotope].mass,
    diffusion: (mass === undefined ? ISOTOPES[isotope].hbarSquaredOverMass : HBAR_SQUARED / mass) / 2,
    statistics,
    first,
    count: atoms,
    spinUp: spinUp ?? (polarized ? atoms : Math.ceil(atoms / 2)),
  };
}

/** Returns an isotope's default density, in Å⁻³, or in Å⁻² in two dimensions. */
export function defaultDensity(isotope: IsotopeName, dimensions: number): number {
  return dimensions === 2 ? ISOTOPES[isotope].filmDensity : ISOTOPES[isotope].density;
}
