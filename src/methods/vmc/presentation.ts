// What variational Monte Carlo says of itself and of its results.
import { hasSplines } from "../../wavefunctions/factors/list.js";
import { hasSignProblem, type Calculation, type MethodPresentation } from "../method.js";

/** Returns the next step towards the ground state: optimised correlations, then a better wave function, then an exact method. */
function flagToLowerEnergy({ waveFunction: { name, backflow, parameters } }: Calculation): string {
  if (!hasSplines(parameters)) return "--correlations optimized";
  if (name === "network") return "--method dmc";
  if (name === "jsd") return backflow ? "--wavefunction network" : "--backflow";
  return name === "aswf" ? "--wavefunction fswf" : name === "fswf" ? "--wavefunction network" : "--method pigs";
}

export const variationalPresentation: MethodPresentation = {
  title: ({ technique }) => technique,
  energyKind: () => "upper bound",
  flagToLowerEnergy,
  remediesForLongRun: (calculation) => (hasSignProblem(calculation) ? ["a stiffer --C", "--wavefunction aswf"] : []),
  citations: () => [],
};
