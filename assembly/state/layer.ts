import { PairJastrow } from "../factors/pair-jastrow";
import { SlaterDeterminant } from "../factors/slater-determinant";
import { Points } from "../math/points";
import { Box } from "./box";

/** The atoms, or one set of shadows, with the factors that depend on them alone. */
@final
export class Layer {
  readonly points: Points;
  readonly jastrow: PairJastrow;
  readonly determinant: SlaterDeterminant | null;

  constructor(box: Box, table: usize, hasDeterminant: bool) {
    const points = new Points(box.count);
    this.points = points;
    this.jastrow = new PairJastrow(points, table);
    this.determinant = hasDeterminant ? new SlaterDeterminant(box, points) : null;
  }

  /** Proposes a uniform step for every particle. A particle stays put until its turn, so a sweep's work on its targets is done at once. */
  proposeSteps(box: Box, side: f32): Points {
    const targets = box.targets;
    box.random.drawInCubes(targets.places, this.points.places, side);
    targets.rewrap();
    this.prepare(targets, 0);
    return targets;
  }

  /** Readies the factors to be asked about the targets in their order, from `first` on. */
  prepare(targets: Points, first: i32): void {
    this.jastrow.begin(first, targets);
    const determinant = this.determinant;
    if (determinant) determinant.prepareAll(targets);
  }

  /** Moves particle i to the place that every factor was last asked about. */
  @inline accept(i: i32, targets: Points): void {
    this.points.take(i, targets);
    this.jastrow.accept(i, targets);
    const determinant = this.determinant;
    if (determinant) determinant.accept(i);
  }

  /** Exchanges the places of two like-spin particles. */
  exchange(i: i32, j: i32): void {
    const kept = this.points.at(i);
    this.points.set(i, this.points.at(j));
    this.points.set(j, kept);
    this.jastrow.refresh(i, i + 1);
    this.jastrow.refresh(j, j + 1);
    const determinant = this.determinant;
    if (determinant) determinant.exchange(i, j);
  }

  recompute(): void {
    this.points.rewrap();
    this.jastrow.refresh(0, this.points.count);
    const determinant = this.determinant;
    if (determinant) determinant.recompute();
  }

  /** The determinant's sign; 1 if there is none. */
  sign(): f32 {
    const determinant = this.determinant;
    return determinant ? determinant.sign : 1;
  }

  /** The sign of the determinant's ratio in the last proposal. */
  @inline ratioSign(): f32 {
    const determinant = this.determinant;
    return determinant ? copysign<f32>(1, determinant.ratio) : 1;
  }

  logDeterminant(): f64 {
    const determinant = this.determinant;
    return determinant ? determinant.logAbs : 0;
  }
}
