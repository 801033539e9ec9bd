import { Cell } from "../cell/cell";
import { Particles } from "../cell/particles";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Estimator } from "../estimators/estimator";
import { createEstimator } from "../estimators/list";
import { Sample } from "../estimators/sample";
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Random } from "../math/random";
import { createMoves } from "../moves/list";
import { Move } from "../moves/move";
import { AveragedSide } from "./averaged-side";
import { PathSide } from "./path-side";
import { Side } from "./side";
import { SingleSide } from "./single-side";

/**
 * Variational Monte Carlo: one Markov chain of the atoms and, for a shadow wave function, two sides of shadows. For a path
 * integral the sides are the path's halves, and other paths go along with it, as its companions.
 */
@final
export class Variational {
  private readonly particles: Particles = new Particles(this.cell);
  readonly atoms: Layer = Layer.build(this.model.get("atoms"), this.particles, this.particles);
  readonly proposals: Proposals = new Proposals(
    new Random(this.model.array<Vectors>("random"), this.particles.vectors),
    new Points(this.particles.count),
  );
  readonly sample: Sample = new Sample(this.model, this.atoms, this.proposals.random, this.hamiltonian);
  private readonly sides: Side[] = [];
  private moves: Move[] = [];
  private readonly estimators: Estimator[] = [];
  private readonly samples: Doubles = this.model.column("Samples");
  private readonly absoluteWeight: Doubles = this.model.column("AbsoluteWeight");
  private readonly companions: Variational[] = [];
  /** As a companion, it is measured with one of so many samples. */
  private readonly stride: i32 = <i32>this.model.number("stride");
  /** Its last move is cheap and leaves the weight as it is, so it is made and measured so many times more. */
  private readonly retakes: i32 = this.model.find("extraMeasurements")
    ? <i32>this.model.number("extraMeasurements")
    : 0;

  constructor(
    private readonly model: Description,
    private readonly cell: Cell,
    private readonly hamiltonian: Description,
  ) {
    const companions = model.get("companions");
    const sides = model.get("sides");
    const estimators = model.get("estimators");
    for (let k = 0; k < sides.length; k++) {
      const side = sides.at(k);
      if (side.get("kind").is("PathSide")) this.sides.push(new PathSide(side, k, this.sample, this.proposals));
      else if (side.get("kind").is("AveragedSide"))
        this.sides.push(new AveragedSide(side, k, this.sample, this.proposals));
      else this.sides.push(new SingleSide(side, k, this.sample, this.proposals));
    }
    this.moves = createMoves(model.get("moves"), this.atoms, this.proposals);
    for (let k = 0; k < estimators.length; k++) {
      const estimator = createEstimator(estimators.at(k), this.sample);
      this.estimators.push(estimator);
      for (let side = 0; estimator.watchesShadows && side < sides.length; side++)
        this.sides[side].watchers.push(estimator);
    }
    for (let k = 0; k < companions.length; k++)
      this.companions.push(new Variational(companions.at(k), cell, hamiltonian));
  }

  /** Computes every cache from the positions alone, the inverses in double precision. */
  recompute(): void {
    this.atoms.recompute();
    for (let k = 0; k < this.sides.length; k++) this.sides[k].recompute();
    for (let k = 0; k < this.companions.length; k++) this.companions[k].recompute();
  }

  /** ln of the sampled density, up to a constant. */
  logDensity(): f64 {
    const shadows = this.sample.hasShadows ? this.sides[0].logValue() + this.sides[1].logValue() : 0;
    return this.atoms.logValue() + shadows;
  }

  @inline sweepAtoms(): void {
    for (let k = 0; k < this.moves.length; k++) this.moves[k].attempt(1);
  }

  sweep(): void {
    this.sweepAtoms();
    for (let k = 0; k < this.sides.length; k++) this.sides[k].sweep();
    for (let k = 0; k < this.companions.length; k++) this.companions[k].sweep();
  }

  /** Takes a sample at the present R, which was selected with the probability 1/weight, with a group on each side. */
  measure(groupSize: i32, weight: f64): void {
    const sample = this.sample;
    const terms: f64 = sample.hasShadows ? max(groupSize, 1) : 1;
    const norm = this.atoms.guideWeight() / (terms * terms);
    let absoluteWeight = norm;
    for (let k = 0; k < this.sides.length; k++) absoluteWeight *= this.sides[k].integrate(groupSize);
    sample.complete(weight * norm);
    this.record();
    for (let k = 0; k < this.retakes; k++) {
      this.moves.at(-1).attempt(1);
      this.record();
    }
    for (let k = 0; k < this.companions.length; k++) {
      const companion = this.companions[k];
      if (sample.index % companion.stride != 0) continue;
      companion.sweepAtoms();
      companion.measure(groupSize, 1);
    }
    this.count(absoluteWeight);
  }

  @inline private record(): void {
    const estimators = this.estimators;
    for (let k = 0; k < estimators.length; k++) if (estimators[k].isDue()) estimators[k].record(this.sample);
  }

  /** Counts a sample that was not selected. Its weight is 0, and that of its single configurations ±1, but for the guide. */
  skip(): void {
    this.count(this.atoms.guideWeight());
  }

  @inline private count(absoluteWeight: f64): void {
    this.samples.add(0, 1);
    this.absoluteWeight.add(0, absoluteWeight);
    this.sample.index++;
  }
}
