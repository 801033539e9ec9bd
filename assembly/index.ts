// The exports. One instance of the module is one walker; src/kernel/exports.ts has their types.
import { Cell } from "./cell/cell";
import { Layer } from "./chain/layer";
import { Factor } from "./factors/factor";
import { Description } from "./host/description";
import { Complex } from "./math/complex";
import { Diffusion } from "./methods/diffusion";
import { SignForecast } from "./methods/sign-forecast";
import { Variational } from "./methods/variational";

export { allocate } from "./math/memory";
export * from "./probe";

let method: Variational = changetype<Variational>(0);
let forecast: SignForecast = changetype<SignForecast>(0);
let diffusion: Diffusion = changetype<Diffusion>(0);

/** Builds everything from the model. Sampling allocates nothing. */
export function build(model: Description): void {
  const ofForecast = model.find("forecast");
  const ofDiffusion = model.find("diffusion");
  method = new Variational(model, new Cell(model.get("cell")), model.get("hamiltonian"));
  model.built = changetype<usize>(method);
  if (ofForecast) forecast = new SignForecast(ofForecast, method.atoms.particles);
  if (ofDiffusion) diffusion = new Diffusion(ofDiffusion, method.sample);
}

export function positionsAddress(layer: Description): usize {
  return changetype<usize>(changetype<Layer>(layer.built).particles.positions);
}

/** Takes up the twist and the waves that the host has written. Call `recompute` next. */
export function updateFermiSea(): void {
  method.atoms.particles.cell.sea.occupy();
}

export function recompute(): void {
  method.recompute();
}

export function setSampleIndex(index: f64): void {
  method.sample.index = <i64>index;
}

export function sweep(count: i32): void {
  for (let k = 0; k < count; k++) method.sweep();
}

/** Takes so many samples, each after `spacing` sweeps. The shadows' moves of the last sweep are the group's first. */
export function sample(count: i32, spacing: i32, groupSize: i32): void {
  for (let k = 0; k < count; k++) {
    sweep(spacing - 1);
    method.sweepAtoms();
    method.measure(groupSize, 1);
  }
}

export function measure(groupSize: i32, weight: f64): void {
  method.measure(groupSize, weight);
}

export function skip(): void {
  method.skip();
}

export function evaluateRecords(first: i32, count: i32): void {
  diffusion.evaluate(first, count);
}

export function diffuse(record: i32, steps: i32, timeStep: f64, reference: f64, limit: f64): void {
  diffusion.advance(record, steps, timeStep, reference, limit);
}

export function uniform(): f64 {
  return method.proposals.random.uniform();
}

export function logDensity(): f64 {
  return method.logDensity();
}

/** ln of a layer's share of the sampled density, or of one factor's. */
export function logLayer(layer: Description): f64 {
  return changetype<Layer>(layer.built).logValue();
}

export function logFactor(factor: Description): f64 {
  return changetype<Factor>(factor.built).logValue();
}

export function forecastSign(blur: f64): f64 {
  return forecast.predict(blur);
}

/**
 * The sum of the weights in the last group, on the left side (0) or the right (1): its part along the last forecast's
 * phase (0), or across it (1).
 */
export function groupWeight(side: i32, part: i32): f64 {
  const parts = method.sample.parts;
  const sum = Complex.of(<f32>parts[0].side(side).value, parts.length > 1 ? <f32>parts[1].side(side).value : 0);
  const turned = Complex.multiply(sum, Complex.conjugate(forecast.phase()));
  return part == 0 ? f32x4.extract_lane(turned, 0) : f32x4.extract_lane(turned, 1);
}
