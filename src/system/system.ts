// The physical system: which atoms there are, where they move, and how they interact. It knows no wave function or method.
import { square } from "../support/portable-math.js";
import { dropletSpace } from "./droplet.js";
import { isDroplet, periodicSpace, type Boundary, type BoxSettings, type Space } from "./geometry.js";
import { kineticEnergy, pairPotential, type HamiltonianTerm, type PairPotentialTerm } from "./hamiltonian.js";
import type { LatticeName } from "./lattices.js";
import { isLikeHelium, type Potential, type PotentialSettings } from "./potentials/potentials.js";
import {
  createSpecies,
  defaultDensity,
  ISOTOPES,
  type Species,
  type SpeciesSettings,
  type Statistics,
} from "./species.js";

/** The arrangement that the atoms start from, which also decides whether the system is a liquid or a crystal. */
export interface Start {
  name: "liquid" | LatticeName | "positions";
  /** Given coordinates, atom after atom, as fractions of the box's sides. A droplet's are in Å from its centre. */
  positions?: number[];
  /** The number of a lattice's sites that have no atom. */
  vacancies: number;
}

export interface System extends Space {
  species: Species[];
  hamiltonian: HamiltonianTerm[];
  start: Start;
}

/** The settings that describe a system. */
export interface SystemSettings extends Omit<BoxSettings, "density">, SpeciesSettings, PotentialSettings {
  boundary?: Boundary;
  /** A droplet has none. */
  density?: number;
  polarized: boolean;
  start: Start["name"];
  startPositions?: number[];
  vacancies?: number;
}

export function createSystem(settings: SystemSettings, statistics: Statistics): System {
  const species = [createSpecies(settings, statistics)];
  const { atoms, boundary, isotope, dimensions, density = defaultDensity(isotope, dimensions) } = settings;
  return {
    ...(boundary === "droplet" ? dropletSpace(atoms, ISOTOPES.he4.density) : periodicSpace({ ...settings, density })),
    species,
    hamiltonian: [...species.map(kineticEnergy), pairPotential(settings)],
    start: { name: settings.start, positions: settings.startPositions, vacancies: settings.vacancies ?? 0 },
  };
}

/** Returns the only species. A formula that holds for just one asks here, so that it cannot get a mixture wrong. */
export function soleSpecies({ species }: System): Species {
  if (species.length !== 1) throw new Error("This formula holds for one species only.");
  return species[0];
}

/** Counts the sites of a crystal, whether they have an atom or not. */
export function siteCount({ atoms, start }: Pick<System, "atoms" | "start">): number {
  return atoms + start.vacancies;
}

export function isFermionic({ species }: System): boolean {
  return species.some(({ statistics }) => statistics === "fermions");
}

/** Returns the number of fermions of each spin, which are the sizes of the determinants. Bosons have none. */
export function spinCounts({ species }: System): number[] {
  return species
    .filter(({ statistics }) => statistics === "fermions")
    .flatMap(({ spinUp, count }) => [spinUp, count - spinUp])
    .filter((count) => count > 0);
}

/** Returns |N↑ − N↓|/N, which is 0 for bosons. */
export function polarizationOf(system: System): number {
  const [first = 0, second = 0] = spinCounts(system);
  return Math.abs(first - second) / system.atoms;
}

/** Returns the natural time a²/D in K⁻¹, in which the lightest atom diffuses over a spacing a. Liquid helium-4 has 2.1. */
export function naturalTime({ spacing, species }: System): number {
  return square(spacing) / Math.max(...species.map(({ diffusion }) => diffusion));
}

export function pairPotentialOf({ hamiltonian }: System): PairPotentialTerm {
  const term = hamiltonian.find((one): one is PairPotentialTerm => one.kind === "PairPotential");
  if (!term) throw new Error("The Hamiltonian has no pair potential.");
  return term;
}

/** Returns the pair potential V(r). */
export function potentialOf(system: System): Potential {
  return pairPotentialOf(system).potential;
}

/** Tells whether the atoms do not interact. */
export function isIdealGas(system: System): boolean {
  return pairPotentialOf(system).name === "none";
}

/** Tells whether the atoms are those of unpolarised bulk helium in nature, at whatever density. */
export function isRealHelium(system: System): boolean {
  const { isotope, hasCustomMass, statistics, spinUp, count } = soleSpecies(system);
  const { name, potential } = pairPotentialOf(system);
  return (
    !hasCustomMass &&
    !isDroplet(system) &&
    spinUp === Math.ceil(count / 2) &&
    (statistics === "fermions") === (isotope === "he3") &&
    system.geometry.dimensions === 3 &&
    (name === "lennard-jones" || isLikeHelium(potential))
  );
}

/** Returns, in words for a message, the lattices in which such atoms freeze. */
export function latticesFor(system: System): string {
  return system.geometry.dimensions === 2 ? "triangular" : isFermionic(system) ? "bcc" : "hcp or fcc";
}
