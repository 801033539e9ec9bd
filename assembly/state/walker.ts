import { PairJastrow } from "../factors/pair-jastrow";
import { LocalEnergy } from "../measure/local-energy";
import { Measurement } from "../measure/measurement";
import { moveAtoms } from "../moves/atom";
import { Exchange } from "../moves/exchange";
import { Option, TetherKind } from "../protocol";
import { Atoms } from "./atoms";
import { AveragedSide } from "./averaged-side";
import { Box } from "./box";
import { Layer } from "./layer";
import { Shadows } from "./shadows";
import { Side, SingleSide } from "./side";

/** One Markov chain: the atoms and, for a shadow wave function, two sides of shadows. */
@final
export class Walker {
  readonly box: Box;
  readonly atoms: Atoms;
  /** All sets of shadows, the left side's first. */
  readonly shadows: Shadows[] = [];
  readonly measurement: Measurement;
  readonly atomTable: usize;
  readonly shadowTable: usize = PairJastrow.createTable();
  left: Side | null = null;
  right: Side | null = null;

  constructor(box: Box, hasDeterminant: bool, diffusion: f64, tail: f64) {
    const table = PairJastrow.createTable();
    const atoms = new Atoms(new Layer(box, table, hasDeterminant));
    this.box = box;
    this.atomTable = table;
    this.atoms = atoms;
    this.measurement = new Measurement(box, atoms, new LocalEnergy(box, atoms.layer.points, diffusion, tail));
  }

  private createShadows(kind: TetherKind, C: f64, hasDeterminant: bool): Shadows {
    const layer = new Layer(this.box, this.shadowTable, hasDeterminant);
    return new Shadows(this.box, this.atoms.layer.points, layer, kind, C);
  }

  /** Adds the left side, and then the right. */
  addSide(kind: TetherKind, C: f64, hasDeterminant: bool, copies: i32): void {
    const first = this.shadows.length;
    for (let k = 0; k < copies; k++) this.shadows.push(this.createShadows(kind, C, hasDeterminant));
    let side: Side;
    if (copies > 1) {
      side = new AveragedSide(this.box, this.shadows.slice(first));
    } else {
      const single = new SingleSide(this.box, this.shadows[first]);
      if (this.box.has(Option.Reflect)) single.mirror = this.createShadows(kind, C, hasDeterminant);
      if (this.box.has(Option.Exchange)) single.exchange = new Exchange(this.box);
      side = single;
    }
    if (first == 0) this.left = side;
    else this.right = side;
  }

  /** Layer 0 is the atoms, and the sets of shadows follow. */
  layerAt(layer: i32): Layer {
    return layer == 0 ? this.atoms.layer : this.shadows[layer - 1].layer;
  }

  /** Computes every cache from the places alone, the inverses in double precision. */
  recompute(): void {
    this.atoms.layer.recompute();
    const left = this.left;
    const right = this.right;
    if (left) left.recompute();
    if (right) right.recompute();
  }

  /** ln of the sampled density, up to a constant. */
  logDensity(): f64 {
    const left = this.left;
    const right = this.right;
    return this.atoms.logValue() + (left && right ? left.logValue() + right.logValue() : 0);
  }

  sweepAtoms(): void {
    const left = this.left;
    const right = this.right;
    moveAtoms(this.box, this.atoms, left ? left.link() : null, right ? right.link() : null);
  }

  sweep(): void {
    this.sweepAtoms();
    const left = this.left;
    const right = this.right;
    if (left) left.sweep();
    if (right) right.sweep();
  }

  /** Takes a sample after `spacing` sweeps. The shadows' moves of the last are the group's first. */
  sample(spacing: i32, groupSize: i32): void {
    for (let sweep = 1; sweep < spacing; sweep++) this.sweep();
    this.sweepAtoms();
    this.measurement.take(this.left, this.right, groupSize, 1);
  }
}
