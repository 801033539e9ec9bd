// Works out a table's layout from its first lines: the delimiter, the decimal mark, the first row and the names.
//
// Papa Parse can guess a delimiter too, but only by counting cells. That is misled by titles and decimal commas, and
// knows no runs of spaces. Here the right delimiter is the one under which the most cells are numbers.
import { InputError } from "../support/errors.js";
import {
  hasContent,
  isComment,
  isNumber,
  isPlaceholder,
  isValue,
  parseCell,
  resemblesNumber,
  splitLine,
  type DecimalMark,
  type Delimiter,
  type Row,
} from "./cells.js";
import { findHeader, headerAt, headerCandidates, namesDeclaredAbove, nearestLineAbove, type Header } from "./header.js";
import { errorAtLine, quoted } from "./messages.js";
import type { TableOptions } from "./options.js";

/** The layout is inferred from at most this many lines that are neither blank nor comments, and this many characters. */
const MAX_SAMPLE_LINES = 1000;
const MAX_SAMPLE_CHARACTERS = 2_000_000;
const MAX_COLUMNS = 10_000;

/** In a tie the earlier delimiter wins, because the later ones can also occur inside its cells. */
const DELIMITERS: readonly Delimiter[] = [";", "\t", ",", " "];
/** Matches a cell that holds several numbers, which shows that the line was split at the wrong delimiter. */
const SEVERAL_NUMBERS = /^[\d.e+-]+[\s;]+[\d.e+\s;-]+$/i;
/** Matches a number such as 12,500, whose comma could mark either the decimals or the thousands. */
const AMBIGUOUS_COMMA = /^[+−-]?[1-9]\d{0,2},\d{3}$/;

export interface Layout {
  delimiter: Delimiter;
  decimal: DecimalMark;
  /** The index of the first line of numbers, counted from 0. */
  firstLine: number;
  /** There is one name for each cell of a row. It is empty where the header gives none. */
  names: string[];
  /** These warnings say that the choice of the header is in doubt. */
  headerWarnings: string[];
  /** These warnings say that numbers above the table were left out. */
  warnings: string[];
}

/** The first row of numbers under one delimiter, with a score for how well that delimiter fits the table. */
interface DelimiterTrial extends Row {
  score: number;
}

/** Sums up a row with one letter for each cell: "n" for a number, "t" for text, and "-" for an empty cell. */
function patternOf(cells: readonly string[]): string {
  return cells.map((cell) => (isNumber(cell) ? "n" : cell === "" ? "-" : "t")).join("");
}

function countLetter(pattern: string, letter: "n" | "t"): number {
  return pattern.split(letter).length - 1;
}

/** Returns the commonest of the patterns that have a number. In a tie, the one with the least text wins. */
function commonestPattern(patterns: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const pattern of patterns) if (pattern.includes("n")) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  return [...counts]
    .map(([pattern, count]) => ({ pattern, count, texts: countLetter(pattern, "t") }))
    .sort((a, b) => b.count - a.count || a.texts - b.texts)
    .at(0)?.pattern;
}

/** Scores a delimiter by the number of sampled lines that fit the commonest pattern, times its fraction of numbers. */
function tryDelimiter(
  lines: readonly string[],
  sample: readonly number[],
  delimiter: Delimiter,
): DelimiterTrial | undefined {
  const rows = sample.map((line) => {
    const cells = splitLine(lines[line], delimiter);
    return { line, cells, pattern: patternOf(cells) };
  });
  const usual = commonestPattern(rows.map(({ pattern }) => pattern));
  // A delimiter that the table does not use leaves each row in one cell. A table of one column counts as spaced.
  if (usual === undefined || (usual.length === 1 && delimiter !== " ")) return undefined;
  const fitting = rows.filter(
    ({ cells, pattern }) =>
      pattern.length === usual.length &&
      (pattern.includes("n") || cells.every(isPlaceholder)) &&
      cells.every((cell, column) => usual[column] !== "n" || cell === "" || resemblesNumber(cell)),
  );
  const { line, cells } = fitting[0];
  const numbers = countLetter(usual, "n");
  const texts = countLetter(usual, "t");
  const penalty = cells.some((cell) => !isNumber(cell) && SEVERAL_NUMBERS.test(cell)) ? 1000 : 1;
  return { line, cells, delimiter, score: (fitting.length * numbers) / (numbers + texts) / penalty };
}

/** Decides from the header whether rows such as "1,5" hold one number or two. Without a header, the user has to say. */
function decimalMarkFromHeader(lines: readonly string[], asTwo: Row, asOne: Row): DecimalMark {
  const header = nearestLineAbove(lines, Math.min(asTwo.line, asOne.line));
  const nameCount = header === undefined || isComment(lines[header]) ? 0 : splitLine(lines[header], ",").length;
  if (nameCount === 1) return ",";
  if (nameCount === 2) return ".";
  throw errorAtLine(
    asTwo.line,
    `${quoted(lines[asTwo.line].trim())} is either two columns or one number with a decimal comma. Say which: --decimal point, or --decimal comma.`,
  );
}

/** Finds the delimiter, and returns the first row that has the table's usual pattern of numbers and text. */
function findTypicalRow(lines: readonly string[], sample: readonly number[], decimal?: DecimalMark): Row {
  const trials = DELIMITERS.flatMap((delimiter) => tryDelimiter(lines, sample, delimiter) ?? []);
  const best = trials.toSorted((a, b) => b.score - a.score).at(0);
  if (!best) {
    const last = sample.at(-1);
    const remedy = "A table has rows of numbers, parted by spaces, tabs, commas or semicolons.";
    if (last === undefined) throw new InputError(`it has no rows. ${remedy}`);
    throw errorAtLine(
      last,
      `no row of numbers has come by here, where it has ${quoted(lines[last].trim())}. ${remedy}`,
    );
  }

  // If every row looks like "1,5", the scores cannot tell two columns from one column with decimal commas.
  const byComma = trials.find(({ delimiter }) => delimiter === ",");
  const bySpace = trials.find(({ delimiter }) => delimiter === " ");
  const isAmbiguous =
    byComma !== undefined &&
    bySpace?.cells.length === 1 &&
    (best === byComma || best === bySpace) &&
    !lines[byComma.line].includes('"') &&
    sample.every((index) => index < byComma.line || isNumber(lines[index].trim()));
  if (!isAmbiguous) return best;
  return (decimal ?? decimalMarkFromHeader(lines, byComma, bySpace)) === "," ? bySpace : byComma;
}

/** The row with which a table starts, its header, and a warning if numbers above that row are left out. */
interface TableStart {
  row: Row;
  header: Header;
  warnings: string[];
}

/**
 * Finds where the table starts. That is usually at its first typical row, but rows of another width may lie above. If
 * their header shares a name with the table's, they are the part before a restart. Otherwise they are left out.
 */
function findStart(lines: readonly string[], typicalRow: Row): TableStart {
  const { delimiter } = typicalRow;
  const earlierRows = lines
    .slice(0, typicalRow.line)
    .map((text, line): Row => ({ line, delimiter, cells: isComment(text) ? [] : splitLine(text, delimiter) }))
    .filter(({ cells }) => cells.some(isNumber) && cells.every(isValue));
  const nearestLine = nearestLineAbove(lines, typicalRow.line) ?? 0;
  const rowAboveHeader = earlierRows.findLast(({ line }) => line < nearestLine);
  const header = findHeader(lines, rowAboveHeader ? rowAboveHeader.line + 1 : 0, typicalRow);

  const knownNames = new Set(header.names);
  let searchStart = 0;
  for (const row of earlierRows) {
    const possibleNames = [
      namesDeclaredAbove(lines, searchStart, row) ?? [],
      ...headerCandidates(lines, searchStart, row).map(({ names }) => names),
    ];
    const names = possibleNames.find((list) => list.some((name) => name !== "" && knownNames.has(name)));
    if (names) return { row, header: { names, warnings: [] }, warnings: [] };
    searchStart = row.line + 1;
  }
  if (earlierRows.length === 0) return { row: typicalRow, header, warnings: [] };
  const warning = `The table starts at line ${typicalRow.line + 1}. The numbers above it, from line ${earlierRows[0].line + 1} on, have another layout and are left out.`;
  return { row: typicalRow, header, warnings: [warning] };
}

/** Takes the decimal mark from the first number that has one. Commas that could all mark thousands are refused. */
function findDecimalMark(lines: readonly string[], sample: readonly number[], typicalRow: Row): DecimalMark {
  const markedNumbers = sample
    .filter((line) => line >= typicalRow.line)
    .flatMap((line) => splitLine(lines[line], typicalRow.delimiter).map((cell) => ({ line, cell })))
    .filter(({ cell }) => /[.,]/.test(cell) && isNumber(cell));
  const first = markedNumbers.at(0);
  if (!first || parseCell(first.cell, ".") !== undefined) return ".";
  // Spreadsheets put semicolons between cells precisely when their decimal mark is the comma.
  if (typicalRow.delimiter !== ";" && markedNumbers.every(({ cell }) => AMBIGUOUS_COMMA.test(cell))) {
    throw errorAtLine(
      first.line,
      `the comma in ${quoted(first.cell)} marks either decimals or thousands. For decimals add --decimal comma; for thousands, save the table without them.`,
    );
  }
  return ",";
}

/** Returns the indices of the first lines that could be rows. */
function sampleLines(lines: readonly string[]): number[] {
  const sample: number[] = [];
  let characters = 0;
  for (const [index, line] of lines.entries()) {
    if (sample.length >= MAX_SAMPLE_LINES || characters >= MAX_SAMPLE_CHARACTERS) break;
    if (!hasContent(line)) continue;
    sample.push(index);
    characters += line.length;
  }
  return sample;
}

/** Works out the layout of a table. The options `decimal` and `header` override what would be inferred. */
export function findLayout(lines: readonly string[], options: TableOptions): Layout {
  const sample = sampleLines(lines);
  const typicalRow = findTypicalRow(lines, sample, options.decimal);
  if (typicalRow.cells.length > MAX_COLUMNS)
    throw errorAtLine(
      typicalRow.line,
      `a table may have ${MAX_COLUMNS} columns at most. Is each row on a line of its own?`,
    );
  const { row, header, warnings }: TableStart =
    options.header === undefined
      ? findStart(lines, typicalRow)
      : { row: typicalRow, header: headerAt(lines, options.header - 1, typicalRow), warnings: [] };
  return {
    delimiter: row.delimiter,
    decimal: options.decimal ?? findDecimalMark(lines, sample, typicalRow),
    firstLine: row.line,
    names: header.names ?? row.cells.map(() => ""),
    headerWarnings: header.warnings,
    warnings,
  };
}
