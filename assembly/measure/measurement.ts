import { Doubles } from "../math/memory";
import { Column } from "../protocol";
import { Atoms } from "../state/atoms";
import { Box } from "../state/box";
import { Side } from "../state/side";
import { Controls } from "./controls";
import { LocalEnergy } from "./local-energy";
import { PairDistribution } from "./pair-distribution";
import { ParameterDerivatives } from "./parameter-derivatives";
import { ShadowSum } from "./shadow-sum";
import { StructureFactor } from "./structure-factor";

/** Within a group: sweeps between recomputations of the shadows' inverses, and between their histograms. */
const RECOMPUTE_STRIDE = 500;
const HISTOGRAM_STRIDE = 16;

/** One sample: a group of shadow sweeps on each side at fixed R, and all that is measured on it. */
@final
export class Measurement {
  readonly energy: LocalEnergy;
  readonly structureFactors: StructureFactor[] = [];
  /** The number of samples that the walker has taken: it times what is not measured in each. */
  index: i64 = 0;
  controls: Controls | null = null;
  private pairDistribution: PairDistribution | null = null;
  private derivatives: ParameterDerivatives | null = null;
  private readonly box: Box;
  private readonly atoms: Atoms;
  readonly left: ShadowSum;
  readonly right: ShadowSum;

  constructor(box: Box, atoms: Atoms, energy: LocalEnergy) {
    this.box = box;
    this.atoms = atoms;
    this.energy = energy;
    this.left = new ShadowSum(box.count);
    this.right = new ShadowSum(box.count);
  }

  addPairDistribution(distribution: PairDistribution): void {
    this.pairDistribution = distribution;
    this.left.pairs = Doubles.create(distribution.histogram.bins);
    this.right.pairs = Doubles.create(distribution.histogram.bins);
  }

  addDerivatives(derivatives: ParameterDerivatives): void {
    this.derivatives = derivatives;
    this.left.derivatives = derivatives;
    this.right.derivatives = derivatives;
  }

  /** Counts a sample that was not selected. Its weight is 0, and that of its single configurations ±1, but for the guide. */
  skip(): void {
    this.count(this.guideWeight());
  }

  private guideWeight(): f64 {
    return this.atoms.guide.weight(this.atoms.layer.logDeterminant());
  }

  private count(absoluteWeight: f64): void {
    this.box.block.add(Column.Samples, 1);
    this.box.block.add(Column.AbsoluteWeight, absoluteWeight);
    this.index++;
  }

  /** Takes a sample that was selected with the probability 1/weight. A group of size 0 measures the shadows where they are. */
  take(left: Side | null, right: Side | null, groupSize: i32, weight: f64): void {
    const points = this.atoms.layer.points;
    const due = this.pairDistribution;
    const distribution = due && this.index % due.stride == 0 ? due : null;
    const terms = <f64>max(groupSize, 1);
    this.sumSide(left, this.left, groupSize, distribution);
    this.sumSide(right, this.right, groupSize, distribution);
    const norm = this.guideWeight() / (left ? terms * terms : 1);
    const factor = weight * norm;

    this.energy.prepare();
    this.energy.record(this.left, this.right, factor);
    this.energy.recordIdentities(this.left, this.right, factor, left != null);
    const controls = this.controls;
    if (controls) controls.record(points, this.energy, this.left, this.right, factor);
    if (distribution) distribution.record(points, this.left, this.right, factor);
    for (let k = 0; k < this.structureFactors.length; k++) {
      const structure = this.structureFactors[k];
      if (this.index % structure.stride == 0) structure.record(points, factor * this.left.weight * this.right.weight);
    }
    const derivatives = this.derivatives;
    if (derivatives) derivatives.record(points, this.energy, this.left, this.right, factor);
    this.count(norm * this.left.absoluteWeight * this.right.absoluteWeight);
  }

  private sumSide(side: Side | null, sum: ShadowSum, groupSize: i32, distribution: PairDistribution | null): void {
    sum.clear();
    if (!side) {
      sum.weight = sum.absoluteWeight = 1;
      return;
    }
    for (let sweep = 0; sweep < max(groupSize, 1); sweep++) {
      if (groupSize > 0) side.sweep();
      if (sweep % RECOMPUTE_STRIDE == RECOMPUTE_STRIDE - 1) side.recompute();
      sum.histogram = distribution && sweep % HISTOGRAM_STRIDE == 0 ? distribution.histogram : null;
      const weight = side.sample(sum);
      sum.absoluteWeight += abs(weight);
    }
  }
}
