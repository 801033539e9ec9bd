// Implements a pair Jastrow factor that acts only between particles of the same spin.
import { Spin } from "../geometry/fermi-sea";
import { Masses } from "../geometry/masses";
import { Points } from "../geometry/points";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";
import { PairTable } from "../pairs/pair-table";
import { Particles } from "../pairs/particles";
import { Derivatives } from "./derivatives";
import { Factor, Proposals } from "./factor";
import { PairJastrow } from "./pair-jastrow";

/**
 * This is a copy of the particles of one spin, with their targets and a pair Jastrow of their own. The copies have unit
 * masses, since the spin's one mass is applied to their total.
 */
@final
class SpinCopy {
  readonly first: i32 = this.spin.first;
  readonly particles: Particles = new Particles(this.all.cell, new Masses(this.spin.count));
  readonly targets: Points = new Points(this.particles.count);
  readonly jastrow: PairJastrow = new PairJastrow(this.description, this.particles, this.all);
  readonly scratch: Derivatives = new Derivatives(this.particles.masses);
  /** This is the version that the table of all particles' pairs had when the copy's own table was last updated. */
  version: u32 = 0;

  constructor(
    private readonly description: Description,
    private readonly all: Particles,
    private readonly spin: Spin,
  ) {
    this.particles.pairs();
  }
}

/** The factor is exp(−Σ u(r_ij)), over the pairs of like spins. */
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

  /** Updates a spin's table of pairs, once for each update of the table of all particles. */
  private updatePairs(spin: SpinCopy): void {
    const version = this.pairs.version;
    if (spin.version != version) spin.particles.pairs().update();
    spin.version = version;
  }

  beginSweep(proposals: Proposals): void {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.targets.copyAllFrom(proposals.to, spin.first);
      spin.jastrow.begin(0, spin.targets);
    }
  }

  logRatio(i: i32, _proposals: Proposals): f32 {
    const spin = this.spinOf(i);
    return spin.jastrow.lookUp(i - spin.first, spin.targets);
  }

  accept(i: i32, _proposals: Proposals): void {
    const spin = this.spinOf(i);
    spin.particles.copyFrom(i - spin.first, spin.targets);
    spin.jastrow.keep(i - spin.first, spin.targets);
  }

  recompute(): void {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.particles.copyAllFrom(this.particles, spin.first);
      spin.jastrow.recompute();
    }
  }

  evaluate(): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      spin.particles.copyAllFrom(this.particles, spin.first);
      this.updatePairs(spin);
      sum += spin.jastrow.evaluate();
    }
    return sum;
  }

  logValue(): f64 {
    return this.spins[0].jastrow.logValue() + this.spins[1].jastrow.logValue();
  }

  /** Adds each spin's derivatives. The spins share no atom, so their product has no cross term. */
  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    for (let k = 0; k < this.spins.length; k++) {
      const spin = this.spins[k];
      const own = spin.scratch;
      own.clear();
      this.updatePairs(spin);
      spin.jastrow.addGradientAndLaplacian(own, weight);
      into.laplacian += own.laplacian * into.masses.inverseOf(spin.first);
      for (let i = 0; i < own.count; i++) into.gradient.add(spin.first + i, own.gradient.at(i));
    }
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    for (let k = 0; k < this.spins.length; k++) this.spins[k].jastrow.addParameterDerivatives(into, weight);
  }
}
