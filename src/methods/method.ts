// What a Monte Carlo method is. Code outside this folder reaches a method only through these interfaces.
import type { EnergyAnalysis } from "../estimators/energy.js";
import type { Estimator } from "../estimators/estimator.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Estimate } from "../statistics/ratio.js";
import type { Series } from "../statistics/series.js";
import type { System } from "../system/system.js";
import type { ParameterValues } from "../wavefunctions/factors/list.js";
import type { WaveFunctionForm, WaveFunctionName } from "../wavefunctions/forms.js";
import type { SitePolicy } from "../wavefunctions/presets.js";
import type { TrialState } from "../wavefunctions/wave-function.js";
import type { Biases } from "./biases.js";
import type { ChainModel, Model, ModelBuilder, ModelOptions } from "./model.js";
import type { Plan } from "./plan.js";
import type { MoveKind, TunedSettings, Tuning, WalkerState } from "./state.js";

/** The settings that every method is given. A method extends them with its own. */
export interface SamplingSettings extends TunedSettings {
  /** A comma list of the techniques with which the wave function is sampled. */
  technique: string;
  /** A comma list of what is measured beside the energy. */
  observables?: string;
  seed: number;
  walkers: number;
}

/** A calculation applies a method to a trial wave function of a system. */
export interface Calculation<Settings extends SamplingSettings = SamplingSettings> extends TrialState {
  method: Method;
  settings: Settings;
}

/** A kernel that has been built to sample one calculation by one plan. */
export interface Sampler<Settings extends SamplingSettings = SamplingSettings> extends Kernel<Model> {
  readonly calculation: Calculation<Settings>;
  readonly plan: Plan;
  readonly estimators: readonly Estimator[];
}

/** A method has five parts, and its folder has a file of the same name for each. */
export interface Method {
  setup: MethodSetup;
  sampling: MethodSampling;
  analysis: MethodAnalysis;
  checks: MethodChecks;
  presentation: MethodPresentation;
}

/** What the user's settings say about the wave function that they want, if they have not named one. */
export interface WaveFunctionHints {
  isHelium4: boolean;
  /** A parameter was given that only shadows have. */
  asksForShadows: boolean;
  /** A setting was given that only a determinant has. */
  asksForSpins: boolean;
  hasVacancies: boolean;
  observables?: string;
  isCrystal(): boolean;
}

/** A calculation whose parameters have not yet got their defaults. `given` holds those that the user has set. */
export interface Draft<Settings> {
  system: System;
  form: WaveFunctionForm;
  given: ParameterValues;
  settings: Partial<Settings>;
}

/** The method's defaults, and its refusal of settings that it cannot run. */
export interface MethodSetup<Settings extends SamplingSettings = SamplingSettings> {
  /** The settings that this method reads and some other does not. */
  ownSettings: readonly string[];
  /** Those of its settings that define the calculation, and that its pilot chooses if they are not given. */
  chosenByPilot?: readonly string[];
  defaultWaveFunction(hints: WaveFunctionHints): WaveFunctionName;
  /** The preset that the parameters come from, unless the user gives one of the paper's. */
  defaultCorrelations: "simple" | "optimized";
  sitePolicy(settings: Partial<Settings>): SitePolicy;
  /** Returns the defaults of its own settings that follow from the system. */
  derivedSettings?(system: System, settings: Partial<Settings>): Partial<Settings>;
  /** Throws an `InputError` if the method cannot run this calculation. */
  check(draft: Draft<Settings>): void;
  /** Decides how the wave function is sampled. It throws an `InputError` for techniques that do not fit. */
  plan(calculation: Calculation<Settings>): Plan;
  /** The message with which `optimize` refuses this method, if it does. */
  whyNotOptimized?: string;
  /** The message with which `compare` refuses this method, if it does. */
  whyNotCompared?: string;
}

/** Carries one independent Markov chain on. Between two rounds, all of its state is plain data. */
export interface Walker {
  /** Makes one round of the warm-up or of the production. */
  round(): void;
  /** The walker has made its share of the run's sweeps. */
  readonly finished: boolean;
  /** Brings the walker's state up to date, so that another thread or process can go on from it. */
  save(): void;
}

/** The method's part of the kernel's model, its pilot and its walkers. */
export interface MethodSampling<
  Settings extends SamplingSettings = SamplingSettings,
  Tuned extends Tuning = Tuning,
  State extends WalkerState = WalkerState,
> {
  /** Tells whether the samples' weights can be negative or complex. */
  hasSignProblem(calculation: Calculation<Settings>): boolean;
  /** Returns a rough forecast of the average sign, for a calculation that has a sign problem. */
  expectedSign(calculation: Calculation<Settings>): number;
  /** Any shadows are tied to the atoms that are measured, and not to some other layer. */
  tiesShadowsToMeasuredAtoms: boolean;
  /** The kinds of move whose attempts the blocks count. */
  moveKinds: readonly MoveKind[];
  estimators(calculation: Calculation<Settings>, plan: Plan): Estimator[];
  /** Returns the number of layers of particles that a walker has. A sweep moves every particle of each. */
  layerCount(calculation: Calculation<Settings>, plan: Plan): number;
  /** Returns how many layers' worth of moves one sweep of the bra or of the ket makes. */
  layersPerSide(calculation: Calculation<Settings>): number;
  /** The first layers of a snapshot that stand for all in a test of how far particles move, if not every layer counts. */
  representativeLayers?: { count: number; name: string };
  /** Describes the method's Markov chain to the kernel. */
  describe(calculation: Calculation<Settings>, plan: Plan, builder: ModelBuilder): ChainModel;

  /** Runs the pilot chains. It counts work and reads no clock, so its findings depend on the calculation alone. */
  tune(calculation: Calculation<Settings>, plan: Plan): Tuned;
  /** Returns what a kernel must know of a tuning before it is built. */
  modelOptions(tuning: Tuned, layerCount: number): ModelOptions;
  applyTuning(sampler: Sampler<Settings>, tuning: Tuned): void;
  /** Takes up a walker's state on a tuned kernel. `sweeps` is the walker's share of the run's total. */
  createWalker(sampler: Sampler<Settings>, tuning: Tuned, state: State, sweeps: number): Walker;
  /** Tells whether a walker finishes its last round even where that passes its share of the sweeps. */
  overshootsSweeps(plan: Plan): boolean;
  /** A walker keeps a thread for at most this long before another gets its turn. */
  maxTurnSeconds: number;
  /** Forecasts the CPU time to a first result, to within a factor of about three. */
  secondsToFirstResult(calculation: Calculation<Settings>, plan: Plan, tuning?: Tuned): number;
}

/** What is known of a run, for its analysis and its checks. */
export interface Evidence<
  Settings extends SamplingSettings = SamplingSettings,
  Tuned extends Tuning = Tuning,
  State extends WalkerState = WalkerState,
> extends Calculation<Settings> {
  plan: Plan;
  tuning?: Tuned;
  walkers: State[];
  /** The production blocks of each walker that has any. */
  series: Series[];
  energy: EnergyAnalysis;
  sign: Estimate;
  cpuSeconds: number;
}

/** What a method adds to a result, beside the fields of its estimators. */
export interface Conclusion {
  /** The energy has not been shown to be the ground state's, though this method can give that. */
  upperBound?: boolean;
  diagnostics?: object;
  /** What a user should know of the result, even if it is reliable. */
  warnings: string[];
}

/** How the method's blocks become numbers. */
export interface MethodAnalysis<
  Settings extends SamplingSettings = SamplingSettings,
  Tuned extends Tuning = Tuning,
  State extends WalkerState = WalkerState,
> {
  energy(series: readonly Series[]): EnergyAnalysis;
  /** The energy is the ratio of the columns "Energy" and "Weight", so an export may show those sums beside it. */
  energyIsRatioOfSums: boolean;
  averageSign(series: readonly Series[]): Estimate;
  /** Returns the variance of the total local energy over the number of atoms, in K². */
  variance(series: readonly Series[], atoms: number): Estimate | undefined;
  /** Returns the variance of one sample's weight over its squared mean, if the pilot has a model of that, or else 0. */
  expectedWeightVariance(tuning: Tuned): number;
  /** Estimates the systematic errors, which the error bars then take in. A method that has none leaves this out. */
  biases?(evidence: Evidence<Settings, Tuned, State>): Biases | undefined;
  /** `energyError` is the error bar of the result's energy, in K per atom. */
  conclude?(evidence: Evidence<Settings, Tuned, State>, energyError: number, signResolved: boolean): Conclusion;
  /** Returns the part of a tuning that two runs must share for their blocks to measure the same thing. */
  poolingKey?(tuning: Tuned): unknown;
  /** Returns the part of a tuning that sets the scale of the samples' weights. */
  weightScaleKey(tuning: Tuned): unknown;
}

/** Warnings about particles that do not get anywhere. */
export interface Mobility {
  /** The particles are jammed, and no longer run would free them. */
  jammed?: string;
  /** The particles are too slow for a run of this length. */
  slow?: string;
  /** The steps that the user has chosen get nowhere. This is the cause to name if the run has any other fault. */
  crawling?: string;
}

/** The method's own reasons not to trust a run. Each check returns a warning, with its remedy, for each fault that it finds. */
export interface MethodChecks<
  Settings extends SamplingSettings = SamplingSettings,
  Tuned extends Tuning = Tuning,
  State extends WalkerState = WalkerState,
> {
  /** Says why no run of any length could succeed, if the pilot has already seen that. */
  hopeless?(calculation: Calculation<Settings>, tuning: Tuned): string | undefined;
  mobility(evidence: Evidence<Settings, Tuned, State>): Mobility;
  /** Checks that the run is long enough for the method's own correlation time. */
  duration?(evidence: Evidence<Settings, Tuned, State>): string[];
  /** Checks that the sampling works as it should. If it does not, any drift is a symptom and is not reported. */
  health?(evidence: Evidence<Settings, Tuned, State>): string[];
  /** Checks that the chains have reached the distribution that the method aims at. */
  convergence?(evidence: Evidence<Settings, Tuned, State>): string[];
  /** Checks that the phase which the run was started in can be the ground state. `isStuck` says that the particles do not move. */
  phase?(evidence: Evidence<Settings, Tuned, State>, isStuck: boolean): string[];
  /** Checks what the method assumes of the calculation, which no length of the run can mend. */
  assumptions?(evidence: Evidence<Settings, Tuned, State>): string[];
}

/** A paper, and the part of the calculation that it describes. */
export interface Reference {
  subject: string;
  citation: string;
}

export type EnergyKind = "upper bound" | "fixed-node bound" | "exact";

/** What the method says of itself and of its results, in words. */
export interface MethodPresentation<Settings extends SamplingSettings = SamplingSettings, Results = object> {
  /** Names the method in a result's title. */
  title(settings: Settings): string;
  /** Says what the energy is. `upperBound` is the field of the result. */
  energyKind(system: System, upperBound?: boolean): EnergyKind;
  /** Returns words that qualify that kind, such as "but for the bias of its time step". */
  energyCaveat?(settings: Settings): string | undefined;
  /** Returns the one flag that would lower an energy that is not exact, if there is one. */
  flagToLowerEnergy(calculation: Calculation<Settings>): string | undefined;
  /** Returns other ways than fewer atoms to make a hopelessly long run shorter. */
  remediesForLongRun(calculation: Calculation<Settings>): string[];
  /** Says how to lower the method's biases, in words that can follow "For this target error,". */
  remedyForBias?: string;
  /** Returns the rows that the printed result has under its energy. */
  otherEnergies?(result: Results): [label: string, energy: Estimate][];
  citations(form: WaveFunctionForm): Reference[];
}

export function hasSignProblem(calculation: Calculation): boolean {
  return calculation.method.sampling.hasSignProblem(calculation);
}

/** Tells whether there are shadows that are tied to the atoms which are measured. */
export function hasOwnShadows({ waveFunction, method }: Calculation): boolean {
  return waveFunction.hasShadows && method.sampling.tiesShadowsToMeasuredAtoms;
}
