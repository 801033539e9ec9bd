import { Piece } from "../protocol";
import { Walker } from "./walker";

// Single operations of a walker, for tests and microbenchmarks.

/** Makes a move whatever its odds, and returns ln |ratio| of the factors that it touches. */
export function forceMove(walker: Walker, layer: i32, i: i32, x: i32, y: i32, z: i32): f32 {
  const targets = walker.box.targets;
  const thresholds = walker.box.random.thresholds;
  targets.set(i, i32x4(x, y, z, 0));
  thresholds.setLane<f32>(i, 0);
  walker.layerAt(layer).prepare(targets, i);
  let logRatio: f32;
  if (layer > 0) {
    const shadows = walker.shadows[layer - 1];
    const tether = shadows.tether.chargeShadows(targets, thresholds);
    logRatio = shadows.logRatio(tether, i, targets);
    shadows.accept(tether, i, targets);
  } else {
    const leftSide = walker.left;
    const rightSide = walker.right;
    const left = leftSide ? leftSide.link().chargeAtoms(targets, thresholds) : null;
    const right = rightSide ? rightSide.link().chargeAtoms(targets, thresholds) : null;
    logRatio = walker.atoms.logRatio(left, right, i, targets);
    walker.atoms.accept(left, right, i, targets);
  }
  return logRatio - thresholds.lane<f32>(i);
}

/** Runs one piece once for each atom, or once for the local energy, and returns a sum of its results. */
export function exercise(walker: Walker, piece: Piece): f32 {
  const layer = walker.atoms.layer;
  const determinant = layer.determinant;
  if (piece == Piece.LocalEnergy) {
    walker.measurement.take(walker.left, walker.right, 0, 1);
    return 0;
  }
  // A move to the same place costs what any does, and leaves the walker as it is.
  const targets = layer.points;
  if (piece == Piece.PairSum) layer.jastrow.begin(0, targets);
  else if (determinant) determinant.prepareAll(targets);
  let sum: f32 = 0;
  for (let i = 0; i < walker.box.count; i++) {
    if (piece == Piece.PairSum) {
      sum += layer.jastrow.logRatio(i, targets);
    } else if (determinant) {
      sum += determinant.logRatio(i);
      if (piece == Piece.DeterminantUpdate) determinant.accept(i);
    }
  }
  return sum;
}
