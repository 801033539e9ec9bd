import { Cell } from "../cell/cell";
import { Particles } from "../cell/particles";
import { Spline } from "../cell/spline";
import { Factor } from "../factors/factor";
import { createFactor } from "../factors/list";
import { Description } from "../host/description";
import { GaussJordan } from "../math/gauss-jordan";
import { Vectors } from "../math/memory";
import { Simd } from "../math/simd";

/**
 * Forecasts Ω(R), the shadows' mean sign at fixed R, up to a constant. Take the orbital matrix at the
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
  /** One spin's orbitals. */
  private readonly rows: Vectors = Vectors.create((this.cell.perSpin + 3) * this.cell.orbitals.vectors);
  private readonly gram: GaussJordan = GaussJordan.shared(this.cell.perSpin);

  constructor(
    private readonly description: Description,
    private readonly atoms: Particles,
  ) {}

  predict(blur: f64): f64 {
    const atoms = this.atoms;
    const perSpin = this.cell.perSpin;
    atoms.pairs().update();
    atoms.pairs().field(this.shift, 1, this.shifts);
    for (let i = 0; i < atoms.count; i++) this.expected.set(i, i32x4.add(atoms.at(i), Simd.round(this.shifts.at(i))));
    this.determinant.recompute();
    // Π σ/√(σ² + blur) = det A / √det(A Aᵀ + blur), where A is the orbitals times √(2/n), but the constant one times √(1/n).
    let logSize = this.determinant.logValue();
    for (let first = 0; first < atoms.count; first += perSpin) {
      logSize += (<f64>perSpin * Math.log(2.0 / perSpin) - Math.LN2 - this.logGram(first, blur)) / 2;
    }
    return this.determinant.sign * Math.exp(logSize);
  }

  private logGram(first: i32, blur: f64): f64 {
    const size = this.cell.perSpin;
    const vectors = this.cell.orbitals.vectors;
    const gram = this.gram;
    const rows = this.rows;
    this.cell.orbitals.evaluateSpin(this.expected, first, this.cell.orbitals.zeros, rows);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const product = <f64>rows.from(i * vectors).dot(rows.from(j * vectors), vectors);
        const entry = (2 * product + 1) / size + (i == j ? blur : 0);
        gram.row(i).set(j, entry);
        gram.row(j).set(i, entry);
      }
    }
    gram.invert();
    return gram.logAbs;
  }
}
