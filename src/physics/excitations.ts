// The measured excitations of liquid helium-4.
import { ISOTOPES, type System } from "./helium.js";
import { isRealHelium } from "./known-energies.js";

/** At zero pressure, in Å⁻¹ and K: Godfrin et al., Phys. Rev. B 103, 104516. */
const MAXON_AND_ROTON = [
  { k: 1.114, energy: 13.83 },
  { k: 1.92, energy: 8.6 },
];

/** Nothing, unless the system is that liquid. */
export function measuredExcitations(system: System): typeof MAXON_AND_ROTON {
  const { isotope, density } = system;
  const isNear = Math.abs(density / ISOTOPES.he4.measured.density - 1) < 0.02;
  return isotope === "he4" && isNear && isRealHelium(system) ? MAXON_AND_ROTON : [];
}
