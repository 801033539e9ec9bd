import { range } from "./arrays.js";

const PREFERRED = [1, 1.2, 1.4, 1.6, 2, 2.4, 2.8, 3.2, 4, 4.8, 5.6, 6.4, 8];

/** The round number next below a value, or just above it. It can be halved, and nearby values have the same. */
export function preferred(value: number): number {
  const series = range(14, (decade) => PREFERRED.map((digits) => Number(`${digits}e${decade - 9}`))).flat();
  return series.findLast((one) => one <= 1.08 * value) ?? series[0];
}
