import { hasShadows, ISOTOPES, type System } from "./helium.js";
import { PAPER_ENERGIES } from "./paper.js";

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
