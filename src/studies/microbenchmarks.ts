// The pieces of the kernel that are timed alone.
import type { Settings } from "../config/schema.js";
import type { Exports } from "../kernel/exports.js";
import { Kernel } from "../kernel/kernel.js";
import { Records } from "../kernel/records.js";
import { startingSnapshot } from "../kernel/start.js";
import { variational } from "../physics/helium.js";
import { createRun } from "../run/state.js";
import { tune } from "../tuning/pilot.js";
import { applyTuning } from "../tuning/tuning.js";

/** Something to time: each `run` makes `calls` calls of what is measured. */
export interface BenchmarkCase {
  run(): void;
  calls: number;
}

interface Benchmark {
  name: string;
  /** What one call is. */
  label: string;
  settings: Settings;
  create(kernel: Kernel): BenchmarkCase;
}

/** Sweeps in one `run`: few enough that the kernel's calls stay short. */
const SWEEPS = 10;
const NAIVE: Settings = { technique: "naive" };
const AUTO: Settings = { technique: "auto" };
const JSD: Settings = { ...NAIVE, wavefunction: "jsd" };
const OPTIMIZED: Settings = { wavefunction: "jastrow", correlations: "optimized" };
/** Of diffusion, in K⁻¹. */
const TIME_STEP = 0.001;

function proposeInPlace(kind: string, accepts: boolean = false): Benchmark["create"] {
  return (kernel) => {
    const { operations, model, config } = kernel;
    const [whole, factor] = [model, ...model.atoms.factors.filter((one) => one.kind === kind)].map((part) =>
      kernel.addressOf(part),
    );
    return { run: () => void operations.proposeInPlace(whole, factor, accepts), calls: config.atoms };
  };
}

const localEnergy: Benchmark["create"] = ({ operations }) => ({ run: () => operations.measure(0, 1), calls: 1 });
const wholeSweeps: Benchmark["create"] = ({ operations }) => ({
  run: () => operations.sample(SWEEPS, 1, 1),
  calls: SWEEPS,
});
const shadowSweeps: Benchmark["create"] = ({ operations }) => ({
  run: () => operations.measure(10 * SWEEPS, 1),
  calls: 20 * SWEEPS,
});
const diffusionSteps: Benchmark["create"] = (kernel) => {
  new Records(kernel).load(0, kernel.snapshot().positions);
  return { run: () => kernel.operations.diffuse(0, SWEEPS, TIME_STEP, 0, 0), calls: SWEEPS };
};
const pathSweeps: Benchmark["create"] = ({ operations, layers }) => ({
  run: () => operations.sweep(1),
  calls: layers.length,
});

export const BENCHMARK_KERNELS = [
  { name: "pair-sum", label: "One particle's pair sum", settings: JSD, create: proposeInPlace("PairJastrow") },
  {
    name: "determinant-ratio",
    label: "Orbitals and determinant ratio",
    settings: JSD,
    create: proposeInPlace("SlaterDeterminant"),
  },
  {
    name: "determinant-update",
    label: "Ratio and rank-one update",
    settings: JSD,
    create: proposeInPlace("SlaterDeterminant", true),
  },
  { name: "local-energy", label: "FSWF local energy", settings: NAIVE, create: localEnergy },
  { name: "sweep-jsd", label: "J-SD sweep, measured", settings: JSD, create: wholeSweeps },
  { name: "sweep-swf", label: "SWF sweep, measured", settings: { ...NAIVE, wavefunction: "swf" }, create: wholeSweeps },
  { name: "sweep-fswf", label: "FSWF sweep, measured", settings: NAIVE, create: wholeSweeps },
  { name: "shadow-sweep", label: "One set of shadows at fixed R", settings: NAIVE, create: shadowSweeps },
  { name: "shadow-redraw", label: "One set redrawn, as by auto", settings: AUTO, create: shadowSweeps },
  {
    name: "sweep-twisted",
    label: "J-SD sweep at a twist, measured",
    settings: { ...JSD, twist: [0.25, 0.11, 0.37] },
    create: wholeSweeps,
  },
  { name: "sweep-triplets", label: "Sweep with triplets, measured", settings: OPTIMIZED, create: wholeSweeps },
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

export type BenchmarkName = (typeof BENCHMARK_KERNELS)[number]["name"];

export const BENCHMARK_SIZES: readonly number[] = [14, 38, 66];

/** A tuned and equilibrated kernel for a benchmark. An open shell throws an `InputError`. */
export function benchmarkKernel(name: BenchmarkName, atoms: number, operations?: Exports): Kernel {
  const { config, plan: whole } = createRun({ ...benchmarkNamed(name).settings, atoms, seed: 1 }, 1);
  // No benchmark forecasts the sign or branches, and those pilots are long.
  const plan = { ...whole, adaptive: false };
  const kernel = new Kernel(config, plan, {}, operations);
  applyTuning(kernel, tune(config.method === "dmc" ? variational(config) : config, plan));
  kernel.restore(startingSnapshot(kernel, 0));
  kernel.operations.recompute();
  for (let round = 0; round < 5; round++) kernel.operations.sweep(SWEEPS);
  return kernel;
}

export function benchmarkCase(name: BenchmarkName, atoms: number, operations?: Exports): BenchmarkCase {
  return benchmarkNamed(name).create(benchmarkKernel(name, atoms, operations));
}

function benchmarkNamed(name: BenchmarkName): Benchmark {
  return BENCHMARK_KERNELS[BENCHMARK_KERNELS.findIndex((benchmark) => benchmark.name === name)];
}
