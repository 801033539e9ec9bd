import { Particles } from "../cell/particles";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Sample } from "../estimators/sample";
import { Description } from "../host/description";
import { Complex } from "../math/complex";
import { createMoves } from "../moves/list";
import { Move } from "../moves/move";
import { Side } from "./side";
import { SingleSide } from "./single-side";

/**
 * Half a path: φ(R) = e^−τH ψ, as an integral over its time slices and over any shadows of the last. H commutes with
 * the propagator, so Hφ is the same integral with Hψ at the end.
 */
@final
export class PathSide extends Side {
  /** From the middle outwards. */
  private readonly slices: Layer[];
  /** The last slice, as the atoms of ψ. Its left side is its shadows'. */
  private readonly end: Sample;
  private readonly shadows: SingleSide | null;
  /** The terms of a sample, between which the path's tip moves; and the shadows' sweeps for each. */
  private readonly terms: i32;
  private readonly tip: Move;
  private readonly endGroup: i32;
  private readonly moves: Move[];

  constructor(description: Description, index: i32, sample: Sample, proposals: Proposals) {
    super(index, sample);
    const ofSlices = description.get("slices");
    const ofEnd = description.get("end");
    let last = sample.atoms;
    for (let k = 0; k < ofSlices.length; k++) {
      const particles = new Particles(last.particles.cell);
      last = Layer.build(ofSlices.at(k), particles, particles);
    }
    const end = new Sample(ofEnd, last, proposals.random, sample.hamiltonian);
    this.end = end;
    this.shadows = end.hasShadows ? new SingleSide(ofEnd.get("sides").at(0), 0, end, proposals) : null;
    this.terms = <i32>description.number("terms");
    this.tip = createMoves(description.get("tip"), sample.atoms, proposals)[0];
    this.endGroup = <i32>description.number("endGroup");
    this.moves = createMoves(description.get("moves"), sample.atoms, proposals);
    this.slices = Layer.listed(ofSlices);
  }

  sweep(): void {
    const shadows = this.shadows;
    for (let k = 0; k < this.moves.length; k++) this.moves[k].attempt(1);
    if (shadows) shadows.sweep();
  }

  protected addTerms(_sweep: i32): f64 {
    let absoluteWeight: f64 = this.terms > 0 ? 0 : 1;
    for (let k = 0; k < this.terms; k++) {
      if (k > 0) this.tip.attempt(1);
      absoluteWeight += this.addEnd();
    }
    return absoluteWeight;
  }

  private addEnd(): f64 {
    const end = this.end;
    const shadows = this.shadows;
    const terms: f64 = this.terms * (shadows ? this.endGroup : 1);
    const absoluteWeight = shadows ? shadows.integrate(this.endGroup) : 1;
    end.complete(1);
    const own = end.parts[0];
    const isComplex = end.parts.length > 1;
    const value = Complex.of(<f32>own.left.value, isComplex ? <f32>end.parts[1].left.value : 0);
    const across = isComplex ? end.parts[1].onLeft : end.energy.imaginary(own.left);
    const phase = this.phase();
    const turned = Complex.multiply(value, phase);
    const real = <f64>f32x4.extract_lane(phase, 0);
    const imaginary = <f64>f32x4.extract_lane(phase, 1);
    const parts = this.sample.parts;
    parts[0].add(this.index, f32x4.extract_lane(turned, 0) / terms, (real * own.onLeft - imaginary * across) / terms);
    if (parts.length > 1)
      parts[1].add(this.index, f32x4.extract_lane(turned, 1) / terms, (imaginary * own.onLeft + real * across) / terms);
    return absoluteWeight / terms;
  }

  /** Of the end's own factors, with a twist's from the middle to there. */
  private phase(): v128 {
    const atoms = this.end.atoms;
    const sea = atoms.particles.cell.sea;
    if (!sea.isTwisted) return atoms.phase();
    return Complex.multiply(atoms.phase(), sea.twistOver(atoms.particles.shiftFrom(this.sample.atoms.particles)));
  }

  recompute(): void {
    const shadows = this.shadows;
    for (let k = 0; k < this.slices.length; k++) this.slices[k].recompute();
    if (shadows) shadows.recompute();
  }

  /** The free propagators are left out: every move is in balance with them. */
  logValue(): f64 {
    const shadows = this.shadows;
    let sum: f64 = shadows ? shadows.logValue() : 0;
    for (let k = 0; k < this.slices.length; k++) sum += this.slices[k].logValue();
    return sum;
  }
}
