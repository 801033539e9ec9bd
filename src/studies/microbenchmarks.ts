// Defines the microbenchmarks, each of which times one piece of the kernel alone.
import type { Settings } from "../config/schema.js";
import type { Exports } from "../kernel/exports.js";
import { Kernel } from "../kernel/kernel.js";
import { Records } from "../kernel/records.js";
import { startingSnapshot } from "../kernel/start.js";
import { variational } from "../physics/helium.js";
import { createRun } from "../run/state.js";
import { tune } from "../tuning/pilot.js";
import { applyTuning } from "../tuning/tuning.js";

/** A case is a benchmark that is ready to be timed. */
export interface BenchmarkCase {
  run(): void;
  /** One `run` makes this many calls of the operation that is measured. */
  calls: number;
}

interface Benchmark {
  name: string;
  /** The label tells the user what one call does. */
  label: string;
  settings: Settings;
  create(kernel: Kernel): BenchmarkCase;
}

/** One `run` makes this many sweeps, which is few enough that each call into the kernel stays short. */
const SWEEPS = 10;
const NAIVE: Settings = { technique: "naive" };
const AUTO: Settings = { technique: "auto" };
const JSD: Settings = { ...NAIVE, wavefunction: "jsd" };
const OPTIMIZED: Settings = { wavefunction: "jastrow", correlations: "optimized" };
/** The diffusion benchmarks use this time step, in K⁻¹. */
const TIME_STEP = 0.001;

/** Times how one factor of the given kind evaluates a move of each atom, and also how it updates if it `accepts`. */
function factorMoves(kind: string, accepts: boolean = false): Benchmark["create"] {
  return (kernel) => {
    const { operations, model, config } = kernel;
    const [factor] = model.atoms.factors.filter((candidate) => candidate.kind === kind);
    const modelAddress = kernel.addressOf(model);
    const factorAddress = kernel.addressOf(factor);
    return { run: () => void operations.proposeInPlace(modelAddress, factorAddress, accepts), calls: config.atoms };
  };
}

/** Times one measurement, with no moves. */
function localEnergy({ operations }: Kernel): BenchmarkCase {
  return { run: () => operations.measure(0, 1), calls: 1 };
}

/** Times sweeps of all particles, each followed by a measurement. */
function measuredSweeps({ operations }: Kernel): BenchmarkCase {
  return { run: () => operations.sample(SWEEPS, 1, 1), calls: SWEEPS };
}

/** Times the sweeps of a group, which move the shadows of both sides while the atoms stay fixed. */
function shadowSweeps({ operations }: Kernel): BenchmarkCase {
  const groupSize = 10 * SWEEPS;
  return { run: () => operations.measure(groupSize, 1), calls: 2 * groupSize };
}

/** Times the diffusion steps of one configuration, without branching. */
function diffusionSteps(kernel: Kernel): BenchmarkCase {
  new Records(kernel).load(0, kernel.snapshot().positions);
  return { run: () => kernel.operations.diffuse(0, SWEEPS, TIME_STEP, 0, 0), calls: SWEEPS };
}

/** Times a sweep of a path, for each of its time slices. */
function pathSweeps({ operations, layers }: Kernel): BenchmarkCase {
  return { run: () => operations.sweep(1), calls: layers.length };
}

export const BENCHMARKS = [
  { name: "pair-sum", label: "One particle's pair sum", settings: JSD, create: factorMoves("PairJastrow") },
  {
    name: "determinant-ratio",
    label: "Orbitals and determinant ratio",
    settings: JSD,
    create: factorMoves("SlaterDeterminant"),
  },
  {
    name: "determinant-update",
    label: "Ratio and rank-one update",
    settings: JSD,
    create: factorMoves("SlaterDeterminant", true),
  },
  { name: "local-energy", label: "FSWF local energy", settings: NAIVE, create: localEnergy },
  { name: "sweep-jsd", label: "J-SD sweep, measured", settings: JSD, create: measuredSweeps },
  {
    name: "sweep-swf",
    label: "SWF sweep, measured",
    settings: { ...NAIVE, wavefunction: "swf" },
    create: measuredSweeps,
  },
  { name: "sweep-fswf", label: "FSWF sweep, measured", settings: NAIVE, create: measuredSweeps },
  { name: "shadow-sweep", label: "One set of shadows at fixed R", settings: NAIVE, create: shadowSweeps },
  { name: "shadow-redraw", label: "One set redrawn, as by auto", settings: AUTO, create: shadowSweeps },
  {
    name: "sweep-twisted",
    label: "J-SD sweep at a twist, measured",
    settings: { ...JSD, twist: [0.25, 0.11, 0.37] },
    create: measuredSweeps,
  },
  { name: "sweep-triplets", label: "Sweep with triplets, measured", settings: OPTIMIZED, create: measuredSweeps },
  {
    name: "diffusion-step",
    label: "Diffusion step with triplets",
    settings: { ...OPTIMIZED, method: "dmc" },
    create: diffusionSteps,
  },
  {
    name: "backflow-step",
    label: "Diffusion step with backflow",
    settings: { method: "dmc", backflow: true },
    create: diffusionSteps,
  },
  {
    name: "bridges",
    label: "One slice of a path, by bridges",
    settings: { ...OPTIMIZED, method: "pigs" },
    create: pathSweeps,
  },
] as const satisfies readonly Benchmark[];

export type BenchmarkName = (typeof BENCHMARKS)[number]["name"];

/** The benchmarks are usually timed at these numbers of atoms, which are closed shells. */
export const BENCHMARK_SIZES: readonly number[] = [14, 38, 66];

function benchmarkNamed(name: BenchmarkName): Benchmark {
  return BENCHMARKS[BENCHMARKS.findIndex((benchmark) => benchmark.name === name)];
}

/**
 * Creates a tuned and equilibrated kernel with a benchmark's settings. `operations` replaces the usual WebAssembly
 * instance. A number of atoms that is an open shell throws an `InputError`.
 */
export function benchmarkKernel(name: BenchmarkName, atoms: number, operations?: Exports): Kernel {
  const { config, plan: fullPlan } = createRun({ ...benchmarkNamed(name).settings, atoms, seed: 1 }, 1);
  // The pilot runs that forecast the sign or tune the branching are long, and no benchmark needs them.
  const plan = { ...fullPlan, adaptive: false };
  const kernel = new Kernel(config, plan, {}, operations);
  applyTuning(kernel, tune(config.method === "dmc" ? variational(config) : config, plan));
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  for (let round = 0; round < 5; round++) kernel.operations.sweep(SWEEPS);
  return kernel;
}

/** Prepares a benchmark for timing at a number of atoms. */
export function benchmarkCase(name: BenchmarkName, atoms: number, operations?: Exports): BenchmarkCase {
  return benchmarkNamed(name).create(benchmarkKernel(name, atoms, operations));
}
