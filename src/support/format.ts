// Numbers, durations and lists as text.

export { formatTable } from "./text-table.js";

/** A number as it is printed: with a true minus sign. */
function withMinus(text: string): string {
  return text.replace(/^-(?=[0.]*$)/, "").replace(/^-/, "−");
}

/**
 * The one style of an error bar: in units of the last digit, with two digits when it starts with 1 or 2.
 * So −1.923(9), −2.2(16) and 12350(120); and with a power of ten for the very large and small, 3.2(4)e-7.
 */
export function formatEstimate({ mean, error }: { mean: number; error: number }): string {
  if (error <= Math.max(1e-9 * Math.abs(mean), 1e-300))
    return withMinus(String(Number(mean.toPrecision(7))).replace("e+", "e"));
  const [leading, exponent] = error.toExponential(1).split("e").map(Number);
  const lastPlace = exponent - (leading < 3 ? 1 : 0);
  const inUnits = (value: number): number => Math.sign(value) * Math.round(Math.abs(value) / Number(`1e${lastPlace}`));
  const size = Number(Math.max(Math.abs(mean), error).toExponential().split("e")[1]);
  const power = (exponent < -6 && size < -3) || (lastPlace > 0 && size >= 6) ? size : 0;
  const decimals = power - lastPlace;
  const digits = Number(`${inUnits(mean)}e${-decimals}`).toFixed(Math.max(decimals, 0));
  const bar = `${inUnits(error)}${"0".repeat(Math.max(-decimals, 0))}`;
  return `${withMinus(digits)}(${bar})${power === 0 ? "" : `e${power}`}`;
}

/** Three significant digits, and powers of ten for the very large and small: 0.0132, 12,300, 1.28e10. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size < 1e-3 && size > 0)) return withMinus(value.toExponential(2).replace(/\.?0*e\+?/, "e"));
  // Not toLocaleString: its first call loads locale data, which every start would wait for.
  const text = String(Number(value.toPrecision(3)));
  return withMinus(size < 1 ? text : text.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function formatPercent(share: number): string {
  return `${formatNumber(100 * share)}%`;
}

const YEAR = 31_557_600;
/** Nobody waits longer, and a forecast of it has no digits. */
const LONGEST_DURATION = 1000 * YEAR;

const UNITS: readonly [name: string, seconds: number][] = [
  ["years", YEAR],
  ["days", 86_400],
  ["h", 3600],
  ["min", 60],
];

export function formatDuration(seconds: number): string {
  if (seconds > LONGEST_DURATION) return `more than ${formatDuration(LONGEST_DURATION)}`;
  const [name, length] = UNITS.find(([, unit]) => seconds >= 2 * unit) ?? ["s", 1];
  const count = seconds / length;
  return `${count < 10 ? count.toFixed(1) : formatNumber(Math.round(count))} ${name}`;
}

/** What something will take: "about 3.5 h", or "more than 1,000 years". */
export function formatForecast(seconds: number): string {
  return `${seconds > LONGEST_DURATION ? "" : "about "}${formatDuration(seconds)}`;
}

/** "a, b or c" */
export function formatList(items: readonly (string | number)[], conjunction: string = "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${String(items.at(-1))}`;
}
