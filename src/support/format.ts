// Formats numbers, error bars, durations and lists as text for people to read.

export { formatTable } from "./text-table.js";

/** Replaces a number's leading hyphen by a true minus sign, and drops the sign of a number that is printed as zero. */
function withMinusSign(text: string): string {
  return text.replace(/^-(?=[0.]*$)/, "").replace(/^-/, "−");
}

/**
 * Formats a value with its error in brackets, in units of the value's last digit. The error has two digits if it starts
 * with 1 or 2, and otherwise one: −1.923(9), −2.2(16), 12350(120). Very large and very small values get a power of ten,
 * as in 3.2(4)e-7. A value whose error is only rounding is printed alone, to seven digits.
 */
export function formatEstimate({ mean, error }: { mean: number; error: number }): string {
  if (error <= Math.max(1e-9 * Math.abs(mean), 1e-300))
    return withMinusSign(String(Number(mean.toPrecision(7))).replace("e+", "e"));
  const [errorMantissa, errorExponent] = error.toExponential(1).split("e").map(Number);
  const lastDigitExponent = errorExponent - (errorMantissa < 3 ? 1 : 0);
  const inLastDigits = (value: number): number =>
    Math.sign(value) * Math.round(Math.abs(value) / Number(`1e${lastDigitExponent}`));

  const leadingExponent = Number(Math.max(Math.abs(mean), error).toExponential().split("e")[1]);
  const isTiny = errorExponent < -6 && leadingExponent < -3;
  const isHuge = lastDigitExponent > 0 && leadingExponent >= 6;
  const printedExponent = isTiny || isHuge ? leadingExponent : 0;

  const decimals = printedExponent - lastDigitExponent;
  const meanText = Number(`${inLastDigits(mean)}e${-decimals}`).toFixed(Math.max(decimals, 0));
  const errorText = `${inLastDigits(error)}${"0".repeat(Math.max(-decimals, 0))}`;
  return `${withMinusSign(meanText)}(${errorText})${printedExponent === 0 ? "" : `e${printedExponent}`}`;
}

/** Formats a number to three significant digits, with a power of ten if it is very large or small: 0.0132, 12,300, 1.28e10. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size < 1e-3 && size > 0)) return withMinusSign(value.toExponential(2).replace(/\.?0*e\+?/, "e"));
  // The commas are inserted here because the first call of toLocaleString loads locale data, which would slow every start.
  const text = String(Number(value.toPrecision(3)));
  return withMinusSign(size < 1 ? text : text.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Formats a fraction as a percentage, so that 0.125 becomes "12.5%". */
export function formatPercent(fraction: number): string {
  return `${formatNumber(100 * fraction)}%`;
}

const SECONDS_PER_YEAR = 31_557_600;
/** A longer duration is printed only as "more than" this, because no digit of such a forecast can be trusted. */
const MAX_PRINTED_SECONDS = 1000 * SECONDS_PER_YEAR;

interface TimeUnit {
  name: string;
  seconds: number;
}

const SECOND: TimeUnit = { name: "s", seconds: 1 };
const LONGER_TIME_UNITS: readonly TimeUnit[] = [
  { name: "years", seconds: SECONDS_PER_YEAR },
  { name: "days", seconds: 86_400 },
  { name: "h", seconds: 3600 },
  { name: "min", seconds: 60 },
];

/** Formats a duration in the longest unit that fits into it at least twice: "90 s", "3.5 h". */
export function formatDuration(seconds: number): string {
  if (seconds > MAX_PRINTED_SECONDS) return `more than ${formatDuration(MAX_PRINTED_SECONDS)}`;
  const unit = LONGER_TIME_UNITS.find((longer) => seconds >= 2 * longer.seconds) ?? SECOND;
  const count = seconds / unit.seconds;
  return `${count < 10 ? count.toFixed(1) : formatNumber(Math.round(count))} ${unit.name}`;
}

/** Formats the time that something is expected to take: "about 3.5 h", or "more than 1,000 years". */
export function formatForecast(seconds: number): string {
  return `${seconds > MAX_PRINTED_SECONDS ? "" : "about "}${formatDuration(seconds)}`;
}

/** Joins items as a sentence would: "a, b or c". */
export function formatList(items: readonly (string | number)[], conjunction: string = "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${String(items.at(-1))}`;
}
