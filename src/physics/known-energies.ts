// The energies that a run can be held against.
import { startsAsCrystal } from "./crystal.js";
import { hasShadows, isFermionic, ISOTOPES, type System } from "./helium.js";
import { PAPER_ENERGIES, type Quoted } from "./paper.js";
import { isLikeHelium } from "./potentials.js";

/** The paper's energy of a system, if it has one for this very Hamiltonian and wave function. */
export function paperEnergy(system: System): { mean: number; error: number } | undefined {
  // The paper has no setting that is a list: no spline, no other box than a cube, and no twist.
  if (Object.values(system).some(Array.isArray)) return undefined;
  const { density, b, shadow } = ISOTOPES.he3;
  const papers: Partial<System> = {
    method: "vmc",
    isotope: "he3",
    polarized: false,
    density,
    dimensions: 3,
    mass: undefined,
    spinUp: undefined,
    twist: undefined,
    potential: "hfdhe2",
    exponent: 5,
    ...(hasShadows(system) ? shadow : { b }),
  };
  if (Object.entries(papers).some(([name, value]) => system[name as keyof System] !== value)) return undefined;
  return PAPER_ENERGIES.find(
    ({ wavefunction, atoms }) => wavefunction === system.wavefunction && atoms === system.atoms,
  );
}

/** Liquid helium-4 at its own density, with HFDHE2, in a cube of so many atoms. docs/results.md has their runs. */
export const EXACT_ENERGIES: Partial<Record<number, Required<Quoted>>> = {
  32: { mean: -7.1672, error: 0.0015 },
  64: { mean: -7.1677, error: 0.0013 },
};
/** Within this share of its own density, a liquid's energy rises by under 0.005 K. */
const NEAR = 0.02;

/** Whether the atoms are those of the unpolarised liquid in nature, at whatever density. */
export function isRealHelium(system: System): boolean {
  const { polarized, potential, dimensions, mass, spinUp, isotope } = system;
  const isPlain =
    !polarized &&
    (potential === "lennard-jones" || isLikeHelium(system)) &&
    dimensions === 3 &&
    (mass ?? spinUp) === undefined;
  return isPlain && isFermionic(system) === (isotope === "he3");
}

/** By their names in a legend. */
export function knownEnergies(system: System): [name: string, energy: Quoted][] {
  if (!isRealHelium(system) || startsAsCrystal(system)) return [];
  const { density, measured } = ISOTOPES[system.isotope];
  const isUsual = system.density === density && system.potential === "hfdhe2" && !system.box && !system.twist;
  const { wavefunction, atoms } = system;
  const papers = PAPER_ENERGIES.find((entry) => entry.wavefunction === wavefunction && entry.atoms === atoms);
  const all: [string, Quoted | undefined | false][] = [
    [paperEnergy(system) ? "the paper" : "the paper, with its parameters", isUsual && papers],
    ["exact", isUsual && system.isotope === "he4" && EXACT_ENERGIES[atoms]],
    ["experiment", Math.abs(system.density / measured.density - 1) < NEAR && { mean: measured.energy }],
  ];
  return all.flatMap(([name, energy]): [string, Quoted][] => (energy ? [[name, energy]] : []));
}
