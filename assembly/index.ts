// The exports. One instance of the module is one walker; src/kernel/exports.ts has their types.
import { Controls } from "./measure/controls";
import { PairDistribution } from "./measure/pair-distribution";
import { ParameterDerivatives } from "./measure/parameter-derivatives";
import { Predictor } from "./measure/predictor";
import { StructureFactor } from "./measure/structure-factor";
import { Piece, Table, TetherKind } from "./protocol";
import { Box } from "./state/box";
import * as probe from "./state/probe";
import { Walker } from "./state/walker";

let walker: Walker = changetype<Walker>(0);
let predictor: Predictor = changetype<Predictor>(0);
let derivatives: ParameterDerivatives = changetype<ParameterDerivatives>(0);

// Set-up

export function create(
  count: i32,
  perSpin: i32,
  length: f64,
  diffusion: f64,
  tail: f64,
  hasDeterminant: bool,
  options: i32,
  columns: i32,
): void {
  walker = new Walker(new Box(count, perSpin, length, columns), hasDeterminant, diffusion, tail);
  walker.box.options = options;
}

/** Occupies a wave vector and its opposite, in rising order of their length. */
export function addOrbitals(x: i32, y: i32, z: i32): void {
  walker.box.orbitals.addWave(x, y, z);
}

/** Makes the atoms' determinant a factor of the wave function. */
export function antisymmetrizeAtoms(): void {
  walker.atoms.guide.power = 2;
  walker.measurement.energy.determinant = walker.atoms.layer.determinant;
}

export function addSide(kind: TetherKind, C: f64, hasDeterminant: bool, copies: i32): void {
  walker.addSide(kind, C, hasDeterminant, copies);
}

export function addPredictor(): void {
  predictor = new Predictor(walker.box);
}

export function addControls(): void {
  walker.measurement.controls = new Controls(walker.box);
}

export function addPairDistribution(column: i32, bins: i32, stride: i32): void {
  walker.measurement.addPairDistribution(new PairDistribution(walker.box, walker.box.block.from(column), bins, stride));
}

export function addStructureFactor(column: i32, waves: i32, stride: i32): void {
  walker.measurement.structureFactors.push(new StructureFactor(walker.box.block.from(column), waves, stride));
}

/** Sets a wave vector of the structure factor that was added last. */
export function setWave(wave: i32, x: i32, y: i32, z: i32, shell: i32): void {
  const structure = walker.measurement.structureFactors.at(-1);
  structure.waves.set(wave, x, y, z, 0);
  structure.shells[wave] = shell;
}

export function addDerivatives(column: i32, C: f64): void {
  derivatives = new ParameterDerivatives(walker.box.block.from(column), C);
  walker.measurement.addDerivatives(derivatives);
}

// Tuning

/** In Å. */
export function setSteps(atoms: f64, shadows: f64): void {
  walker.atoms.step = <f32>(atoms / walker.box.unit);
  for (let k = 0; k < walker.shadows.length; k++) walker.shadows[k].step = <f32>(shadows / walker.box.unit);
}

export function setGuide(power: f32, sharpness: f32, logFloor: f64): void {
  const guide = walker.atoms.guide;
  guide.power = power;
  guide.sharpness = sharpness;
  guide.logFloor = logFloor;
}

// Memory that the host reads and writes

export function tableAddress(table: Table): usize {
  if (table == Table.AtomJastrow) return walker.atomTable;
  if (table == Table.ShadowJastrow) return walker.shadowTable;
  if (table == Table.Potential) return changetype<usize>(walker.measurement.energy.potential);
  if (table == Table.AtomForce) return changetype<usize>(walker.measurement.energy.force);
  if (table == Table.Encounter) return changetype<usize>(changetype<Controls>(walker.measurement.controls).encounter);
  if (table == Table.Backflow) return changetype<usize>(predictor.backflow);
  return changetype<usize>(derivatives.splines[table - Table.FirstDerivative]);
}

export function placesAddress(layer: i32): usize {
  return changetype<usize>(walker.layerAt(layer).points.places);
}

export function randomAddress(): usize {
  return changetype<usize>(walker.box.random.state);
}

export function blockAddress(): usize {
  return changetype<usize>(walker.box.block);
}

// Sampling

export function recompute(): void {
  walker.recompute();
}

export function setSampleIndex(index: f64): void {
  walker.measurement.index = <i64>index;
}

export function sweep(count: i32): void {
  for (let k = 0; k < count; k++) walker.sweep();
}

export function sample(count: i32, spacing: i32, groupSize: i32): void {
  for (let k = 0; k < count; k++) walker.sample(spacing, groupSize);
}

/** Takes a sample at the present R, with an extra weight. */
export function measure(groupSize: i32, weight: f64): void {
  walker.measurement.take(walker.left, walker.right, groupSize, weight);
}

export function skip(): void {
  walker.measurement.skip();
}

export function uniform(): f64 {
  return walker.box.random.uniform();
}

// Readings

export function logDensity(): f64 {
  return walker.logDensity();
}

export function logDeterminant(layer: i32): f64 {
  return walker.layerAt(layer).logDeterminant();
}

/** ln |Ξ J_s SD| of one set of shadows. */
export function logShadows(layer: i32): f64 {
  return walker.shadows[layer - 1].logValue();
}

export function predictSign(blur: f64): f64 {
  return predictor.predict(walker.atoms.layer.points, blur);
}

/** The sum of the weights in the last group, on the left side (0) or the right (1). */
export function groupWeight(side: i32): f64 {
  return (side == 0 ? walker.measurement.left : walker.measurement.right).weight;
}

export function forceMove(layer: i32, i: i32, x: i32, y: i32, z: i32): f32 {
  return probe.forceMove(walker, layer, i, x, y, z);
}

export function exercise(piece: Piece): f32 {
  return probe.exercise(walker, piece);
}
