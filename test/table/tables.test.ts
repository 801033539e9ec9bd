// Tests that a table gives the same numbers however it is saved, and that a doubtful one is refused.
import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readText } from "../../src/io/readers/read-text.js";
import { InputError } from "../../src/support/errors.js";
import { analyzeTable } from "../../src/table/analysis.js";
import { parseTable } from "../../src/table/parse.js";
import { scratch } from "../helpers/cli.js";
import { encodings } from "../helpers/encodings.js";

const columnsOf = (text: string, options = {}) =>
  Object.fromEntries(parseTable(text, options).columns.map(({ name, values }) => [name, [...values]]));

const randomRows = fc.integer({ min: 2, max: 4 }).chain((width) =>
  fc.array(
    fc.array(
      fc.integer({ min: -1e7, max: 1e7 }).map((digits) => digits / 1e4),
      { minLength: width, maxLength: width },
    ),
    { minLength: 3, maxLength: 12 },
  ),
);
const style = fc.record({
  marks: fc.constantFrom(
    [" ", "."],
    ["   ", ","],
    ["\t", "."],
    ["\t", ","],
    [",", "."],
    [", ", "."],
    [";", ","],
    [";", "."],
  ),
  notation: fc.constantFrom("fixed", "e", "E", "d", "D"),
  header: fc.constantFrom("none", "plain", "comment", "quoted"),
  hasTitle: fc.boolean(),
  emptyRow: fc.nat(12),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  encode: fc.constantFrom(...encodings),
});
const NAMES = ["Énergie", "r_Å", "weight", "N"];

/** Writes rows as the text of a table in the given style. */
function write(rows: number[][], { marks: [delimiter, decimal], notation, header, hasTitle, emptyRow, lineEnd }) {
  const cell = (value: number) =>
    (notation === "fixed" ? value.toFixed(4) : value.toExponential(7).replace("e", notation)).replace(".", decimal);
  const names = NAMES.slice(0, rows[0].length).map((name) => (header === "quoted" ? `"${name}"` : name));
  const lines = rows.map((row) => row.map(cell).join(delimiter));
  lines.splice(emptyRow, 0, delimiter.repeat(names.length - 1));
  if (header !== "none") lines.unshift((header === "comment" ? "# " : "") + names.join(delimiter));
  if (hasTitle) lines.unshift("Helium at 0.0166 per Å³, the second of many runs", "");
  return lines.join(lineEnd) + lineEnd;
}

test("however a table is saved, it gives the same numbers and names", () => {
  const property = fc.property(randomRows, style, (rows, saved) => {
    // A title with as many cells as a row would be a header.
    fc.pre(!saved.hasTitle || saved.header !== "none");
    const path = join(scratch(), "table.CSV");
    writeFileSync(path, saved.encode(write(rows, saved)));
    const name = (column: number) => (saved.header === "none" ? `column${column + 1}` : NAMES[column]);
    const expected = Object.fromEntries(rows[0].map((_, column) => [name(column), rows.map((row) => row[column])]));
    assert.equal(columnsOf(readText(path)), expected);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("one bad cell anywhere is refused with its line, or spoils its own column; it is never skipped", () => {
  const UNDEFINED = ["NaN", "-nan", "****", "#N/A", "NA", "Infinity", "1e999"];
  const bad = fc.constantFrom(...UNDEFINED, "1.2.3", "0x10", "1e", "12abc");
  const property = fc.property(randomRows, style, bad, fc.nat(), fc.nat(), (rows, saved, cell, row, column) => {
    const cells = rows.map((values) => values.map((value) => value.toFixed(4)));
    cells[row % rows.length][column % rows[0].length] = cell;
    const header = saved.header === "none" ? [] : [NAMES.slice(0, rows[0].length)];
    const text = [...header, ...cells].map((line) => `${line.join(saved.marks[0])}\n`).join("");
    const line = header.length + (row % rows.length) + 1;
    if (!UNDEFINED.includes(cell)) return assert.throws(() => parseTable(text), new RegExp(`^line ${line}: `));
    const others = rows[0].map((_, place) => rows.map((values) => values[place]));
    others.splice(column % rows[0].length, 1);
    assert.equal(Object.values(columnsOf(text)), others);
    assert.match(parseTable(text).warnings.join(), new RegExp(`^Left out.*\\(line ${line} holds (?!.*nan)`, "i"));
  });
  fc.assert(property, { seed: 2, numRuns: 600 });
});

test("any text gives finite numbers or a plain refusal", () => {
  const pieces = [..."0123456789", ...'.,;"#%!-+eD \t\n\n\n', "1.5", "2,5", "x", "__proto__", "1e70"];
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }), (parts) => {
    try {
      const { columns } = analyzeTable(parseTable(parts.join("")));
      return Object.values(columns).every(({ mean, error }) => Number.isFinite(mean) && Number.isFinite(error));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test("the habits of other programs are read", () => {
  const cases = [
    ["1.5-103 −2.\n.5Q0 +3\n", { column1: [1.5e-103, 0.5], column2: [-2, 3] }],
    ["E\n1,5\n2,25\n", { E: [1.5, 2.25] }],
    ["Local energy\n1\n2\n", { "Local energy": [1, 2] }],
    ["a,b\n1,5\n2,25\n", { a: [1, 2], b: [5, 25] }],
    ['a,b\n"1,5","2"\n"2,25","3"\n', { a: [1.5, 2.25], b: [2, 3] }],
    ['a, b\n"1,5", "2"\n"2,25", "3"\n', { a: [1.5, 2.25], b: [2, 3] }],
    ['"local E"  "say ""x"""\n1 2\n3 4\n', { "local E": [1, 3], 'say "x"': [2, 4] }],
    ["sep=;\nRun 3;;\na;b;\n1,500;2;\n;;\n3,250;4;\n", { a: [1.5, 3.25], b: [2, 4] }],
    ["E (K)  T [K]\n-----  ----\n1 2\n# restart\n3 4\n", { "E (K)": [1, 3], "T [K]": [2, 4] }],
    ["Local energy   Average sign\n1 2\n3 4\n", { "Local energy": [1, 3], "Average sign": [2, 4] }],
    ["E,t\n(K),(s)\n1,2\n3,4\n", { E: [1, 3], t: [2, 4] }],
    [",E\n0,1.5\n1,2.5\n", { column1: [0, 1], E: [1.5, 2.5] }],
    ['run,E\n"a, b",1.5\nc,2.5\n', { E: [1.5, 2.5] }],
    ["date,E\n2024-01-02,1.5\n2024-01-03,2.5\n", { E: [1.5, 2.5] }],
    ["\x1b[1m# a b\x1b[0m\n1 \x1b[31m2\x1b[0m\n3 4\n", { a: [1, 3], b: [2, 4] }],
    ["__proto__ E\n1 2\n3 4\n", { ["__proto__"]: [1, 3], E: [2, 4] }],
  ];
  for (const [text, expected] of cases)
    assert.equal(Object.entries(columnsOf(text)), Object.entries(expected), JSON.stringify(text));
  assert.match(parseTable("run E\na 1\nb 2\n").warnings[0], /Left out.*"run" \(line 2 holds "a"\)/);
  assert.match(parseTable("A title of five words\n1 2\n3 4\n").warnings[0], /taken for a title/);
  assert.equal(columnsOf("a b\n1 NaN\n2 3\n3 4\n", { columns: ["A"] }), { a: [1, 2, 3] });
});

test("what is ambiguous or past a limit is refused with its line and cause", () => {
  const cases = [
    ["1,5\n2,25\n", /line 1: .* either two columns or one number.*--decimal/],
    ["a\tb\n1,234\t2\n12,500\t3\n", /line 2: .* decimals or thousands/],
    ["a;b\n1,5;2\n1.5;3\n", /line 3: .* decimal comma/],
    ["a;b\n1,5;2\n1.234,5;3\n2,5;4\n", /line 3: /],
    ["a b\n1 2\n3 4\n5\n6 7\n", /line 4: it has 1 of the 2 cells/],
    ["a b\n1 2\n3 4\n5 6 7\n", /line 4: it has 3 cells/],
    ["a,b\n1,none yet\n3,4\n5,6\n", /line 2: .* cell 2 holds "none yet"/],
    ["a\n1\nNaN\n2\n", /"a" has no mean: line 3 holds an undefined value/],
    ["step energy\n1 2\n2 4\nAverages over the run\n3 3\n", /line 4: .* stands between rows/],
    ["# step energy\n1 2\n2 4\n# time volume\n3 3\n", /line 4: it names other columns.*--discard 2/],
    ["#! FIELDS a b c\n1 2\n3 4\n", /line 2: it has 2 cells, and its header 3 names/],
    ['@ s0 legend "E"\n1 2\n2 4\n&\n1 7\n2 8\n', /line 4: "&" stands between rows/],
    ["1 2\n3 4 5\n6 7 8\n", /line 1: /],
    ["a a\n1 2\n3 4\n", /calls two columns "a"/],
    ["no numbers\nhere\n", /line 2: no row of numbers/],
    ["", /no rows/],
    ["1 ".repeat(10_001), /line 1: .* 10000 columns/],
    [`1\n${"1".repeat(1_000_001)}`, /line 2: .* million characters/],
  ];
  for (const [text, message] of cases) assert.throws(() => parseTable(text), message, text.slice(0, 40));
  assert.equal(columnsOf("1,5\n2,25\n", { decimal: "," }), { column1: [1.5, 2.25] });
  assert.equal(columnsOf("1,5\n2,25\n", { decimal: "." }), { column1: [1, 2], column2: [5, 25] });
});

test("a column is found without its unit, unless two could be meant", () => {
  const text = "E (K),e_kin [K],P/bar,V{nm3},T (K),T (eV)\n1,2,3,4,5,6\n1,2,3,4,5,6\n";
  const found = (...columns: string[]) => Object.keys(columnsOf(text, { columns }));
  assert.equal(found("E", "E_KIN", "p", "V", "6"), ["E (K)", "e_kin [K]", "P/bar", "V{nm3}", "T (eV)"]);
  assert.throws(() => found("T"), /"T" could be "T \(K\)" or "T \(eV\)"/);
  assert.throws(() => found("density"), /no column "density". It has "E \(K\)", /);
});

test.run();
