// Inverts a real matrix from scratch, in single precision.
import { ROW_BITS } from "./gauss-jordan";
import { Inverse } from "./inverse";
import { Vectors } from "./memory";

/**
 * This is several times faster than `GaussJordan`, but too imprecise to start a series of updates from. The matrix's
 * rows replace those of the identity one after another, each in the place where its ratio is largest, which is partial
 * pivoting.
 */
@final
export class SingleInversion {
  /** The determinant is sign × e^logAbs. */
  sign: f32 = 1;
  logAbs: f64 = 0;
  /** This lists the place of each row that has been inserted, and then the places that are still free. */
  private readonly places: StaticArray<i32> = new StaticArray<i32>(this.capacity);

  constructor(private readonly capacity: i32) {}

  /** Inverts a matrix whose rows lie `stride` vectors apart. */
  invert(rows: Vectors, stride: i32, size: i32, into: Inverse): void {
    const places = this.places;
    let product: f64 = 1;
    this.sign = 1;
    this.logAbs = 0;
    into.setToIdentity();
    for (let row = 0; row < size; row++) places[row] = row;
    for (let row = 0; row < size; row++) {
      into.update(rows.from(row * stride), 1);
      let largest = 0;
      for (let k = row; k < size; k++)
        largest = max(largest, (reinterpret<i32>(abs(into.multiplier(places[k]))) & ~ROW_BITS) | k);
      const best = largest & ROW_BITS;
      const place = places[best];
      places[best] = places[row];
      places[row] = place;
      product *= best == row ? into.pivotOn(place) : -into.pivotOn(place);
      if (row + 1 < size && (row & 15) != 15) continue;
      this.sign *= <f32>copysign(1, product);
      this.logAbs += Math.log(abs(product));
      product = 1;
    }
    this.sortRows(size, into);
  }

  /** Moves each row of the inverse from the place where it was inserted to its own index. */
  private sortRows(size: i32, inverse: Inverse): void {
    const places = this.places;
    for (let start = 0; start < size; start++) {
      let row = start;
      for (let place = places[row]; place != start; place = places[row]) {
        inverse.swapRows(row, place);
        places[row] = row;
        row = place;
      }
      places[row] = row;
    }
  }
}
