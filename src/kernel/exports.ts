import type { Piece, TetherKind } from "./protocol.js";

/** What walkers, tests and benchmarks call. assembly/index.ts says what each does. */
export interface Operations {
  setSteps(atoms: number, shadows: number): void;
  setGuide(power: number, sharpness: number, logFloor: number): void;

  recompute(): void;
  setSampleIndex(index: number): void;
  sweep(count: number): void;
  sample(count: number, spacing: number, groupSize: number): void;
  measure(groupSize: number, weight: number): void;
  skip(): void;
  uniform(): number;

  logDensity(): number;
  logDeterminant(layer: number): number;
  logShadows(layer: number): number;
  predictSign(blur: number): number;
  groupWeight(side: number): number;
  forceMove(layer: number, particle: number, x: number, y: number, z: number): number;
  exercise(piece: Piece): number;
}

/** With these, all the exports of the WebAssembly module. */
export interface Exports extends Operations {
  memory: { buffer: ArrayBuffer };
  create(
    count: number,
    perSpin: number,
    length: number,
    diffusion: number,
    tail: number,
    hasDeterminant: boolean,
    options: number,
    columns: number,
  ): void;
  addOrbitals(x: number, y: number, z: number): void;
  antisymmetrizeAtoms(): void;
  addSide(kind: TetherKind, C: number, hasDeterminant: boolean, copies: number): void;
  addPredictor(): void;
  addControls(): void;
  addPairDistribution(column: number, bins: number, stride: number): void;
  addStructureFactor(column: number, waves: number, stride: number): void;
  setWave(wave: number, x: number, y: number, z: number, shell: number): void;
  addDerivatives(column: number, C: number): void;

  tableAddress(table: number): number;
  placesAddress(layer: number): number;
  randomAddress(): number;
  blockAddress(): number;
}
