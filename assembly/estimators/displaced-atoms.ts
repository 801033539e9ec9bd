// The variational estimator of the one-body density matrix.
import { Points } from "../cell/points";
import { Proposals } from "../cell/proposals";
import { Layer } from "../chain/layer";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { DensityMatrix } from "./density-matrix";
import { Sample } from "./sample";

/** The stretches that a displaced atom's shadow is tried with. Within a group, the sweeps between such trials. */
const TRIALS = 16;
const SHADOW_STRIDE = 64;

/**
 * n(d) = ⟨ψ(R′)/ψ(R)⟩, where R′ has one atom displaced by d: McMillan, Phys. Rev. 138, A442. Each d is tried on every atom.
 *
 * ψ(R) ψ(R′) is met from both ends, so each end may take any share of it. With the ratio f of the atoms' factors, the share
 * 2/(1 + |f|²) bounds the estimate, and takes the first order in d out of its noise.
 *
 * On one side the atom takes its shadow along. A plain ratio would miss all R′ whose shadow has come from inside
 * another's core. So both ψ are summed over some stretches of that spring, the present one and others drawn from it,
 * as in Rosenbluth's method.
 */
@final
export class DisplacedAtoms extends DensityMatrix {
  watchesShadows: bool = true;
  private readonly count: i32 = this.sample.atoms.particles.count;
  private readonly draws: i32 = <i32>this.description.number("draws");
  /** exp(−d²/2 × this), in Å⁻², is taken from each estimate as a control variate. The host adds it back. */
  private readonly sharpness: f64 = this.description.number("sharpness");
  /** Of a spring's stretch, on the grid. */
  private readonly deviations: v128 = Simd.scale(
    this.sample.atoms.particles.cell.perUnit,
    <f32>this.description.number("stretch"),
  );
  private readonly proposals: Proposals = new Proposals(this.sample.random, new Points(this.count));
  /** This sample's d; and for each of them and each atom, the ratio of the atoms' factors, and the sum of the shadows'. */
  private isDrawn: bool = false;
  private readonly drawn: Vectors = Vectors.create(this.draws);
  private readonly ofAtoms: Vectors = Vectors.create(this.draws * this.count);
  private readonly ofShadows: Vectors = Vectors.create(this.draws * this.count);
  /** For each atom: a trial position of its shadow, its ratio, and Σ |ratio| without a displacement. */
  private readonly trials: Vectors = Vectors.create(4 * this.proposals.to.vectors);
  private readonly ratios: Vectors = Vectors.create(this.count);
  private readonly moduli: Doubles = Doubles.create(this.count);
  /** For each side, `Complex` sums over its terms: of their weights, and then of those times each d's estimate. */
  private readonly sums: Vectors = Vectors.create(2 * (1 + this.draws));

  private ratiosAt(layer: Layer, positions: Vectors, d: v128, into: Vectors): void {
    const targets = this.proposals.to;
    for (let i = 0; i < this.count; i++) targets.positions.set(i, i32x4.add(positions.at(i), d));
    targets.rewrap();
    layer.ratios(this.proposals, into);
  }

  private draw(): void {
    const atoms = this.sample.atoms;
    for (let k = 0; !this.isDrawn && k < this.draws; k++) {
      this.drawn.set(k, this.separations.draw(this.sample.random));
      this.ratiosAt(atoms, atoms.particles.positions, this.drawn.at(k), this.ofAtoms.from(k * this.count));
    }
    for (let pair = 0; !this.isDrawn && pair < this.draws * this.count; pair++) {
      const ratio = this.ofAtoms.at(pair);
      this.ofAtoms.set(pair, Simd.scale(ratio, 2 / (1 + Complex.modulus(ratio) ** 2)));
    }
    this.isDrawn = true;
  }

  private tryShadows(shadows: Layer): void {
    const count = this.count;
    const atoms = this.sample.atoms.particles;
    this.moduli.clear(count);
    this.ofShadows.clear(this.draws * count);
    for (let trial = 0; trial < TRIALS; trial++) {
      this.sample.random.drawNormalSteps(this.trials, this.deviations);
      for (let i = 0; i < count; i++)
        this.trials.set(
          i,
          trial == 0 ? shadows.particles.at(i) : i32x4.add(atoms.at(i), Simd.round(this.trials.at(i))),
        );
      this.ratiosAt(shadows, this.trials, i32x4.splat(0), this.ratios);
      for (let i = 0; i < count; i++) this.moduli.add(i, Complex.modulus(this.ratios.at(i)));
      for (let k = 0; k < this.draws; k++) {
        this.ratiosAt(shadows, this.trials, this.drawn.at(k), this.ratios);
        for (let i = 0; i < count; i++) this.ofShadows.add(k * count + i, this.ratios.at(i));
      }
    }
  }

  /** Adds a term of one side, with the mean over the atoms of each d's ratios. */
  private addTerm(side: i32, weight: v128): void {
    const sums = this.sums.from(side * (1 + this.draws));
    sums.add(0, weight);
    for (let k = 0, pair = 0; k < this.draws; k++) {
      let total = f32x4.splat(0);
      for (let i = 0; i < this.count; i++, pair++) {
        let ratio = this.ofAtoms.at(pair);
        if (this.sample.hasShadows)
          ratio = Complex.multiply(ratio, Simd.scale(this.ofShadows.at(pair), <f32>(1 / this.moduli.at(i))));
        total = f32x4.add(total, ratio);
      }
      const control = <f32>Math.exp(-0.5 * this.sharpness * this.separations.squared(this.drawn.at(k)));
      sums.add(
        1 + k,
        Complex.multiply(weight, f32x4.sub(Simd.scale(total, 1 / <f32>this.count), Complex.of(control, 0))),
      );
    }
  }

  addShadows(side: i32, shadows: Layer, weights: Doubles, sweep: i32): void {
    if (sweep % SHADOW_STRIDE != 0) return;
    this.draw();
    this.tryShadows(shadows);
    this.addTerm(side, Complex.of(<f32>weights.at(0), <f32>weights.at(1)));
  }

  /** Of one side's sums with the other's φ*, and the other way round. */
  private product(entry: i32): v128 {
    const parts = this.sample.parts;
    let total = f32x4.splat(0);
    for (let side = 0; side < 2; side++) {
      const imaginary = parts.length > 1 ? parts[1].side(1 - side).value : 0;
      const other = Complex.of(<f32>parts[0].side(1 - side).value, -(<f32>imaginary));
      total = f32x4.add(total, Complex.multiply(other, this.sums.at(side * (1 + this.draws) + entry)));
    }
    return Simd.scale(total, <f32>this.sample.factor);
  }

  record(sample: Sample): void {
    this.draw();
    if (!sample.hasShadows) this.addTerm(0, Complex.of(1, 0));
    this.norm.add(0, <f64>this.draws * f32x4.extract_lane(this.product(0), 0));
    for (let k = 0; k < this.draws; k++) this.add(this.drawn.at(k), this.product(1 + k));
    this.flush();
    this.sums.clear(2 * (1 + this.draws));
    this.isDrawn = false;
  }
}
