// A step of all atoms at once, along their drift.
import { Layer } from "../chain/layer";
import { Slopes } from "../chain/slopes";
import { RECORD_HEADER_LENGTH, RecordField } from "../host/constants";
import { Doubles, Vectors } from "../math/memory";
import { Random } from "../math/random";
import { Simd } from "../math/simd";

/** The drift is held below √(2/LIMIT) deviations of the noise: Umrigar, Nightingale and Runge, J. Chem. Phys. 99, 2865. */
const LIMIT: f32 = 0.5;

/** The atoms' positions and what has been found there: some numbers, then each atom's position and drift. */
@final
@unmanaged
export class Configuration {
  static create(atoms: i32): Configuration {
    return changetype<Configuration>(Vectors.create(RECORD_HEADER_LENGTH / 2 + 2 * atoms));
  }

  /** The one that lies so many places further on. */
  @inline after(places: i32, atoms: i32): Configuration {
    return changetype<Configuration>(this.numbers.from(places * (RECORD_HEADER_LENGTH + 4 * atoms)));
  }

  /** By their `RecordField`. */
  @inline get numbers(): Doubles {
    return changetype<Doubles>(this);
  }

  @inline get positions(): Vectors {
    return changetype<Vectors>(this.numbers.from(RECORD_HEADER_LENGTH));
  }

  /** ∇ ln |ψ|, in Å⁻¹. */
  @inline drift(atoms: i32): Vectors {
    return this.positions.from(atoms);
  }

  @inline take(other: Configuration, atoms: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), 8 * (RECORD_HEADER_LENGTH + 4 * atoms));
  }
}

/** The Metropolis-adjusted Langevin step R′ = R + σ² ∇ ln |ψ| + σ × normal noise. In a time τ, σ² = 2Dτ. */
@final
export class Langevin {
  private readonly count: i32 = this.atoms.particles.count;
  private readonly slopes: Slopes = this.atoms.slopes();
  private readonly noise: Vectors = Vectors.create(4 * this.atoms.particles.vectors);
  readonly proposed: Configuration = Configuration.create(this.count);

  constructor(
    private readonly atoms: Layer,
    private readonly random: Random,
    private readonly wantsLaplacian: bool,
  ) {}

  /** Puts the atoms at a configuration's positions. Their caches are then stale. */
  @inline place(at: Configuration): void {
    memory.copy(changetype<usize>(this.atoms.particles.positions), changetype<usize>(at.positions), 16 * this.count);
  }

  /** Fills in the rest of a configuration from its positions, and leaves the atoms' slopes at it. */
  evaluate(at: Configuration): void {
    this.place(at);
    at.numbers.set(RecordField.LogDensity, this.atoms.evaluate());
    at.numbers.set(RecordField.Sign, this.atoms.sign());
    this.slopes.compute(this.wantsLaplacian);
    memory.copy(changetype<usize>(at.drift(this.count)), changetype<usize>(this.slopes.drift), 16 * this.count);
  }

  /** An atom's mean step, in Å. */
  @inline private static pull(drift: v128, variance: f32): v128 {
    const squared = Simd.sum(f32x4.mul(drift, drift));
    return Simd.scale(drift, (2 * variance) / (1 + sqrt<f32>(1 + 2 * LIMIT * variance * squared)));
  }

  /** −ln of the density of a step, up to a constant. */
  private action(from: Configuration, to: Configuration, variance: f32): f64 {
    const units = this.atoms.particles.cell.units;
    const drift = from.drift(this.count);
    let squares = f32x4.splat(0);
    for (let i = 0; i < this.count; i++) {
      const step = f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(to.positions.at(i), from.positions.at(i))), units);
      const noise = f32x4.sub(step, Langevin.pull(drift.at(i), variance));
      squares = Simd.mulAdd(noise, noise, squares);
    }
    return <f64>Simd.sum(squares) / (2 * variance);
  }

  /** Evaluates a step as `proposed`, and returns the probability of taking it. σ² is in Å². */
  propose(from: Configuration, variance: f32): f64 {
    const to = this.proposed;
    const perUnit = this.atoms.particles.cell.perUnit;
    const drift = from.drift(this.count);
    this.random.drawNormalSteps(this.noise, f32x4.splat(sqrt(variance)));
    for (let i = 0; i < this.count; i++) {
      const step = f32x4.add(this.noise.at(i), Langevin.pull(drift.at(i), variance));
      to.positions.set(i, i32x4.add(from.positions.at(i), Simd.round(f32x4.mul(step, perUnit))));
    }
    this.evaluate(to);
    const rise = to.numbers.at(RecordField.LogDensity) - from.numbers.at(RecordField.LogDensity);
    const logRatio = rise + this.action(from, to, variance) - this.action(to, from, variance);
    // On a node the drift is no number.
    return logRatio < 0 ? Math.exp(logRatio) : logRatio >= 0 ? 1 : 0;
  }
}
