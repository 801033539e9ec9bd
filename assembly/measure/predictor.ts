import { SlaterDeterminant } from "../factors/slater-determinant";
import { GaussJordan } from "../math/gauss-jordan";
import { Vectors } from "../math/memory";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { Spline } from "../math/spline";
import { Box } from "../state/box";
import { PairField } from "./pair-field";

/**
 * Forecasts Ω(R), the shadows' mean sign at fixed R, up to a constant. Take the orbital matrix at the
 * shadows' expected places, with rows of unit length. Each of its singular values σ keeps its sign
 * against the shadows' jitter to the degree σ/√(σ² + blur), and the forecast is the product of these.
 */
@final
export class Predictor {
  readonly backflow: Spline = Spline.create();
  private readonly box: Box;
  private readonly shifts: PairField;
  private readonly expected: Points;
  private readonly determinant: SlaterDeterminant;
  /** One spin's orbitals. */
  private readonly rows: Vectors;
  private readonly gram: GaussJordan;

  constructor(box: Box) {
    const expected = new Points(box.count);
    this.box = box;
    this.expected = expected;
    this.shifts = new PairField(box.count);
    this.gram = box.workspace(box.perSpin);
    this.rows = Vectors.create((box.perSpin + 3) * box.orbitals.vectors);
    this.determinant = new SlaterDeterminant(box, expected);
  }

  predict(atoms: Points, blur: f64): f64 {
    const perSpin = this.box.perSpin;
    this.shifts.compute(atoms, this.backflow, this.backflow, 1);
    for (let i = 0; i < atoms.count; i++)
      this.expected.set(i, i32x4.add(atoms.at(i), Simd.round(this.shifts.field.at(i))));
    this.determinant.recompute();
    // Π σ/√(σ² + blur) = det A / √det(A Aᵀ + blur), where A is the orbitals times √(2/n), but the constant one times √(1/n).
    let logSize = this.determinant.logAbs;
    for (let first = 0; first < atoms.count; first += perSpin) {
      logSize += (<f64>perSpin * Math.log(2.0 / perSpin) - Math.LN2 - this.logGram(first, blur)) / 2;
    }
    return this.determinant.sign * Math.exp(logSize);
  }

  private logGram(first: i32, blur: f64): f64 {
    const size = this.box.perSpin;
    const vectors = this.box.orbitals.vectors;
    const gram = this.gram;
    const rows = this.rows;
    this.box.orbitals.evaluateSpin(this.expected, first, this.box.orbitals.zeros, rows);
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
