export type Matrix = number[][];

/** Gauss–Jordan elimination with row pivoting. `log` and `sign` are the determinant's. */
export function invert(matrix: Matrix): { inverse: Matrix; log: number; sign: number } {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  let log = 0;
  let sign = 1;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    [rows[column], rows[best]] = [rows[best], rows[column]];
    const pivot = rows[column][column];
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

/** The determinant with `row` in place of row i, over the determinant as it is. */
export function rowRatio(inverse: Matrix, i: number, row: readonly number[]): number {
  let ratio = 0;
  for (let k = 0; k < row.length; k++) ratio += row[k] * inverse[k][i];
  return ratio;
}

/** The condition number of ln |rowRatio|: the length of its gradient in the entries of the matrix and of the row. */
export function ratioCondition(inverse: Matrix, i: number, row: readonly number[]): number {
  const overlaps = row.map((_, j) => rowRatio(inverse, j, row));
  return (Math.hypot(...inverse.map((line) => line[i])) * Math.hypot(1, ...overlaps)) / Math.abs(overlaps[i]);
}

/** Updates an inverse in place for `row` in place of row i, after Sherman and Morrison. */
export function replaceRow(inverse: Matrix, i: number, row: readonly number[]): void {
  const overlaps = row.map((_, j) => rowRatio(inverse, j, row));
  for (const line of inverse) {
    const scaled = line[i] / overlaps[i];
    for (let j = 0; j < line.length; j++) line[j] -= scaled * overlaps[j];
    line[i] = scaled;
  }
}

/** ln |det| and arg det of the matrix exp(i angles), by elimination with row pivoting. */
export function complexLogDeterminant(angles: Matrix): { log: number; angle: number } {
  const rows = angles.map((row) => ({ re: row.map(Math.cos), im: row.map(Math.sin) }));
  let [log, angle] = [0, 0];
  for (let column = 0; rows.length > 0; column++) {
    const sizes = rows.map(({ re, im }) => Math.hypot(re[column], im[column]));
    const best = sizes.indexOf(Math.max(...sizes));
    const [pivot] = rows.splice(best, 1);
    const [x, y] = [pivot.re[column], pivot.im[column]];
    log += Math.log(sizes[best]);
    angle += Math.atan2(y, x) + Math.PI * best;
    for (const { re, im } of rows) {
      const a = (re[column] * x + im[column] * y) / sizes[best] ** 2;
      const b = (im[column] * x - re[column] * y) / sizes[best] ** 2;
      for (let j = column; j < re.length; j++) {
        re[j] -= a * pivot.re[j] - b * pivot.im[j];
        im[j] -= a * pivot.im[j] + b * pivot.re[j];
      }
    }
  }
  return { log, angle };
}
