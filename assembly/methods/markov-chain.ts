// Runs one Markov chain, and measures it.
import { Layer } from "../chain/layer";
import { LEFT, RIGHT } from "../estimators/complex-part";
import { Estimator } from "../estimators/estimator";
import { Sample } from "../estimators/sample";
import { Proposals } from "../factors/factor";
import { Cell } from "../geometry/cell";
import { Points } from "../geometry/points";
import { Hamiltonian } from "../hamiltonian/hamiltonian";
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Random } from "../math/random";
import { Move } from "../moves/move";
import { Particles } from "../pairs/particles";
import { Builder, Side } from "./side";

/**
 * A chain has the atoms with their moves, and either no sides or two. It knows no method: its description says which
 * sides, moves and estimators it has. Its companions are further chains, which are swept along with it and write to the
 * same block.
 */
@final
export class MarkovChain {
  private readonly particles: Particles = new Particles(this.cell);
  readonly atoms: Layer = Layer.build(this.description.get("atoms"), this.particles, this.particles);
  readonly proposals: Proposals = new Proposals(
    new Random(this.description.array<Vectors>("random"), this.particles.vectors),
    new Points(this.particles.count),
  );
  readonly sample: Sample = new Sample(this.description, this.hamiltonian, this.atoms, this.proposals.random);
  private readonly sides: Side[] = [];
  private moves: Move[] = [];
  private readonly estimators: Estimator[] = [];
  /** This column counts the samples. */
  private readonly samples: Doubles = this.description.column("Samples");
  /** This column sums the samples' weights as they would be if no term of φ had a sign. */
  private readonly absoluteWeight: Doubles = this.description.column("AbsoluteWeight");
  private readonly companions: MarkovChain[] = [];
  /** If this chain is a companion, it is measured at one in this many of the main chain's samples. */
  private readonly stride: i32 = <i32>this.description.number("stride");
  /**
   * After each sample, the last move is made and the estimators record this many more times. That move must leave the
   * weight as it is.
   */
  private readonly extraMeasurements: i32 = this.description.find("extraMeasurements")
    ? <i32>this.description.number("extraMeasurements")
    : 0;

  constructor(
    private readonly description: Description,
    private readonly cell: Cell,
    private readonly hamiltonian: Hamiltonian,
    builder: Builder,
  ) {
    const sides = description.get("sides");
    for (let k = 0; k < sides.length; k++)
      this.sides.push(builder.createSide(sides.at(k), k, this.sample, this.proposals));
    this.moves = builder.createMoves(description.get("moves"), this.atoms, this.proposals);

    const estimators = description.get("estimators");
    for (let k = 0; k < estimators.length; k++) {
      const estimator = builder.createEstimator(estimators.at(k), this.sample);
      this.estimators.push(estimator);
      for (let side = 0; estimator.observesShadows && side < sides.length; side++)
        this.sides[side].addObserver(estimator);
    }

    const companions = description.get("companions");
    for (let k = 0; k < companions.length; k++)
      this.companions.push(new MarkovChain(companions.at(k), cell, hamiltonian, builder));
  }

  /** Computes every cache from the positions alone, with the inverses in double precision. */
  recompute(): void {
    this.atoms.recompute();
    for (let k = 0; k < this.sides.length; k++) this.sides[k].recompute();
    for (let k = 0; k < this.companions.length; k++) this.companions[k].recompute();
  }

  /** Returns the logarithm of the sampled density, up to a constant. */
  logDensity(): f64 {
    const fromSides = this.sample.hasSides ? this.sides[LEFT].logValue() + this.sides[RIGHT].logValue() : 0;
    return this.atoms.logValue() + fromSides;
  }

  /** Makes the atoms' moves, and leaves the sides and the companions alone. */
  @inline sweepAtoms(): void {
    for (let k = 0; k < this.moves.length; k++) this.moves[k].attempt(1);
  }

  /** Tries to move every particle of the chain and of its companions. */
  sweep(): void {
    this.sweepAtoms();
    for (let k = 0; k < this.sides.length; k++) this.sides[k].sweep();
    for (let k = 0; k < this.companions.length; k++) this.companions[k].sweep();
  }

  /**
   * Takes a sample at the atoms' present positions, with a group of `groupSize` sweeps on each side. If the host
   * selects positions at random, `weight` is the reciprocal of the probability of selecting these.
   */
  measure(groupSize: i32, weight: f64): void {
    const sample = this.sample;
    const termsPerSide: f64 = sample.hasSides ? max(groupSize, 1) : 1;
    const norm = this.atoms.importanceWeight() / (termsPerSide * termsPerSide);
    let absoluteWeight = norm;
    for (let k = 0; k < this.sides.length; k++) absoluteWeight *= this.sides[k].integrate(groupSize);
    sample.complete(weight * norm);
    if (!sample.hasSides || !this.sides[LEFT].appliesHamiltonian) {
      sample.applyHamiltonian(LEFT);
      sample.applyHamiltonian(RIGHT);
    }
    this.record();
    for (let k = 0; k < this.extraMeasurements; k++) {
      this.moves.at(-1).attempt(1);
      this.record();
    }
    for (let k = 0; k < this.companions.length; k++) {
      const companion = this.companions[k];
      if (sample.index % companion.stride != 0) continue;
      companion.sweepAtoms();
      companion.measure(groupSize, 1);
    }
    this.countSample(absoluteWeight);
  }

  @inline private record(): void {
    const estimators = this.estimators;
    for (let k = 0; k < estimators.length; k++) if (estimators[k].isDue()) estimators[k].record(this.sample);
  }

  /**
   * Counts a sample that was not selected. It adds nothing to the estimators, and its expected absolute weight is
   * counted.
   */
  skip(): void {
    this.countSample(this.atoms.importanceWeight());
  }

  @inline private countSample(absoluteWeight: f64): void {
    this.samples.add(0, 1);
    this.absoluteWeight.add(0, absoluteWeight);
    this.sample.index++;
  }
}
