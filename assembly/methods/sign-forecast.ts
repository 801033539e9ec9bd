import { Cell } from "../cell/cell";
import { Spin } from "../cell/fermi-sea";
import { Particles } from "../cell/particles";
import { Spline } from "../cell/spline";
import { Factor } from "../factors/factor";
import { createFactor } from "../factors/list";
import { Description } from "../host/description";
import { Complex } from "../math/complex";
import { GaussJordan } from "../math/gauss-jordan";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/**
 * Forecasts Ω(R), the shadows' mean sign or phase at fixed R, up to a constant. Take the orbital matrix at the
 * shadows' expected positions, with rows of unit length. Each of its singular values σ keeps its sign
 * against the shadows' jitter to the degree σ/√(σ² + blur), and the forecast is the product of these.
 */
@final
export class SignForecast {
  private readonly cell: Cell = this.atoms.cell;
  /** η: a shadow is expected Σ_j η (r_i − r_j) from its atom. Tuning sets it. */
  private readonly shift: Spline = this.description.array<Spline>("shift");
  private readonly shifts: Vectors = Vectors.create(this.cell.count);
  private readonly expected: Particles = new Particles(this.cell);
  private readonly determinant: Factor = createFactor(this.description.get("determinant"), this.expected, this.atoms);
  /** One spin's orbitals, and i times one of their rows. */
  private readonly rows: Vectors = Vectors.create((this.cell.count + 3) * this.cell.sea.rowVectors);
  private readonly turned: Vectors = Vectors.create(this.cell.sea.rowVectors);
  private readonly grams: GaussJordan[] = [];

  constructor(
    private readonly description: Description,
    private readonly atoms: Particles,
  ) {
    const sea = atoms.cell.sea;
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

  /** The last forecast's, as a `Complex`. */
  phase(): v128 {
    return this.determinant.phase();
  }

  /**
   * Π σ/√(σ² + blur) = det A / √det(A A† + blur), where A is the orbitals over √n, and the real ones but the constant
   * times √2. This is ln of that over the determinant of the orbitals.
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
