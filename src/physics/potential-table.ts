// A potential from a table of r and V: between its rows, beyond its ends, and whether it is good enough.
import { clamp } from "../support/arrays.js";
import { formatNumber } from "../support/format.js";
import { exp, log, square } from "../support/portable-math.js";

/** In Å, rising, and in K. */
export interface PotentialTable {
  r: readonly number[];
  V: readonly number[];
}

/** A polynomial goes through so many rows; through their logarithms where all lie above the wall's foot, in K. */
const STENCIL = 6;
const FOOT = 50;
const FEWEST_ROWS = 12;
/** A table starts this high, in K, or this near, in Å; and ends this close to zero, in K. */
const WALL = { height: 300, radius: 0.5 };
const FADED = 0.3;
/** A polynomial of one degree less may differ by so much, in K and as a share; high on the wall by a tenth. */
const TOLERANCE = { absolute: 0.05, relative: 0.005, height: 1000 };

/** The polynomial through so many rows around the one before x. */
function throughRows({ r, V }: PotentialTable, before: number, count: number, x: number): number {
  const first = clamp(before + 1 - (count >> 1), 0, r.length - count);
  const given = V.slice(first, first + count);
  const isWall = given.every((value) => value > FOOT);
  const values = isWall ? given.map(log) : given;
  // Neville's scheme.
  for (let span = 1; span < count; span++) {
    for (let k = 0; k + span < count; k++) {
      const [left, right] = [r[first + k], r[first + k + span]];
      values[k] = ((right - x) * values[k] + (x - left) * values[k + 1]) / (right - left);
    }
  }
  return isWall ? exp(values[0]) : values[0];
}

/** A wall goes on as the exponential through its first two rows. Anything else stays level. */
function belowTable({ r, V }: PotentialTable): (x: number) => number {
  const steepness = V[0] > V[1] && V[1] > 0 ? log(V[0] / V[1]) / (r[1] - r[0]) : 0;
  return (x) => V[0] * exp(Math.min(steepness * (r[0] - x), 100));
}

/** A/r⁶ + B/r⁸ through the last row and one a tenth nearer; or, unless A and B then have one sign, A/r⁶ alone. */
function beyondTable({ r, V }: PotentialTable): (x: number) => number {
  const [end, last] = [r[r.length - 1], V[V.length - 1]];
  const inner = Math.max(
    r.findLastIndex((x) => x <= 0.9 * end),
    0,
  );
  const y = square(end / r[inner]);
  const fitted = (V[inner] / (last * y * y * y) - 1) / (y - 1);
  const share = fitted > 0 && fitted < 1 ? fitted : 0;
  return (x) => {
    const z = square(end / x);
    return last * z * z * z * (1 - share + share * z);
  };
}

/** The last row that is not beyond x. */
function rowBefore(r: readonly number[], x: number): number {
  let [low, high] = [0, r.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = r[middle] <= x ? [middle, high] : [low, middle];
  }
  return low;
}

export function interpolated(table: PotentialTable): (x: number) => number {
  const { r } = table;
  const [below, beyond] = [belowTable(table), beyondTable(table)];
  return (x) =>
    x < r[0] ? below(x) : x > r[r.length - 1] ? beyond(x) : throughRows(table, rowBefore(r, x), STENCIL, x);
}

/** A run's settings hold no distance beyond this, in Å. */
const FARTHEST = 1e4;

/** At most so many of a table's rows. Their steps grow with 1 Å + r, so a long tail does not starve the well. */
export function thinned(table: PotentialTable, mostRows: number): PotentialTable {
  const { r, V } = table;
  const last = r.findLastIndex((x) => x <= FARTHEST);
  if (r.length <= mostRows && last === r.length - 1) return table;
  const growth = exp(log((1 + r[last]) / (1 + r[0])) / (mostRows - 2));
  const kept = [0];
  for (let row = 1; row < last; row++) if (1 + r[row] >= growth * (1 + r[kept[kept.length - 1]])) kept.push(row);
  kept.push(last);
  return { r: kept.map((row) => r[row]), V: kept.map((row) => V[row]) };
}

function isCoarseAfter(table: PotentialTable, row: number): boolean {
  const middle = (table.r[row] + table.r[row + 1]) / 2;
  const [value, cruder] = [STENCIL, STENCIL - 1].map((count) => throughRows(table, row, count, middle));
  const relative = table.V[row + 1] > TOLERANCE.height ? 0.1 : TOLERANCE.relative;
  return table.r[row + 1] > 1.5 && Math.abs(value - cruder) > TOLERANCE.absolute + relative * Math.abs(value);
}

/** Why a table cannot stand for a potential, with the remedy; or nothing. */
export function faultOf(table: PotentialTable): string | undefined {
  const { r, V } = table;
  const distance = (row: number): number => Number(r[row].toPrecision(7));
  const at = (row: number): string => `V = ${formatNumber(V[row])} K at r = ${distance(row)} Å`;
  const units = "check that r is in Å and V in K";
  if (r.length !== V.length) return `has ${r.length} distances and ${V.length} values. Give a value for each distance.`;
  const disorder = r.findIndex((x, row) => row > 0 && x <= r[row - 1]);
  if (disorder > 0)
    return `is out of order: r = ${distance(disorder)} follows ${distance(disorder - 1)}, in row ${disorder + 1}. Sort it by rising r, with each distance once.`;
  if (r.length < FEWEST_ROWS)
    return `is too short: it has ${r.length} rows. Give at least ${FEWEST_ROWS}, such as one every 0.05 Å from 1.5 to 10 Å.`;
  if (r[0] < 0) return `starts at r = ${distance(0)}. Put the distances in the first column, and V in the second.`;
  if (V[0] < WALL.height && r[0] > WALL.radius)
    return `is too short: it starts with ${at(0)}, and atoms come nearer. Start it where V is above ${WALL.height} K, and ${units}.`;
  if (Math.abs(V[V.length - 1]) > FADED || r[r.length - 1] < 3)
    return `is too short: it ends with ${at(r.length - 1)}. Carry it on beyond 3 Å, until |V| is below ${FADED} K, and ${units}.`;
  const coarse = r.findLastIndex((_, row) => row + 1 < r.length && isCoarseAfter(table, row));
  if (coarse >= 0)
    return `is too coarse, or has a jump, between r = ${distance(coarse)} and ${distance(coarse + 1)} Å. Check the rows there, and give one at least every 0.1 Å.`;
  return undefined;
}
