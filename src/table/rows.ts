// Reads a table's rows, and judges those that do not fit.
import { formatList } from "../support/format.js";
import { isBlank, isComment, isNumber, isValue, numberIn, quoted, refuseLine, splitLine } from "./cells.js";
import { judgeLastCell } from "./cut.js";
import { declaredAbove, namingsAbove, type Row } from "./header.js";
import type { Layout } from "./layout.js";

/** The last row is judged by so many lines above it. */
const LINES_COMPARED = 1000;
/** What a program says between its rows, before it goes on. */
const LOG_MESSAGE = /^\W*(warn(ing)?|error|info|note)\b/i;

/** A row, with the names that hold for it: the same array until a header changes them. */
export interface NamedRow extends Row {
  names: readonly string[];
}

function isWord(cell: string): boolean {
  return cell !== "" && !isValue(cell) && !/^[+−-]?[.,]?\d/.test(cell);
}

function filledCells(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** "line 7", or "lines 7 to 9 and 12" */
function describeSpans(spans: readonly (readonly number[])[]): string {
  const named = spans.slice(0, 3).map(([from, to]) => (from === to ? `${from + 1}` : `${from + 1} to ${to + 1}`));
  const isOne = spans.length === 1 && spans[0][0] === spans[0][1];
  return `line${isOne ? "" : "s"} ${formatList(spans.length > 3 ? [...named, "more"] : named, "and")}`;
}

/** Walks down a table's rows, past comments, the text of a log and repeated headers, as far as they are whole. */
export class RowReader {
  readonly warnings: string[] = [];
  private names: readonly string[];
  /** The places of the cells that hold numbers. */
  private numeric: number[] = [];
  private last: Row;
  /** The rows so far, and the first line of those that have the present names. */
  private count: number = 0;
  private partStart: number;
  /** The first and last line of each stretch of text that was skipped. */
  private readonly skipped: number[][] = [];
  private lastRun?: string;

  /** Under the first `discard` rows, a header may change as it likes. */
  constructor(
    private readonly lines: readonly string[],
    private readonly layout: Layout,
    private readonly discard: number,
  ) {
    this.names = layout.names;
    this.partStart = layout.start;
    this.last = this.rowAt(layout.start);
    this.adopt(layout.names, this.last);
  }

  *rows(): Generator<NamedRow> {
    const { lines } = this;
    let texts: Row[] = [];
    for (let line = this.layout.start; line < lines.length; line++) {
      if (isBlank(lines[line]) || isComment(lines[line])) continue;
      const row = this.rowAt(line);
      if (texts.length > 0 ? !this.isWhole(row) : this.isText(row)) {
        texts.push(row);
        continue;
      }
      if (line > this.last.line + 1) yield* this.cross(texts, row);
      texts = [];
      if (this.isCut(row)) this.last = { ...this.last, line };
      else yield this.named(row);
    }
    this.skip(texts);
    if (this.skipped.length > 0) this.warnings.push(`Left out, as text and no rows: ${describeSpans(this.skipped)}.`);
    if (this.lastRun) this.warnings.push(this.lastRun);
  }

  private rowAt(line: number): Row {
    const { delimiter } = this.layout;
    return { line, delimiter, cells: splitLine(this.lines[line], delimiter) };
  }

  private named(row: Row): NamedRow {
    this.last = row;
    this.count++;
    return { line: row.line, cells: row.cells, delimiter: row.delimiter, names: this.names };
  }

  private adopt(names: readonly string[], first: Row): void {
    this.names = names;
    this.partStart = first.line;
    this.last = first;
    this.numeric = [...first.cells.keys()].filter((place) => isValue(first.cells[place]));
  }

  /** Among rows, a line is text if a word stands in its first number's place, or words in most. */
  private isText({ cells }: Row): boolean {
    const { numeric, names } = this;
    const isValueAt = (place: number): boolean => isValue(cells[place]);
    if (cells.length === names.length && isValueAt(numeric[0]) && isValueAt(numeric[numeric.length - 1])) return false;
    if (isWord(cells[Math.min(numeric[0], cells.length - 1)])) return true;
    const telling = [...numeric.flatMap((place) => cells.at(place) ?? []), ...cells.slice(names.length)];
    return 2 * telling.filter(isWord).length > telling.length;
  }

  /** Among text, only a line without a flaw is a row. */
  private isWhole({ cells }: Row): boolean {
    if (cells.length === this.names.length && this.numeric.every((place) => isValue(cells[place]))) return true;
    return cells.every((cell) => cell === "" || isValue(cell)) && cells.some(isNumber);
  }

  private skip(texts: readonly Row[]): void {
    const shown = texts.filter(({ line }) => this.lines[line].trim() !== "&");
    if (shown.length > 0) this.skipped.push([shown[0].line, shown[shown.length - 1].line]);
  }

  /** Goes over the comments and text between two rows. Text that is a row with a flaw is handed on as one. */
  private *cross(texts: readonly Row[], next: Row): Generator<NamedRow> {
    const header = this.headerAbove(next);
    if (header) {
      const rest = texts.filter(({ line }) => line !== header.line);
      this.skip(rest);
      if (rest.length > 0 && this.count > this.discard)
        this.lastRun = `The file has several runs, which are averaged as one. --discard ${this.count} keeps only the last, from line ${next.line + 1} on.`;
      if (String(header.names) !== String(this.names)) this.adopt(header.names, next);
      return;
    }
    const unexplained = texts.filter(({ line }) => !LOG_MESSAGE.test(this.lines[line]));
    if (unexplained.length === 0 || this.count < this.discard || this.countsOn(next)) this.skip(texts);
    else {
      const text = unexplained.find(({ cells }) => cells.length !== this.names.length || !cells.some(isValue));
      if (text && this.names.length > 1) {
        throw refuseLine(
          text.line,
          `${quoted(this.lines[text.line].trim())} stands between rows, and the numbers below may be something else. Start it with # if they go on, or else split the file there.`,
        );
      }
      for (const row of unexplained) yield this.named(row);
    }
  }

  /** Whether the first numbers go up in equal steps from the last row to this one and the next. */
  private countsOn(next: Row): boolean {
    const [before, at, after] = [this.last, next, this.rowAt(Math.min(next.line + 1, this.lines.length - 1))].map(
      ({ cells }) => numberIn(cells.at(this.numeric[0]) ?? "", this.layout.decimal) ?? NaN,
    );
    return this.names.length > 1 && Math.abs(after - 2 * at + before) < 1e-6 * (at - before);
  }

  /** The header that a restart has written since the last row, if any. One of other columns is refused. */
  private headerAbove(next: Row): { line?: number; names: readonly string[] } | undefined {
    const from = this.last.line + 1;
    // A row that is cut short fits no header.
    const row =
      this.mayBeCut(next) && next.cells.length < this.names.length ? { ...next, cells: this.last.cells } : next;
    const declared = declaredAbove(this.lines, from, row);
    if (declared) return { names: declared };
    const namings = namingsAbove(this.lines, from, row);
    const known = new Set(this.names);
    const shared = (names: readonly string[]): number => new Set(names.filter((name) => known.has(name))).size;
    const same = namings.find(({ names }) => shared(names) === Math.min(new Set(names).size, known.size));
    if (same || this.names.every((name) => name === "")) return same;
    const other = namings.find(({ names, score }) => score >= 0 && (score === 1 || 2 * shared(names) > names.length));
    if (!other || this.names.length === 1) return undefined;
    if (this.count <= this.discard) return other;
    throw refuseLine(
      other.line,
      `it names other columns than the header above. Remove it if they are the same, split the file there, or read what follows with --discard ${this.count}.`,
    );
  }

  /** A program that is killed leaves a part of a row: at the end, or before what its restart writes. */
  private mayBeCut({ line }: Row): boolean {
    let next = line + 1;
    while (next < this.lines.length && isBlank(this.lines[next])) next++;
    return next === this.lines.length || isComment(this.lines[next]) || this.isText(this.rowAt(next));
  }

  private isCut(row: Row): boolean {
    const { line, cells } = row;
    const isOpen = line === this.lines.length - 1;
    const lacksCells =
      (isOpen || cells.length < this.last.cells.length) && filledCells(cells) < filledCells(this.last.cells);
    const verdict = lacksCells ? (this.mayBeCut(row) ? "cut" : "whole") : isOpen ? this.judgeEnd(row) : "whole";
    const end = `The file ends in ${quoted(cells[cells.length - 1])} without a line's end`;
    if (verdict === "doubtful") this.warnings.push(`${end}. That row counts: remove it if it was cut off.`);
    if (verdict !== "cut") return false;
    this.warnings.push(
      lacksCells
        ? `Line ${line + 1} is cut off after ${filledCells(cells)} of its ${this.names.length} cells, and is left out.`
        : `${end}, so line ${line + 1} is taken to be cut off, and is left out. If it is whole, end it.`,
    );
    return true;
  }

  private judgeEnd({ line, cells }: Row): ReturnType<typeof judgeLastCell> {
    const cell = cells[cells.length - 1];
    const text = this.lines[line];
    // Whatever follows the cell shows that it is all there; but a quote that is still open shows that it is not.
    if (cell === "" || !text.endsWith(cell) || cells.length > this.names.length) return "whole";
    if (text.endsWith(`"${cell}`) && isNumber(cell)) return "cut";
    const column = this.lines
      .slice(Math.max(this.partStart, line - LINES_COMPARED), line)
      .filter((above) => !isBlank(above) && !isComment(above))
      .map((above) => splitLine(above, this.layout.delimiter))
      .filter(({ length }) => length === cells.length)
      .map((above) => above[cells.length - 1]);
    return judgeLastCell(cell, column, this.layout.decimal);
  }
}
