// Provides the determinants and inverses that the oracle needs.

export type Matrix = number[][];

/** Inverts a matrix by Gauss–Jordan elimination with row pivoting. Also returns ln |det| and the determinant's sign. */
export function invert(matrix: Matrix): { inverse: Matrix; log: number; sign: number } {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  let log = 0;
  let sign = 1;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    const pivotRow = rows[best];
    rows[best] = rows[column];
    rows[column] = pivotRow;
    const pivot = pivotRow[column];
    log += Math.log(Math.abs(pivot));
    sign *= Math.sign(pivot) * (best === column ? 1 : -1);
    for (let j = 0; j < 2 * size; j++) rows[column][j] /= pivot;
    for (let i = 0; i < size; i++) {
      const multiple = i === column ? 0 : rows[i][column];
      for (let j = 0; j < 2 * size; j++) rows[i][j] -= multiple * rows[column][j];
    }
  }
  return { inverse: rows.map((row) => row.slice(size)), log, sign };
}

/** Returns the factor by which the determinant changes if `row` takes the place of row i. */
export function rowRatio(inverse: Matrix, i: number, row: readonly number[]): number {
  let ratio = 0;
  for (let k = 0; k < row.length; k++) ratio += row[k] * inverse[k][i];
  return ratio;
}

/** Returns the condition number of ln |rowRatio|, which is the length of its gradient in the entries of the matrix and of the row. */
export function ratioCondition(inverse: Matrix, i: number, row: readonly number[]): number {
  const overlaps = row.map((_, j) => rowRatio(inverse, j, row));
  return (Math.hypot(...inverse.map((line) => line[i])) * Math.hypot(1, ...overlaps)) / Math.abs(overlaps[i]);
}

/** Updates an inverse by Sherman and Morrison's formula, when `row` takes the place of row i. */
export function replaceRow(inverse: Matrix, i: number, row: readonly number[]): void {
  const overlaps = row.map((_, j) => rowRatio(inverse, j, row));
  for (const line of inverse) {
    const scaled = line[i] / overlaps[i];
    for (let j = 0; j < line.length; j++) line[j] -= scaled * overlaps[j];
    line[i] = scaled;
  }
}

/** Returns ln |det| and arg det of the matrix exp(i angles), by elimination with row pivoting. */
export function complexLogDeterminant(angles: Matrix): { log: number; angle: number } {
  const rows = angles.map((row) => ({ re: row.map(Math.cos), im: row.map(Math.sin) }));
  let log = 0;
  let angle = 0;
  for (let column = 0; rows.length > 0; column++) {
    const moduli = rows.map(({ re, im }) => Math.hypot(re[column], im[column]));
    const best = moduli.indexOf(Math.max(...moduli));
    const [pivot] = rows.splice(best, 1);
    const x = pivot.re[column];
    const y = pivot.im[column];
    log += Math.log(moduli[best]);
    angle += Math.atan2(y, x) + Math.PI * best;
    for (const { re, im } of rows) {
      // The pivot's row is subtracted a + ib times.
      const a = (re[column] * x + im[column] * y) / moduli[best] ** 2;
      const b = (im[column] * x - re[column] * y) / moduli[best] ** 2;
      for (let j = column; j < re.length; j++) {
        re[j] -= a * pivot.re[j] - b * pivot.im[j];
        im[j] -= a * pivot.im[j] + b * pivot.re[j];
      }
    }
  }
  return { log, angle };
}
