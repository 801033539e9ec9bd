// The fields of a result, as the library returns it and --json prints it.
import type { Config } from "../../config/schema.js";
import type { Observables } from "../../model/estimators/list.js";
import type { Well } from "../../physics/potential-well.js";
import type { Estimate } from "../../statistics/ratio.js";
import type { BlockingLevel } from "../../statistics/reblocking.js";
import type { Biases } from "../biases.js";
import type { Meaning } from "./meaning.js";
import type { Reference } from "./references.js";
import type { Relaxation } from "./relaxation.js";

export const RESULT_FORMAT_VERSION = 1;

/** What the energy's error bar rests on. */
export interface Diagnostics {
  /** Integrated, in sweeps: samples this far apart, times two, are independent. */
  autocorrelationSweeps: number;
  /** The standard error of `energy.error`. */
  errorOfError: number;
  /** The error against block length, in samples, and the length that was taken. */
  blocking: BlockingLevel[];
  blockLength: number;
  /** Each walker's own energy. */
  walkers: Estimate[];
  /** In a twist average, each one's twist. */
  twists?: number[][];
  /** Split R̂ of the energy: near 1 when the walkers have mixed. Missing if they are too short for it. */
  rHat?: number;
  /** A second form of the kinetic energy, Jackson and Feenberg's for the factors without nodes, less the first: 0 in equilibrium. */
  kineticDifference?: Estimate;
  /** The energy after ever more sweeps. */
  convergence: (Estimate & { sweeps: number })[];
  /** Under diffusion: how the energy fell from the guide's. */
  relaxation?: Relaxation;
  /** The sign is at least five errors from zero. Until it is, the energies mean nothing. */
  signResolved: boolean;
  /** If it is not: about how much CPU time would resolve it. */
  cpuSecondsNeeded?: number;
}

/** Shares of the attempted moves. */
export interface MoveShares {
  atoms?: number;
  shadows?: number;
  exchanges?: number;
  /** Of a path's slices; `atoms` is then those in its middle. */
  bridges?: number;
}

/** Energies are in K per atom. The estimators add their own fields, such as `gr` and `timeSteps`. */
export interface Result extends Observables {
  formatVersion: number;
  /** The release of the program that made this result. */
  version: string;
  /** Every setting, resolved: valid input for another run. */
  config: Config;
  energy: Estimate;
  /** What the energy is: a bound or exact, and of which particles. */
  meaning: Meaning;
  kinetic: Estimate;
  potential: Estimate;
  /** Under the exact methods: the biases that the errors of `energy`, `potential` and the first point of `sk` hold. */
  biases?: Biases;
  /** The potential's tail correction, which `potential` and `energy` include. A crystal's is its own, and not a uniform fluid's. */
  tail: number;
  /** Of a potential from a table, if it has one: its depth in K, and its position in Å. */
  well?: Well;
  /** The box's, in Å. */
  sides: number[];
  /** Of the total local energy, over the number of atoms, in K². Missing if all blocks are from a folder of format 1. */
  variance?: Estimate;
  /** The mean weight over the mean absolute weight of single samples. */
  sign: Estimate;
  /** False, with the reason among `warnings`, when the chains are not in equilibrium or an error bar cannot be trusted. */
  reliable: boolean;
  /** Of a run that was started as a crystal: whether it has lost its order. It is then not reliable. */
  melted?: boolean;
  /** Under pigs: the energy has not been shown to have stopped falling with the projection time. */
  upperBound?: boolean;
  warnings: string[];
  sweeps: number;
  /** Attempted production moves. */
  moves: number;
  /** Production time, summed over threads. */
  cpuSeconds: number;
  /** The same for tuning and warm-up. */
  warmupSeconds: number;
  /** 1 / (energy.error² × cpuSeconds), and its standard error. */
  efficiency: number;
  efficiencyError: number;
  accepted: MoveShares;
  /** Refused for leaving a constrained domain. */
  outsideDomain?: MoveShares;
  /** The papers behind its wave function, method and potential. */
  references: Reference[];
  diagnostics: Diagnostics;
}
