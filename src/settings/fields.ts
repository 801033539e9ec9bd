// Defines the kinds of value that a setting may have, and how each is checked.
import * as z from "zod/mini";
import { formatList } from "../support/format.js";
import { didYouMean } from "../support/nearest.js";
import { readNumber, readTruth, spelledAs } from "./spelling.js";

/** The part of a Zod schema that is used. The library's types name this instead, so that its users need no Zod. */
export interface Parser<Output> {
  safeParse(value: unknown): { success: true; data: Output } | { success: false };
}

/** A kind of value: how it is checked, and what a flag or a form needs to know of it. */
export interface Field<Output, Input = Output> {
  kind: "number" | "integer" | "numbers" | "switch" | "choice" | "list" | "text";
  parser: Parser<Output>;
  /** Describes a valid value, in words that can follow "must be". */
  expected: string;
  choices?: readonly string[];
  limits?: readonly [lowest: number, highest: number];
  /** This field is never set. It only carries the type that a program may pass. */
  input?: Input;
}

/** Lets a parser also take text, since flags, forms and links give every value as text. */
function fromText<T>(convert: (text: string) => unknown, parser: z.ZodMiniType<T>): z.ZodMiniType<T> {
  return z.pipe(
    z.transform((value: unknown) => (typeof value === "string" ? convert(value) : value)),
    parser,
  );
}

function bounded(kind: "number" | "integer", lowest: number, highest: number): Field<number> {
  const parser = (kind === "integer" ? z.int() : z.number()).check(z.gte(lowest), z.lte(highest));
  const show = (limit: number): string =>
    Math.abs(limit) >= 1e6 && limit % 1e6 === 0 ? limit.toExponential().replace("+", "") : String(limit);
  return {
    kind,
    parser: fromText(readNumber, parser),
    expected: `${kind === "integer" ? "a whole" : "a"} number from ${show(lowest)} to ${show(highest)}`,
    limits: [lowest, highest],
  };
}

export function number(lowest: number, highest: number): Field<number> {
  return bounded("number", lowest, highest);
}

export function integer(lowest: number, highest: number): Field<number> {
  return bounded("integer", lowest, highest);
}

/** Accepts an array of numbers of any length, or a comma list of them. */
export function numbers(lowest: number, highest: number): Field<number[], number[] | string> {
  const { parser, expected } = number(lowest, highest);
  const entries = z.array(parser as z.ZodMiniType<number>).check(z.minLength(1));
  const listed = z.transform((value: unknown) => (typeof value === "string" ? splitList(value) : [value].flat()));
  return { kind: "numbers", parser: z.pipe(listed, entries), expected: `a comma list, each ${expected}` };
}

/** Accepts a list of numbers, or one word in its place. */
export function numbersOr<const Word extends string>(
  word: Word,
  list: Field<number[], unknown>,
): Field<number[] | Word, number[] | string> {
  const parser = z.union([oneOf([word]), list.parser as z.ZodMiniType<number[]>]);
  return { kind: "numbers", parser, expected: `${word}, or ${list.expected}` };
}

export function toggle(): Field<boolean> {
  return { kind: "switch", parser: fromText(readTruth, z.boolean()), expected: "true or false" };
}

export function text(expected: string): Field<string> {
  return { kind: "text", parser: z.string().check(z.minLength(1)), expected };
}

function oneOf<T extends string>(choices: readonly T[]): z.ZodMiniType<T> {
  return fromText((text) => spelledAs(text, choices), z.enum(choices));
}

export function choice<const T extends string>(choices: readonly T[]): Field<T> {
  return { kind: "choice", parser: oneOf(choices), expected: formatList(choices), choices };
}

/** This type takes any text, and unlike `string` it still lets an editor offer the choices beside it. */
type Path = string & Record<never, never>;

/** Accepts one of the choices, or any other text, which then names a file. */
export function choiceOrFile<const T extends string>(choices: readonly T[]): Field<string, T | Path> {
  const parser = fromText((text) => spelledAs(text, choices) ?? text, z.string().check(z.minLength(1)));
  return { kind: "choice", parser, expected: formatList([...choices, "a file's path"]), choices };
}

export function splitList(list: string = ""): string[] {
  return list
    .split(",")
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** A list such as "a" or "a,b". The type checks only its first name, whereas an array has every name checked. */
export type CommaList<T extends string> = T | `${T},${string}`;

/** Accepts some of the choices, as a comma list or an array. The parsed value is a comma list in the choices' order. */
export function list<const T extends string>(choices: readonly T[]): Field<CommaList<T>, CommaList<T> | readonly T[]> {
  const items = fromText((text) => splitList(text.replaceAll("+", ",")), z.array(oneOf(choices)).check(z.minLength(1)));
  const parser = z.pipe(
    items,
    z.transform((given: T[]) => choices.filter((item) => given.includes(item)).join(",") as CommaList<T>),
  );
  return { kind: "list", parser, expected: `a comma list of ${formatList(choices)}`, choices };
}

/** Quotes a value or a name for a message, shortened and on one line. */
export function quoted(value: unknown): string {
  const shown = ["string", "object"].includes(typeof value) ? JSON.stringify(value) : String(value);
  return shown.length > 60 ? `${shown.slice(0, 60)}…` : shown;
}

function remedy({ choices, limits }: Field<unknown, unknown>, value: unknown): string {
  const typed = typeof value === "string" ? value : Array.isArray(value) ? value.join(",") : "";
  if (limits && /^\s*[+-]?\d+,\d/.test(typed)) return " Write it with a decimal point and no commas.";
  const wrong = choices && splitList(typed).find((item) => !spelledAs(item, choices));
  return wrong ? didYouMean(wrong, choices) : "";
}

/** Says why a value was refused, and suggests the choice that it resembles, if there is one. */
export function complaint(field: Field<unknown, unknown>, value: unknown): string {
  // "NaN" would read as a result gone wrong.
  const given = /^"?[+-]?nan"?$/i.test(quoted(value)) ? "and what was given is not a number" : `not ${quoted(value)}`;
  return `must be ${field.expected}, ${given}.${remedy(field, value)}`;
}
