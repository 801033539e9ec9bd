// Provides the oracle's complex numbers, and values that are kept as logarithms so that they cannot overflow.
import { addUp } from "./points.js";

/** The value sign × exp(log + i angle). A sign that is left out is 1, and an angle 0. */
export interface LogValue {
  log: number;
  sign?: number;
  angle?: number;
}

export interface ComplexNumber {
  real: number;
  imaginary: number;
}

export function complexProduct(a: ComplexNumber, b: ComplexNumber): ComplexNumber {
  return {
    real: a.real * b.real - a.imaginary * b.imaginary,
    imaginary: a.real * b.imaginary + a.imaginary * b.real,
  };
}

/** Divides one value by another. */
export function valueRatio(numerator: LogValue, denominator: LogValue): ComplexNumber {
  const size = (numerator.sign ?? 1) * (denominator.sign ?? 1) * Math.exp(numerator.log - denominator.log);
  const angle = (numerator.angle ?? 0) - (denominator.angle ?? 0);
  return { real: size * Math.cos(angle), imaginary: size * Math.sin(angle) };
}

/** Multiplies values. */
export function multiplyValues(...values: LogValue[]): Required<LogValue> {
  return {
    log: addUp(values.map(({ log }) => log)),
    sign: values.reduce((all, { sign = 1 }) => all * sign, 1),
    angle: addUp(values.map(({ angle = 0 }) => angle)),
  };
}
