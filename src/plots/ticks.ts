// Where an axis has its ticks, and what they say.
import { range } from "../support/arrays.js";
import { textWidth } from "./heading.js";

/** In pixels: the least from one tick to the next, and between two labels that stand side by side. */
const SPACING = { x: 50, y: 30 };
const GAP = 16;

/** 0.25, −1.925, 20k, 1.5M, 1e−5 */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  const text =
    size > 0 && (size < 1e-4 || size >= 1e12)
      ? Number(value.toPrecision(4)).toExponential().replace("+", "")
      : value.toLocaleString("en-US", { maximumSignificantDigits: 8, notation: size >= 1e4 ? "compact" : "standard" });
  return text.replace(/^-0$/, "0").replaceAll("-", "−").replace("K", "k");
}

function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return range(Math.floor(high / step + 1e-9) - first + 1, (index) => Number(((first + index) * step).toPrecision(14)));
}

/** Sets of round numbers between two values, from the densest on. */
function evenSets(low: number, high: number, areWhole: boolean): number[][] {
  const power = Math.floor(Math.log10(high - low)) - 1;
  const steps = [1, 2, 5, 10, 20, 50, 100].map((digits) => digits * 10 ** power);
  return steps.filter((step) => !areWhole || step >= 1).map((step) => multiples(low, high, step));
}

/** The same of powers of ten, and of steps between them. */
function logarithmicSets(low: number, high: number): number[][] {
  const first = Math.floor(Math.log10(low));
  const powers = range(Math.ceil(Math.log10(high)) - first + 1, (index) => first + index);
  const numbers = (some: number[], digits: number[]): number[] =>
    some.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`))).filter((x) => x >= low && x <= high);
  return [
    ...[[1, 2, 5], [1, 3], [1]].map((digits) => numbers(powers, digits)),
    ...[2, 3, 5, 10, 50].map((stride) =>
      numbers(
        powers.filter((power) => power % stride === 0),
        [1],
      ),
    ),
  ];
}

/** As many round numbers among some values as have room for their labels along so many pixels. */
export function ticksFor(side: "x" | "y", values: readonly number[], length: number, isLog: boolean = false): number[] {
  const [low, high] = values.reduce(
    ([least, most], x) => [Math.min(least, x), Math.max(most, x)],
    [Infinity, -Infinity],
  );
  if (!(high - low > 1e-12 * Math.abs(high))) return values.slice(0, 1);
  const scale = isLog ? Math.log : Number;
  const distance = (from: number, to: number): number =>
    (length * (scale(to) - scale(from))) / (scale(high) - scale(low));
  const needed = (from: number, to: number): number =>
    Math.max(SPACING[side], side === "x" ? textWidth(formatTick(from) + formatTick(to)) / 2 + GAP : 0);
  const fits = (ticks: number[]): boolean =>
    ticks.slice(1).every((to, k) => distance(ticks[k], to) >= needed(ticks[k], to));
  const sets =
    isLog && high >= 10 * low ? logarithmicSets(low, high) : evenSets(low, high, values.every(Number.isInteger));
  return sets.find((ticks) => ticks.length > 0 && fits(ticks)) ?? [low];
}
