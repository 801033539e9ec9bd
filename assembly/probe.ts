// Exports single operations of a factor or a layer, for tests and microbenchmarks.
import { Layer } from "./chain/layer";
import { Derivatives } from "./factors/derivatives";
import { Factor, Proposals } from "./factors/factor";
import { PairJastrow } from "./factors/pair-jastrow";
import { SlaterDeterminant } from "./factors/slater-determinant";
import { Description } from "./host/description";
import { Inverse } from "./math/inverse";
import { Doubles } from "./math/memory";
import { Simd } from "./math/simd";
import { MarkovChain } from "./methods/markov-chain";

/**
 * Sets particle i's target, in grid steps, for a sweep that the caller makes by hand. The caller sets all targets,
 * calls `beginSweep`, and then calls `propose` for each particle in turn.
 */
export function setTarget(model: Description, i: i32, x: i32, y: i32, z: i32): void {
  const proposals = changetype<MarkovChain>(model.built).proposals;
  proposals.to.set(i, i32x4(x, y, z, 0));
  proposals.thresholds.setLane<f32>(i, 0);
}

/** Prepares a layer's factors for the targets that have been set. */
export function beginSweep(model: Description, layer: Description): void {
  const proposals = changetype<MarkovChain>(model.built).proposals;
  proposals.from = changetype<Layer>(layer.built).particles;
  changetype<Layer>(layer.built).beginSweep(proposals);
}

/** Returns ln |ratio| of the sampled density for moving particle i to its target, and moves it if `accepts`. */
export function propose(model: Description, layer: Description, i: i32, accepts: bool): f32 {
  const proposals = changetype<MarkovChain>(model.built).proposals;
  const logRatio = changetype<Layer>(layer.built).logRatio(i, proposals);
  if (accepts) changetype<Layer>(layer.built).accept(i, proposals);
  return logRatio - proposals.thresholds.lane<f32>(i);
}

/** Exchanges the positions of two particles of the same spin. */
export function exchange(layer: Description, i: i32, j: i32): void {
  changetype<Layer>(layer.built).exchange(i, j);
}

/**
 * Evaluates a factor f with its derivatives, and returns them in a new array, in this order:
 *
 *     the real and the imaginary part of f over the function that it is sampled with;
 *     Re ∇²f/f in Å⁻², and the 3N coordinates of Re ∇f/f in Å⁻¹, which are 0 unless `byAtoms`;
 *     ∂ ln |f|/∂p for each entry of its parameters.
 *
 * The factor is called with a weight of 2, which is divided out again, so that a test notices a weight that is ignored.
 */
export function differentiate(factorDescription: Description, atomsDescription: Description, byAtoms: bool): Doubles {
  const factor = changetype<Factor>(factorDescription.built);
  const atoms = changetype<Layer>(atomsDescription.built).particles;
  const sum = new Derivatives(atoms.masses);
  const results = Doubles.create(3 + 3 * atoms.count + factor.parameterCount);
  const byParameter = results.from(3 + 3 * atoms.count);
  atoms.pairs().update();
  const weight = byAtoms ? factor.addGradientAndLaplacian(sum, 2) : 2;
  results.set(0, (f32x4.extract_lane(factor.phase(), 0) * weight) / 2);
  results.set(1, (f32x4.extract_lane(factor.phase(), 1) * weight) / 2);
  results.set(2, sum.laplacian / weight);
  for (let k = 0; k < 3 * atoms.count; k++) results.set(3 + k, sum.gradient.lane<f32>(k + k / 3) / weight);
  factor.addParameterDerivatives(byParameter, 2);
  for (let p = 0; p < factor.parameterCount; p++) byParameter.set(p, byParameter.at(p) / 2);
  return results;
}

/**
 * Asks a pair Jastrow or a real Slater determinant for each atom's ratio, without virtual calls, as the fused loops do.
 * A determinant also makes its update if `accepts`. Returns the sum of the logarithms, so that no work is optimised
 * away.
 */
export function proposeInPlace(model: Description, factorDescription: Description, accepts: bool): f32 {
  const chain = changetype<MarkovChain>(model.built);
  const factor = changetype<Factor>(factorDescription.built);
  const proposals = chain.proposals;
  const targets = proposals.to;
  // A move to the same position costs what any other does, and leaves the walker as it is.
  proposals.to = chain.atoms.particles;
  const sum =
    factor instanceof PairJastrow
      ? proposeEach(<PairJastrow>factor, proposals, false)
      : proposeEach(changetype<SlaterDeterminant<Inverse>>(factor), proposals, accepts);
  proposals.to = targets;
  return sum;
}

function proposeEach<Exact extends Factor>(factor: Exact, proposals: Proposals, accepts: bool): f32 {
  let sum: f32 = 0;
  factor.beginSweep(proposals);
  for (let i = 0; i < proposals.to.count; i++) {
    sum += factor.logRatio(i, proposals);
    if (accepts) factor.accept(i, proposals);
  }
  return sum;
}

/**
 * Keeps every vector unit busy with twelve independent additions per round, which measures the processor's peak rate.
 * Returns their sum, so that no work is optimised away.
 */
export function saturate(rounds: i32): i32 {
  let a = i32x4.splat(rounds);
  let b = i32x4.shl(a, 1);
  let c = i32x4.shl(a, 2);
  let d = i32x4.shl(a, 3);
  let e = i32x4.shl(a, 4);
  let f = i32x4.shl(a, 5);
  let g = i32x4.shl(a, 6);
  let h = i32x4.shl(a, 7);
  let i = i32x4.shl(a, 8);
  let j = i32x4.shl(a, 9);
  let k = i32x4.shl(a, 10);
  let l = i32x4.shl(a, 11);
  const step = i32x4.shl(a, 12);
  do {
    a = i32x4.add(a, step);
    b = i32x4.add(b, step);
    c = i32x4.add(c, step);
    d = i32x4.add(d, step);
    e = i32x4.add(e, step);
    f = i32x4.add(f, step);
    g = i32x4.add(g, step);
    h = i32x4.add(h, step);
    i = i32x4.add(i, step);
    j = i32x4.add(j, step);
    k = i32x4.add(k, step);
    l = i32x4.add(l, step);
  } while (--rounds > 0);
  return <i32>Simd.sum(f32x4.add(f32x4.add(Simd.sums(a, b, c, d), Simd.sums(e, f, g, h)), Simd.sums(i, j, k, l)));
}
