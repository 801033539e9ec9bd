import { Spin } from "../cell/fermi-sea";
import { PairTable } from "../cell/pair-table";
import { Particles } from "../cell/particles";
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";
import { Derivatives } from "./derivatives";
import { Factor } from "./factor";
import { PairJastrow } from "./pair-jastrow";

/** A copy of the particles of one spin, with their targets and their own pair Jastrow. */
@final
class SpinCopy {
  readonly first: i32 = this.spin.first;
  readonly particles: Particles = new Particles(this.all.cell, this.spin.count);
  readonly targets: Points = new Points(this.particles.count);
  readonly jastrow: PairJastrow = new PairJastrow(this.description, this.particles, this.all);
  readonly scratch: Derivatives = new Derivatives(this.particles.count);
  /** Of the table of all particles' pairs, when its own were last updated. */
  edition: u32 = 0;

  constructor(
    private readonly description: Description,
    private readonly all: Particles,
    private readonly spin: Spin,
  ) {
    this.particles.pairs();
  }
}

/** exp(−Σ u(r_ij)) over the pairs of like spins. */
@final
export class LikePairs extends Factor {
  private readonly firstDown: i32 = this.particles.cell.sea.firstDown;
  private readonly spins: SpinCopy[] = [this.copyOf(0), this.copyOf(1)];
  private readonly pairs: PairTable = this.particles.pairs();

  private copyOf(spin: i32): SpinCopy {
    return new SpinCopy(this.description.get("ofSpin"), this.particles, this.particles.cell.sea.spins[spin]);
  }

  @inline private spinOf(i: i32): SpinCopy {
    return this.spins[<i32>(i >= this.firstDown)];
  }

  /** Once for each update of all particles' pairs. */
  private updatePairs(spin: SpinCopy): void {
    const edition = this.pairs.edition;
    if (spin.edition != edition) spin.particles.pairs().update();
    spin.edition = edition;
  }

  beginSweep(proposals: Proposals): void {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.targets.takeAll(proposals.to, spin.first);
      spin.jastrow.begin(0, spin.targets);
    }
  }

  logRatio(i: i32, _proposals: Proposals): f32 {
    const spin = this.spinOf(i);
    return spin.jastrow.lookUp(i - spin.first, spin.targets);
  }

  accept(i: i32, _proposals: Proposals): void {
    const spin = this.spinOf(i);
    spin.particles.take(i - spin.first, spin.targets);
    spin.jastrow.keep(i - spin.first, spin.targets);
  }

  recompute(): void {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.particles.takeAll(this.particles, spin.first);
      spin.jastrow.recompute();
    }
  }

  evaluate(): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.particles.takeAll(this.particles, spin.first);
      this.updatePairs(spin);
      sum += spin.jastrow.evaluate();
    }
    return sum;
  }

  logValue(): f64 {
    return this.spins[0].jastrow.logValue() + this.spins[1].jastrow.logValue();
  }

  /** The spins share no atom, so their product has no cross term. */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      const own = spin.scratch;
      own.clear();
      this.updatePairs(spin);
      spin.jastrow.addGradientAndLaplacian(own, weight);
      into.laplacian += own.laplacian;
      for (let i = 0; i < own.count; i++) into.gradient.add(spin.first + i, own.gradient.at(i));
    }
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    for (let k = 0; k < this.spins.length; k++) this.spins[k].jastrow.addParameterDerivatives(into, weight);
  }
}
