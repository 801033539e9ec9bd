// Finds the names of a table's columns.
import { isBlank, isComment, isValue, quoted, refuseLine, resemblesNumber, splitLine, type Dialect } from "./cells.js";
import { declaredNames } from "./conventions.js";
import { areUnits, isSentence, likeness } from "./wording.js";

/** A row of numbers, to which a header has to fit. */
export interface Row {
  line: number;
  cells: string[];
  delimiter: Dialect["delimiter"];
}

/** A line that has a name for each cell of a row; empty where it has none. */
export interface Naming {
  line: number;
  names: string[];
  /** How much they look like names, up to 1. Below 0, the line is a remark or holds units. */
  score: number;
}

export interface Header {
  names?: string[];
  warnings: string[];
}

const SCORES = { units: -0.5, phrases: -0.25, remark: -1 } as const;
/** To win over a nearer line without a warning, a line needs this score, and a lead of this much. */
const CONVINCING = 0.75;
const CLEAR_LEAD = 0.5;

function outranks(naming: Naming, other: Naming): boolean {
  return naming.score >= Math.max(CONVINCING, other.score + CLEAR_LEAD);
}

function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, "");
}

/** A header's names. Between spaces, a unit in brackets belongs to the name before it, or two spaces part names. */
function namesIn(line: string, { delimiter, cells }: Row): string[] | undefined {
  const whole = isComment(line) ? line.replace(/^\s*[#%!]+ */, "") : line;
  const tries = [whole.replace(/^(col(umn)?s|fields|variables) ?[:=] */i, ""), whole].flatMap((text) => {
    const spaced = [splitLine(text, " "), text.trim().split(/(?<=\S)\s+(?![\s([])/), text.trim().split(/\s{2,}|\t/)];
    const own = cells.length === 1 && splitLine(text, ",").length === 1 ? [splitLine(text, "\t")] : [];
    return delimiter === " "
      ? [...own, ...spaced]
      : [splitLine(text, delimiter), ...(delimiter === "\t" ? spaced : [])];
  });
  const filled = cells.findLastIndex((cell) => cell !== "") + 1;
  const names = tries.find(({ length }) => length === cells.length || length === filled);
  return names && cells.map((_, column) => printable(names.at(column) ?? ""));
}

/** Those of some lines that have something in them, the nearest to the row first. Rulers such as ---- have not. */
function linesAbove(lines: readonly string[], from: number, row: number): number[] {
  return Array.from({ length: row - from }, (_, step) => row - 1 - step).filter(
    (index) => !isBlank(lines[index]) && !/^[\s#%!=_+|-]*$/.test(lines[index]),
  );
}

export function nearestLineAbove(lines: readonly string[], row: number): number | undefined {
  return linesAbove(lines, 0, row).at(0);
}

function scoreOf(names: readonly string[], { delimiter }: Row): number {
  if (areUnits(names)) return SCORES.units;
  if (delimiter === " ") {
    // A name may have several words, as "Energy per atom" has. A remark over one column is known by its first.
    if (isSentence(names.length === 1 ? names[0].split(" ", 1) : names)) return SCORES.remark;
    if (isSentence(names.join(" ").split(" "))) return SCORES.phrases;
  }
  return Math.max(likeness(names), 0);
}

/** The lines from `from` on that could name a row's cells, the nearest first. A row that is commented out cannot. */
export function namingsAbove(lines: readonly string[], from: number, row: Row): Naming[] {
  return linesAbove(lines, from, row.line).flatMap((line) => {
    const names = /^\s*@/.test(lines[line]) && isComment(lines[line]) ? undefined : namesIn(lines[line], row);
    if (!names || names.every((name, column) => isValue(name) || !isValue(row.cells[column]))) return [];
    return [{ line, names, score: scoreOf(names, row) }];
  });
}

/** The names that the comments from `from` on declare for a row. */
export function declaredAbove(lines: readonly string[], from: number, row: Row): string[] | undefined {
  const names = declaredNames(lines.slice(from, row.line).filter(isComment), row.cells.length);
  if (names && names.length !== row.cells.length)
    throw refuseLine(
      row.line,
      `it has ${row.cells.length} cells, and its header ${names.length} names. Correct one of them.`,
    );
  return names?.map(printable);
}

/** A first row with a slip in it must not pass for a header or a title, and so be lost. */
function checkIsNoRow(lines: readonly string[], index: number, first: Row): void {
  const [cells, row] = [namesIn(lines[index], first) ?? splitLine(lines[index], first.delimiter), first.cells];
  const isWhole = cells.length === row.length;
  const telling = isWhole ? cells : cells.slice(0, 1);
  if (!telling.some((cell, column) => resemblesNumber(cell) && isValue(row[column]))) return;
  const odd = cells.findIndex((cell, column) => isWhole && isValue(row[column]) && !isValue(cell));
  const flaw =
    odd >= 0 ? `cell ${odd + 1} holds ${quoted(cells[odd])}` : `it has ${cells.length} of their ${row.length} cells`;
  throw refuseLine(
    index,
    `it has numbers like the rows below, but ${flaw}. Correct it, or start it with # if it is no row.`,
  );
}

/** Comments of one word each, as many as there are cells. */
function listedNames(lines: readonly string[], above: readonly number[], { cells }: Row): string[] | undefined {
  const words = above.map((index) => /^\s*[#%!]+\s*(\p{L}\S*(?: [([].*[)\]])?)\s*$/u.exec(lines[index])?.[1] ?? "");
  const names = words.slice(0, [...words, ""].indexOf("")).reverse();
  return names.length === cells.length && names.length > 1 ? names.map(printable) : undefined;
}

/** The header that the user has pointed to. */
export function headerAt(lines: readonly string[], line: number, row: Row): Header {
  const names = line < row.line ? namesIn(lines[line], row) : undefined;
  if (names) return { names, warnings: [] };
  throw refuseLine(line, `it is no line of ${row.cells.length} names above the numbers. Check --header.`);
}

/**
 * The likeliest of the namings, and whether it is in doubt. `own` is the one that is no comment and that only
 * comments follow: it yields only to a comment that is far more like a header.
 */
function choose(namings: readonly Naming[], own: Naming | undefined, nearest: number): (Naming & Header) | undefined {
  const best = namings.toSorted((a, b) => b.score - a.score).at(0);
  if (own && own.score >= 0 && !(best && outranks(best, own))) return { ...own, warnings: [] };
  if (!best || (best.score === SCORES.remark && best !== own)) return undefined;
  const isRival = (other: Naming): boolean =>
    other.score >= 0 &&
    String(other.names) !== String(best.names) &&
    (other.line < best.line ? other.score === best.score : !outranks(best, other) || other === own);
  const rival = namings.find(isRival);
  const isRemote = best.score < CLEAR_LEAD && namings[0].line !== nearest;
  const doubt = rival ? `, but line ${rival.line + 1} has as many words` : ", for no reason but its count of words";
  const warning = `Line ${best.line + 1} is taken for the columns' names${doubt}. --header LINE settles it.`;
  return { ...best, warnings: rival || isRemote ? [warning] : [] };
}

/** The names of the first row's cells, from the lines between `from` and it. */
export function findHeader(lines: readonly string[], from: number, row: Row): Header {
  const above = linesAbove(lines, from, row.line);
  const all = namingsAbove(lines, from, row);
  // Comments right under a line of text are remarks on it; after an empty line, that text is their title.
  const plain = above.find((index) => !isComment(lines[index])) ?? -1;
  const isTitle = plain < 0 || (isBlank(lines[plain + 1]) && all.some(({ line }) => line > plain));
  if (!isTitle) checkIsNoRow(lines, plain, row);
  const declared = declaredAbove(lines, from, row) ?? (all.length === 0 ? listedNames(lines, above, row) : undefined);
  if (declared) return { names: declared, warnings: [] };

  const own = isTitle ? undefined : all.find(({ line }) => line === plain);
  const isNames = own !== undefined && own.score >= 0;
  const namings = all.filter(({ line }) => line === own?.line || isComment(lines[line]) || !isNames);
  const chosen = choose(namings, own, above[0]);
  if (chosen && (chosen.line >= plain || chosen.score > 0 || own)) return chosen;
  const hint = all.length > 0 ? ` If line ${all[0].line + 1} is the header, add --header ${all[0].line + 1}.` : "";
  const numbering = (index: number): string =>
    `Line ${index + 1} does not have ${row.cells.length} names, so it is taken for a title and the columns are numbered.${hint}`;
  return { warnings: above.slice(0, 1).map(numbering) };
}
