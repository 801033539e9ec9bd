// Separates a table's rows from the rest of its file: comments, log messages, repeated headers and cut-off rows.
import { formatList } from "../support/format.js";
import {
  filledLength,
  hasContent,
  isBlank,
  isComment,
  isNumber,
  isValue,
  parseCell,
  splitLine,
  type Row,
} from "./cells.js";
import { headerCandidates, namesDeclaredAbove } from "./header.js";
import type { Layout } from "./layout.js";
import { errorAtLine, quoted } from "./messages.js";
import { judgeLastCell, type Completeness } from "./truncation.js";

/** The last number of a file is compared with its column in at most this many lines above it. */
const MAX_LINES_COMPARED = 1000;
/** A warning lists at most this many stretches of skipped lines. */
const MAX_LISTED_RANGES = 3;
/** Matches a message that a program prints between its rows before it carries on with the same table. */
const LOG_MESSAGE = /^\W*(warn(ing)?|error|info|note)\b/i;
/** Grace ends each data set with a line that has only this mark. */
const END_OF_DATA_SET = "&";

/** A row with the names of its cells. Rows share the same array of names until a new header changes them. */
export interface NamedRow extends Row {
  names: readonly string[];
}

/** The indices of the first and the last of some successive lines, counted from 0. */
interface LineRange {
  first: number;
  last: number;
}

/** A header between two rows. It has no line of its own if comments declare its names. */
interface RestartHeader {
  line?: number;
  names: readonly string[];
}

/** Tells whether a cell holds text that does not even start like a number. */
function isWord(cell: string): boolean {
  return cell !== "" && !isValue(cell) && !/^[+−-]?[.,]?\d/.test(cell);
}

/** Describes ranges of lines for a message, as in "line 7" or "lines 7 to 9 and 12". */
function describeRanges(ranges: readonly LineRange[]): string {
  const listed = ranges
    .slice(0, MAX_LISTED_RANGES)
    .map(({ first, last }) => (first === last ? `${first + 1}` : `${first + 1} to ${last + 1}`));
  if (ranges.length > MAX_LISTED_RANGES) listed.push("more");
  const isOneLine = ranges.length === 1 && ranges[0].first === ranges[0].last;
  return `line${isOneLine ? "" : "s"} ${formatList(listed, "and")}`;
}

/** Goes down a file and yields its rows. Afterwards, `warnings` says what was left out. */
export class RowReader {
  readonly warnings: string[] = [];
  /** The names from the latest header. */
  private names: readonly string[];
  /** The index of the first row under those names. */
  private sectionStart: number;
  /** The positions of the cells that hold values in that first row. */
  private numericPositions: number[] = [];
  private previousRow: Row;
  private rowCount: number = 0;
  private readonly skippedText: LineRange[] = [];
  private severalRunsWarning?: string;

  /** The caller will drop the first `discard` rows, so any text and any change of header is allowed among them. */
  constructor(
    private readonly lines: readonly string[],
    private readonly layout: Layout,
    private readonly discard: number,
  ) {
    this.names = layout.names;
    this.sectionStart = layout.firstLine;
    this.previousRow = this.rowAt(layout.firstLine);
    this.startSection(layout.names, this.previousRow);
  }

  *rows(): Generator<NamedRow> {
    // Lines of text are held back until the next row shows whether they are a footer, a header or an interruption.
    let pendingText: Row[] = [];
    for (let line = this.layout.firstLine; line < this.lines.length; line++) {
      if (!hasContent(this.lines[line])) continue;
      const row = this.rowAt(line);
      const isText = pendingText.length > 0 ? !this.isFlawlessRow(row) : this.looksLikeText(row);
      if (isText) {
        pendingText.push(row);
        continue;
      }
      if (line > this.previousRow.line + 1) yield* this.resolveInterruption(pendingText, row);
      pendingText = [];
      if (this.dropIfTruncated(row)) this.previousRow = { ...this.previousRow, line };
      else yield this.accept(row);
    }
    this.skipText(pendingText);
    if (this.skippedText.length > 0)
      this.warnings.push(`Left out, as text and no rows: ${describeRanges(this.skippedText)}.`);
    if (this.severalRunsWarning) this.warnings.push(this.severalRunsWarning);
  }

  private rowAt(line: number): Row {
    const { delimiter } = this.layout;
    return { line, delimiter, cells: splitLine(this.lines[line], delimiter) };
  }

  /** Counts a row, and attaches the present names to it. */
  private accept(row: Row): NamedRow {
    this.previousRow = row;
    this.rowCount++;
    return { line: row.line, cells: row.cells, delimiter: row.delimiter, names: this.names };
  }

  /** Switches to the names of a new header, which hold from `firstRow` on. */
  private startSection(names: readonly string[], firstRow: Row): void {
    this.names = names;
    this.sectionStart = firstRow.line;
    this.previousRow = firstRow;
    this.numericPositions = [...firstRow.cells.keys()].filter((position) => isValue(firstRow.cells[position]));
  }

  /** A line that follows a row is text if it has a word where the first number belongs, or words where most belong. */
  private looksLikeText({ cells }: Row): boolean {
    const { numericPositions, names } = this;
    const first = numericPositions[0];
    const last = numericPositions[numericPositions.length - 1];
    if (cells.length === names.length && isValue(cells[first]) && isValue(cells[last])) return false;
    if (isWord(cells[Math.min(first, cells.length - 1)])) return true;
    const numericCells = numericPositions.flatMap((position) => cells.at(position) ?? []);
    const evidence = [...numericCells, ...cells.slice(names.length)];
    return 2 * evidence.filter(isWord).length > evidence.length;
  }

  /** A line that follows text is a row only if it has all the expected values, or nothing but values. */
  private isFlawlessRow({ cells }: Row): boolean {
    if (cells.length === this.names.length && this.numericPositions.every((position) => isValue(cells[position])))
      return true;
    return cells.every((cell) => cell === "" || isValue(cell)) && cells.some(isNumber);
  }

  /** Notes a stretch of text for the warning about skipped lines. */
  private skipText(text: readonly Row[]): void {
    const reported = text.filter(({ line }) => this.lines[line].trim() !== END_OF_DATA_SET);
    if (reported.length > 0)
      this.skippedText.push({ first: reported[0].line, last: reported[reported.length - 1].line });
  }

  /**
   * Deals with the comments and the text between two rows. They are skipped if they hold a restart's header, or if the
   * same table clearly goes on below them. Damaged rows are yielded, so that the caller can name the cell at fault.
   * Any other text is refused.
   */
  private *resolveInterruption(text: readonly Row[], nextRow: Row): Generator<NamedRow> {
    const header = this.findRestartHeader(nextRow);
    if (header) {
      const otherText = text.filter(({ line }) => line !== header.line);
      this.skipText(otherText);
      if (otherText.length > 0 && this.rowCount > this.discard)
        this.severalRunsWarning = `The file has several runs, which are averaged as one. --discard ${this.rowCount} keeps only the last, from line ${nextRow.line + 1} on.`;
      if (String(header.names) !== String(this.names)) this.startSection(header.names, nextRow);
      return;
    }
    const unexplained = text.filter(({ line }) => !LOG_MESSAGE.test(this.lines[line]));
    if (unexplained.length === 0 || this.rowCount < this.discard || this.counterContinuesAt(nextRow)) {
      this.skipText(text);
      return;
    }
    const stray = unexplained.find(({ cells }) => cells.length !== this.names.length || !cells.some(isValue));
    if (stray && this.names.length > 1) {
      throw errorAtLine(
        stray.line,
        `${quoted(this.lines[stray.line].trim())} stands between rows, and the numbers below may be something else. Start it with # if they go on, or else split the file there.`,
      );
    }
    for (const damaged of unexplained) yield this.accept(damaged);
  }

  /** Tells whether the first column rises in equal steps from the previous row, through this one, to the line below. */
  private counterContinuesAt(row: Row): boolean {
    const counterOf = ({ cells }: Row): number =>
      parseCell(cells.at(this.numericPositions[0]) ?? "", this.layout.decimal) ?? NaN;
    const before = counterOf(this.previousRow);
    const here = counterOf(row);
    const after = counterOf(this.rowAt(Math.min(row.line + 1, this.lines.length - 1)));
    return this.names.length > 1 && Math.abs(after - 2 * here + before) < 1e-6 * (here - before);
  }

  /** Finds a header that a restart has written since the previous row. A header of unrelated columns is refused. */
  private findRestartHeader(nextRow: Row): RestartHeader | undefined {
    const start = this.previousRow.line + 1;
    // A row that was cut short would fit no header, so the previous row's cells stand in for its own.
    const isShort = this.endsSection(nextRow) && nextRow.cells.length < this.names.length;
    const row = isShort ? { ...nextRow, cells: this.previousRow.cells } : nextRow;
    const declared = namesDeclaredAbove(this.lines, start, row);
    if (declared) return { names: declared };

    const candidates = headerCandidates(this.lines, start, row);
    const known = new Set(this.names);
    const countKnown = (names: readonly string[]): number => new Set(names.filter((name) => known.has(name))).size;
    // A restart may reorder the columns, and may either add or drop some.
    const related = candidates.find(({ names }) => countKnown(names) === Math.min(new Set(names).size, known.size));
    if (related || this.names.every((name) => name === "")) return related;

    // Any other candidate is only a remark, unless all its words look like names or most of them are known.
    const unrelated = candidates.find(
      ({ names, score }) => score >= 0 && (score === 1 || 2 * countKnown(names) > names.length),
    );
    if (!unrelated || this.names.length === 1) return undefined;
    if (this.rowCount <= this.discard) return unrelated;
    throw errorAtLine(
      unrelated.line,
      `it names other columns than the header above. Remove it if they are the same, split the file there, or read what follows with --discard ${this.rowCount}.`,
    );
  }

  /** Tells whether a row is followed by a comment, text or the file's end. Only there can a killed program have left half a row. */
  private endsSection({ line }: Row): boolean {
    let next = line + 1;
    while (next < this.lines.length && isBlank(this.lines[next])) next++;
    return next === this.lines.length || isComment(this.lines[next]) || this.looksLikeText(this.rowAt(next));
  }

  /** Tells whether a row was cut off and must be dropped. It adds a warning if so, and also if that is in doubt. */
  private dropIfTruncated(row: Row): boolean {
    const { line, cells } = row;
    const previousCells = this.previousRow.cells;
    const lacksNewline = line === this.lines.length - 1;
    if ((lacksNewline || cells.length < previousCells.length) && filledLength(cells) < filledLength(previousCells)) {
      if (!this.endsSection(row)) return false;
      this.warnings.push(
        `Line ${line + 1} is cut off after ${filledLength(cells)} of its ${this.names.length} cells, and is left out.`,
      );
      return true;
    }
    if (!lacksNewline) return false;

    const completeness = this.judgeEndOfFile(row);
    const ending = `The file ends in ${quoted(cells[cells.length - 1])} without a line's end`;
    if (completeness === "doubtful") this.warnings.push(`${ending}. That row counts: remove it if it was cut off.`);
    if (completeness === "truncated")
      this.warnings.push(
        `${ending}, so line ${line + 1} is taken to be cut off, and is left out. If it is whole, end it.`,
      );
    return completeness === "truncated";
  }

  /** Judges whether the last cell of a file that has no final newline is complete. */
  private judgeEndOfFile({ line, cells }: Row): Completeness {
    const lastCell = cells[cells.length - 1];
    const text = this.lines[line];
    // Anything after the cell, such as a space or a closing quote, proves that the cell is complete.
    if (lastCell === "" || !text.endsWith(lastCell) || cells.length > this.names.length) return "complete";
    // A quote that was opened and never closed proves that it is not.
    if (text.endsWith(`"${lastCell}`) && isNumber(lastCell)) return "truncated";
    const cellsAbove = this.lines
      .slice(Math.max(this.sectionStart, line - MAX_LINES_COMPARED), line)
      .filter(hasContent)
      .map((above) => splitLine(above, this.layout.delimiter))
      .filter(({ length }) => length === cells.length)
      .map((above) => above[cells.length - 1]);
    return judgeLastCell(lastCell, cellsAbove, this.layout.decimal);
  }
}
