// Finds the names of a table's columns in the lines above a row of numbers.
//
// Names that comments declare in a known format come first. Otherwise every line with one word for each cell is a
// candidate, and the one that looks most like names is taken. Where that choice is close, a warning says so.
import { range } from "../support/arrays.js";
import { filledLength, isBlank, isComment, isValue, resemblesNumber, splitLine, type Row } from "./cells.js";
import { declaredNames } from "./declared-names.js";
import { LINE_SCORES, scoreHeader } from "./header-score.js";
import { errorAtLine, quoted } from "./messages.js";

/** A line that could be the header, because it has one name for each cell of a row. */
export interface HeaderCandidate {
  /** The index of the line in the file, counted from 0. */
  line: number;
  /** A name is empty where the line has an empty cell. */
  names: string[];
  /** How much the line looks like names, up to 1. A negative score marks a remark or a line of units. */
  score: number;
}

export interface Header {
  /** The names are missing if no line gives them. */
  names?: string[];
  warnings: string[];
}

/** To be preferred to a line that is nearer to the numbers without a warning, a line needs this score and this lead. */
const CONVINCING_SCORE = 0.75;
const CLEAR_LEAD = 0.5;

const COMMENT_MARK = /^\s*[#%!]+ */;
/** Matches a label in front of the names, as in "Columns: step energy". */
const LIST_LABEL = /^(col(umn)?s|fields|variables) ?[:=] */i;
/** Matches a line that only draws a rule, such as "# ------". */
const RULE = /^[\s#%!=_+|-]*$/;
/** Matches a comment that consists of one name, perhaps with a unit in brackets. */
const SINGLE_NAME_COMMENT = /^\s*[#%!]+\s*(\p{L}\S*(?: [([].*[)\]])?)\s*$/u;

function withoutControlCharacters(name: string): string {
  return name.replace(/\p{Cc}/gu, "");
}

/** Lists the ways in which a header's text could be split into names, from the likeliest on. */
function possibleSplits(text: string, { delimiter, cells }: Row): string[][] {
  if (delimiter === "," || delimiter === ";") return [splitLine(text, delimiter)];
  const atSpaces = [
    splitLine(text, " "),
    // A unit in brackets stays with the name before it: "E (K) T (K)".
    text.trim().split(/(?<=\S)\s+(?![\s([])/),
    // Names that contain spaces are separated by wider gaps: "Local energy   Average sign".
    text.trim().split(/\s{2,}|\t/),
  ];
  // The name of a single column may be the whole line, unless commas make a list of it.
  const isSingleName = cells.length === 1 && splitLine(text, ",").length === 1;
  return delimiter === "\t" || isSingleName ? [splitLine(text, "\t"), ...atSpaces] : atSpaces;
}

/** Splits a line into one name for each cell of a row, if it can be. Empty cells at the row's end need no names. */
function splitIntoNames(line: string, row: Row): string[] | undefined {
  const text = isComment(line) ? line.replace(COMMENT_MARK, "") : line;
  const splits = [text.replace(LIST_LABEL, ""), text].flatMap((version) => possibleSplits(version, row));
  const names = splits.find(({ length }) => length === row.cells.length || length === filledLength(row.cells));
  return names && row.cells.map((_, column) => withoutControlCharacters(names.at(column) ?? ""));
}

/** Lists the indices from `end` − 1 back to `start`, without those of blank lines and rules. */
function writtenLinesAbove(lines: readonly string[], start: number, end: number): number[] {
  return range(end - start, (step) => end - 1 - step).filter(
    (index) => !isBlank(lines[index]) && !RULE.test(lines[index]),
  );
}

/** Returns the index of the nearest line above a given one that is neither blank nor a rule. */
export function nearestLineAbove(lines: readonly string[], index: number): number | undefined {
  return writtenLinesAbove(lines, 0, index).at(0);
}

/** Lists the lines between index `start` and a row that could name its cells, from the nearest on. */
export function headerCandidates(lines: readonly string[], start: number, row: Row): HeaderCandidate[] {
  return writtenLinesAbove(lines, start, row.line).flatMap((line) => {
    const isGraceCommand = /^\s*@/.test(lines[line]) && isComment(lines[line]);
    const names = isGraceCommand ? undefined : splitIntoNames(lines[line], row);
    if (!names) return [];
    // A line with values wherever the row has them is itself a row, perhaps one that was commented out.
    const isRow = names.every((name, column) => isValue(name) || !isValue(row.cells[column]));
    return isRow ? [] : [{ line, names, score: scoreHeader(names, row.delimiter) }];
  });
}

/** Returns the names that the comments between index `start` and a row declare. Their number must fit the row. */
export function namesDeclaredAbove(lines: readonly string[], start: number, row: Row): string[] | undefined {
  const names = declaredNames(lines.slice(start, row.line).filter(isComment), row.cells.length);
  if (names && names.length !== row.cells.length)
    throw errorAtLine(
      row.line,
      `it has ${row.cells.length} cells, and its header ${names.length} names. Correct one of them.`,
    );
  return names?.map(withoutControlCharacters);
}

/** Returns the names from a list of comments with one name each, which ends just above the row and fits its width. */
function namesListedAbove(lines: readonly string[], above: readonly number[], row: Row): string[] | undefined {
  const names: string[] = [];
  for (const index of above) {
    const name = SINGLE_NAME_COMMENT.exec(lines[index])?.[1];
    if (name === undefined) break;
    names.push(withoutControlCharacters(name));
  }
  return names.length === row.cells.length && names.length > 1 ? names.reverse() : undefined;
}

/** Refuses a line above the first row that is itself a damaged row. It would otherwise be lost as a header or a title. */
function checkNotDamagedRow(lines: readonly string[], index: number, firstRow: Row): void {
  const cells = splitIntoNames(lines[index], firstRow) ?? splitLine(lines[index], firstRow.delimiter);
  const hasSameWidth = cells.length === firstRow.cells.length;
  const comparable = hasSameWidth ? cells : cells.slice(0, 1);
  const isNumeric = (column: number): boolean => isValue(firstRow.cells[column]);
  if (!comparable.some((cell, column) => resemblesNumber(cell) && isNumeric(column))) return;
  const damaged = hasSameWidth ? cells.findIndex((cell, column) => isNumeric(column) && !isValue(cell)) : -1;
  const flaw =
    damaged >= 0
      ? `cell ${damaged + 1} holds ${quoted(cells[damaged])}`
      : `it has ${cells.length} of their ${firstRow.cells.length} cells`;
  throw errorAtLine(
    index,
    `it has numbers like the rows below, but ${flaw}. Correct it, or start it with # if it is no row.`,
  );
}

/** Reads the names from the line that the user has given with --header. The index counts from 0. */
export function headerAt(lines: readonly string[], index: number, firstRow: Row): Header {
  const names = index < firstRow.line ? splitIntoNames(lines[index], firstRow) : undefined;
  if (names) return { names, warnings: [] };
  throw errorAtLine(index, `it is no line of ${firstRow.cells.length} names above the numbers. Check --header.`);
}

function clearlyBeats(candidate: HeaderCandidate, other: HeaderCandidate): boolean {
  return candidate.score >= Math.max(CONVINCING_SCORE, other.score + CLEAR_LEAD);
}

/**
 * Chooses the likeliest candidate, with a warning if the choice is in doubt. `uncommented` is the candidate that is no
 * comment and has only comments between it and the numbers. It wins unless another line clearly beats it.
 */
function chooseCandidate(
  candidates: readonly HeaderCandidate[],
  uncommented: HeaderCandidate | undefined,
  nearestLine: number,
): (HeaderCandidate & Header) | undefined {
  const best = candidates.toSorted((a, b) => b.score - a.score).at(0);
  if (!best) return undefined;
  if (uncommented && uncommented.score >= 0 && !clearlyBeats(best, uncommented))
    return { ...uncommented, warnings: [] };
  if (best.score === LINE_SCORES.sentence && best !== uncommented) return undefined;

  const rival = candidates.find((other) => {
    if (other.score < 0 || String(other.names) === String(best.names)) return false;
    const isFartherUp = other.line < best.line;
    return isFartherUp ? other.score === best.score : !clearlyBeats(best, other) || other === uncommented;
  });
  const isWeakAndFar = best.score < CLEAR_LEAD && candidates[0].line !== nearestLine;
  const doubt = rival ? `, but line ${rival.line + 1} has as many words` : ", for no reason but its count of words";
  const warning = `Line ${best.line + 1} is taken for the columns' names${doubt}. --header LINE settles it.`;
  return { ...best, warnings: rival || isWeakAndFar ? [warning] : [] };
}

/** Finds the names for the cells of a table's first row, in the lines between index `start` and that row. */
export function findHeader(lines: readonly string[], start: number, firstRow: Row): Header {
  const above = writtenLinesAbove(lines, start, firstRow.line);
  const candidates = headerCandidates(lines, start, firstRow);

  // The nearest line that is no comment is usually the header, and comments right under it are remarks on it. But if a
  // blank line follows it, and a candidate comes after that, it is only a title.
  const textLine = above.find((index) => !isComment(lines[index])) ?? -1;
  const isTitle = textLine >= 0 && isBlank(lines[textLine + 1]) && candidates.some(({ line }) => line > textLine);
  const mayBeHeader = textLine >= 0 && !isTitle;
  if (mayBeHeader) checkNotDamagedRow(lines, textLine, firstRow);

  const declared =
    namesDeclaredAbove(lines, start, firstRow) ??
    (candidates.length === 0 ? namesListedAbove(lines, above, firstRow) : undefined);
  if (declared) return { names: declared, warnings: [] };

  // If that line looks like names, only comments compete with it. If it holds units, say, the text above it does too.
  const uncommented = mayBeHeader ? candidates.find(({ line }) => line === textLine) : undefined;
  const competing =
    uncommented && uncommented.score >= 0
      ? candidates.filter((candidate) => candidate === uncommented || isComment(lines[candidate.line]))
      : candidates;
  const chosen = chooseCandidate(competing, uncommented, above[0]);
  // A line that unrelated text separates from the numbers needs more in its favour than its count of words.
  if (chosen && (chosen.line >= textLine || chosen.score > 0 || uncommented)) return chosen;

  if (above.length === 0) return { warnings: [] };
  const nearest = candidates.at(0);
  const hint = nearest ? ` If line ${nearest.line + 1} is the header, add --header ${nearest.line + 1}.` : "";
  return {
    warnings: [
      `Line ${above[0] + 1} does not have ${firstRow.cells.length} names, so it is taken for a title and the columns are numbered.${hint}`,
    ],
  };
}
