// Forecasts the shadows' mean sign, so that the host can spend its sweeps where the sign is large.
import { Sample } from "../../estimators/sample";
import { Factor } from "../../factors/factor";
import { createFactor } from "../../factors/list";
import { Cell } from "../../geometry/cell";
import { Spin } from "../../geometry/fermi-sea";
import { Description } from "../../host/description";
import { Complex } from "../../math/complex";
import { GaussJordan } from "../../math/gauss-jordan";
import { Vectors } from "../../math/memory";
import { Simd } from "../../math/simd";
import { Particles } from "../../pairs/particles";
import { Spline } from "../../pairs/radial-tables";

/**
 * This forecasts Ω(R), the shadows' mean sign or phase at fixed R, up to a constant. It takes the matrix of orbitals at
 * the shadows' expected positions, with rows of unit length. Each singular value σ of that matrix keeps its sign
 * against the shadows' fluctuations to the degree σ/√(σ² + blur), and the forecast is the product of these.
 */
@final
class SignForecast {
  private readonly atoms: Particles = this.sample.atoms.particles;
  private readonly cell: Cell = this.atoms.cell;
  /** This is η(r), which tuning sets. A shadow is expected at Σ_j η(r_ij) (r_i − r_j) from its atom. */
  private readonly shift: Spline = this.description.array<Spline>("shift");
  private readonly shifts: Vectors = Vectors.create(this.cell.count);
  private readonly expected: Particles = new Particles(this.cell);
  private readonly determinant: Factor = createFactor(this.description.get("determinant"), this.expected, this.atoms);
  /** This is a workspace for one spin's orbitals. */
  private readonly rows: Vectors = Vectors.create((this.cell.count + 3) * this.cell.sea.rowVectors);
  /** This is a workspace for i times one row of orbitals. */
  private readonly turned: Vectors = Vectors.create(this.cell.sea.rowVectors);
  /** These are workspaces for each spin's matrix A A† + blur. */
  private readonly grams: GaussJordan[] = [];

  constructor(
    private readonly description: Description,
    readonly sample: Sample,
  ) {
    const sea = sample.atoms.particles.cell.sea;
    for (let k = 0; k < sea.spins.length; k++) this.grams.push(GaussJordan.shared(sea.spins[k].count, sea.isTwisted));
  }

  /** Returns the forecast's modulus. */
  predict(blur: f64): f64 {
    const atoms = this.atoms;
    atoms.pairs().update();
    atoms.pairs().field(this.shift, f32x4.splat(1), this.shifts);
    for (let i = 0; i < atoms.count; i++) this.expected.set(i, i32x4.add(atoms.at(i), Simd.round(this.shifts.at(i))));

    let logSize = this.determinant.evaluate();
    for (let k = 0; k < this.grams.length; k++) logSize += this.logScale(this.cell.sea.spins[k], this.grams[k], blur);
    return Math.exp(logSize);
  }

  /** Returns the last forecast's phase, as a `Complex`. */
  phase(): v128 {
    return this.determinant.phase();
  }

  /**
   * Returns the logarithm of the factor that turns one spin's determinant into Π σ/√(σ² + blur). That product is det
   * A/√det(A A† + blur). For n particles, A is the orbitals divided by √n, and real orbitals other than the constant
   * are also multiplied by √2.
   */
  private logScale(spin: Spin, gram: GaussJordan, blur: f64): f64 {
    const size = spin.count;
    const isTwisted = this.cell.sea.isTwisted;
    const norm: f64 = isTwisted ? 1 : 2;
    const stride = this.cell.sea.rowVectors;
    const vectors = spin.orbitals.vectors;
    spin.orbitals.evaluateSpin(this.expected, spin.first, spin.orbitals.zeros, this.rows);
    for (let i = 0; i < size; i++) {
      const row = this.rows.from(i * stride);
      for (let k = 0; isTwisted && k < vectors; k++) this.turned.set(k, Complex.timesI(row.at(k)));
      for (let j = 0; j <= i; j++) {
        const other = this.rows.from(j * stride);
        const real = (norm * row.dot(other, vectors) + 1) / size + (i == j ? blur : 0);
        const imaginary = isTwisted ? <f64>this.turned.dot(other, vectors) / size : 0;
        gram.set(i, j, real, imaginary);
        gram.set(j, i, real, -imaginary);
      }
    }
    gram.invert();
    return (<f64>size * Math.log(norm / size) - Math.log(norm) - gram.logAbs) / 2;
  }
}

let forecast: SignForecast = changetype<SignForecast>(0);

/** Builds the walker's forecast, for the sample's atoms. */
export function buildSignForecast(description: Description, sample: Sample): void {
  forecast = new SignForecast(description, sample);
}

/** Returns the modulus of the forecast at the atoms' present positions. */
export function forecastSign(blur: f64): f64 {
  return forecast.predict(blur);
}

/**
 * Returns the sum of the last group's weights on the left side (0) or the right (1), against which tuning fits the
 * forecast. Component 0 lies along the last forecast's phase, and component 1 across it.
 */
export function groupWeight(side: i32, component: i32): f64 {
  const parts = forecast.sample.parts;
  const sum = Complex.of(<f32>parts[0].side(side).value, parts.length > 1 ? <f32>parts[1].side(side).value : 0);
  const rotated = Complex.multiply(sum, Complex.conjugate(forecast.phase()));
  return component == 0 ? f32x4.extract_lane(rotated, 0) : f32x4.extract_lane(rotated, 1);
}
