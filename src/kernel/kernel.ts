import type { Config } from "../config/schema.js";
import { tailOf } from "../physics/cutoff.js";
import { atomsPerSpin, boxLength, hasShadows, hasSignProblem, ISOTOPES, WAVE_FUNCTIONS } from "../physics/helium.js";
import { encounterField } from "../physics/pair-fields.js";
import { POTENTIALS } from "../physics/potentials.js";
import { pseudopotentials, type Radial } from "../physics/pseudopotentials.js";
import { occupiedWaves } from "../physics/shells.js";
import { blockLayout, type BlockLayout, type WaveSums } from "./block-layout.js";
import type { Exports, Operations } from "./exports.js";
import { instantiate } from "./instantiate.js";
import { layerCount, type Plan } from "./plan.js";
import { GRID, Parameter, Table } from "./protocol.js";
import { fillSpline, fillSteps } from "./tables.js";

/** Sweeps from one measurement to the next, which keep each under a twentieth of a run's time. */
const SWEEPS_PER_HISTOGRAM = 10;
const SWEEPS_PER_STRUCTURE_FACTOR = 200;
const SWEEPS_PER_BRAGG_PEAK = 5;

/** All that a walker's future depends on. The kernel recomputes the rest. */
export interface Snapshot {
  /** x, y and z of every particle, in units of L/65536 and unwrapped: the atoms, then each set of shadows. */
  places: Int32Array;
  /** The 16 words of the random number generators. */
  random: Uint32Array;
}

/** One instance of the WebAssembly module, set up for one system and one plan. */
export class Kernel {
  readonly operations: Operations;
  readonly layout: BlockLayout;
  readonly layers: number;
  /** The sums that sampling adds to. The caller clears them. */
  readonly block: Float64Array;
  private readonly wasm: Exports = instantiate();
  private readonly unit: number;

  /** `sweepsPerSample` is a typical figure, which spaces the measurements of structure. */
  constructor(
    readonly config: Config,
    readonly plan: Plan,
    sweepsPerSample: number = 1,
  ) {
    this.operations = this.wasm;
    this.layout = blockLayout(config, plan);
    this.layers = layerCount(config, plan);
    this.unit = boxLength(config) / GRID;
    this.createFactors();
    this.createObservables((sweeps) => Math.ceil(sweeps / sweepsPerSample));
    this.block = new Float64Array(this.wasm.memory.buffer, this.wasm.blockAddress(), this.layout.columns);
  }

  private createFactors(): void {
    const { config, plan, wasm } = this;
    const length = boxLength(config);
    const potential = POTENTIALS[config.potential];
    const perSpin = atomsPerSpin(config);
    const antisymmetric = WAVE_FUNCTIONS[config.wavefunction].determinant === "atoms";
    const diffusion = ISOTOPES[config.isotope].hbarSquaredOverMass / 2;
    wasm.create(
      config.atoms,
      perSpin,
      length,
      diffusion,
      tailOf(config),
      antisymmetric || plan.tracksDeterminant,
      plan.options,
      this.layout.columns,
    );

    for (const wave of occupiedWaves(perSpin)) wasm.addOrbitals(...wave);
    if (antisymmetric) wasm.antisymmetrizeAtoms();
    if (plan.adaptive) wasm.addPredictor();

    const u = pseudopotentials(config);
    fillSteps(wasm.memory.buffer, wasm.tableAddress(Table.AtomJastrow), this.unit, u.atoms);
    this.setSpline(Table.Potential, (r) => potential.value(r));
    this.setSpline(Table.AtomForce, (r) => -u.atomsSlope(r) / (2 * r));
    if (plan.controlled) {
      wasm.addControls();
      this.setSpline(Table.Encounter, encounterField(config));
    }
    if (!hasShadows(config)) return;
    for (const tether of plan.tethers) wasm.addSide(tether, config.C ?? 0, hasSignProblem(config), plan.copies);
    fillSteps(wasm.memory.buffer, wasm.tableAddress(Table.ShadowJastrow), this.unit, u.shadows);
  }

  private createObservables(stride: (sweeps: number) => number): void {
    const { wasm } = this;
    const { pairs, structure, bragg, derivatives } = this.layout;
    if (pairs) wasm.addPairDistribution(pairs.column, pairs.bins, stride(SWEEPS_PER_HISTOGRAM));
    if (structure) this.addWaveSums(structure, stride(SWEEPS_PER_STRUCTURE_FACTOR));
    if (bragg) this.addWaveSums(bragg, stride(SWEEPS_PER_BRAGG_PEAK));
    if (!derivatives) return;
    wasm.addDerivatives(derivatives.column, this.config.C ?? 0);
    for (const [name, derivative] of Object.entries(pseudopotentials(this.config).logDerivatives)) {
      this.setSpline(Table.FirstDerivative + Parameter[name as keyof typeof Parameter], derivative);
    }
  }

  private addWaveSums({ column, shells }: WaveSums, stride: number): void {
    const waves = shells.flatMap((shell, index) => shell.map((wave) => ({ wave, index })));
    this.wasm.addStructureFactor(column, waves.length, stride);
    waves.forEach(({ wave, index }, number) => {
      this.wasm.setWave(number, ...wave, index);
    });
  }

  /** Fills a `Table`, or one of those that follow `Table.FirstDerivative`. */
  setSpline(table: number, f: Radial): void {
    fillSpline(this.wasm.memory.buffer, this.wasm.tableAddress(table), this.unit, f);
  }

  private placesOf(layer: number): Int32Array {
    return new Int32Array(this.wasm.memory.buffer, this.wasm.placesAddress(layer), 4 * this.config.atoms);
  }

  private randomState(): Uint32Array {
    return new Uint32Array(this.wasm.memory.buffer, this.wasm.randomAddress(), 16);
  }

  setRandom(random: Uint32Array): void {
    this.randomState().set(random);
  }

  /** Takes up a snapshot. Call `recompute` before anything else. */
  restore({ places, random }: Snapshot): void {
    const { atoms } = this.config;
    for (let layer = 0; layer < this.layers; layer++) {
      const padded = this.placesOf(layer);
      for (let index = 0; index < 3 * atoms; index++)
        padded[index + Math.floor(index / 3)] = places[3 * atoms * layer + index];
    }
    this.setRandom(random);
  }

  snapshot(): Snapshot {
    const { atoms } = this.config;
    const places = new Int32Array(3 * atoms * this.layers);
    for (let layer = 0; layer < this.layers; layer++) {
      const padded = this.placesOf(layer);
      for (let index = 0; index < 3 * atoms; index++)
        places[3 * atoms * layer + index] = padded[index + Math.floor(index / 3)];
    }
    return { places, random: this.randomState().slice() };
  }
}
