// Tests the reading of tables as simulation programs leave them: with their own headers, restarted, unfinished or damaged.
import fc from "fast-check";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readText } from "../../src/io/readers/read-text.js";
import { range } from "../../src/support/arrays.js";
import { InputError } from "../../src/support/errors.js";
import { parseTable } from "../../src/table/parse.js";
import { scratch } from "../helpers/cli.js";
import { encodings } from "../helpers/encodings.js";
import { createRandom } from "../helpers/random.js";

const NAMES = ["step", "energy", "pressure"];
const { normal } = createRandom(1);
const ROWS = range(30, (row) =>
  [10 * row, -6.5 + normal() / 20, 31 + normal()].map((value) => Number(value.toFixed(3))),
);

const fixed = ([step, ...rest]: number[]) => [String(step), ...rest.map((value) => value.toFixed(3))];
const rows = (from = 0, to = ROWS.length, order = [0, 1, 2]) =>
  ROWS.slice(from, to)
    .map((row) => `${order.map((place) => fixed(row)[place]).join(" ")}\n`)
    .join("");
const HEADER = "# step energy pressure\n";

const valuesOf = ({ columns }) => columns.map(({ values }) => [...values]);
const transposed = (some: number[][]) => NAMES.map((_, place) => some.map((row) => row[place]));

/** Asserts that a text is read as all of ROWS under these names, with exactly these warnings. */
function assertReads(text: string, warnings: RegExp[] = [], names = NAMES, options = {}) {
  const table = parseTable(text, options);
  assert.equal([table.columns.map(({ name }) => name), valuesOf(table)], [names, transposed(ROWS)], text.slice(0, 200));
  assert.is(table.warnings.length, warnings.length, `${text.slice(0, 200)}${table.warnings}`);
  warnings.forEach((warning, index) => assert.match(table.warnings[index], warning));
}

test("the header is told from the remarks around it", () => {
  const remarks = [
    "# restarted from disk",
    "# seed = 12",
    "# second attempt today",
    "# a remark that has more words",
    "# -10 -2.5 80.0",
    "# 1 2 3",
    "# (ps) (K) (bar)",
    "# threads: 4 8",
  ];
  for (const remark of remarks) {
    for (const header of [HEADER, HEADER.slice(2)]) {
      assertReads(`${header}${remark}\n${rows()}`);
      assertReads(`${remark}\n${header}${rows()}`);
      assertReads(`${header}${rows(0, 9)}${remark}\n${rows(9)}`);
    }
  }
  assertReads(`Liquid helium simulation\n${HEADER}${rows()}`);
  assertReads(`# Columns: step energy pressure\n${rows()}`);
  assertReads(`# restarted from disk\n${rows()}`, [/numbered.*--header 1/], ["column1", "column2", "column3"]);
  assert.is(parseTable("# energy\n# seed = 1\n1\n2\n").columns[0].name, "energy");
});

test("where two lines could be the header, it says so, and --header settles it", () => {
  const text = `# alpha beta gamma\n# second attempt today\n${rows()}`;
  assertReads(text, [/Line 2 is taken.*line 1 has as many words. --header/], ["second", "attempt", "today"]);
  assertReads(text, [], ["alpha", "beta", "gamma"], { header: 1 });
  assert.throws(() => parseTable(text, { header: 5 }), /line 5: it is no line of 3 names/);
});

const DECLARED = {
  "#! FIELDS step energy pressure\n#! SET min_energy -pi\n#! SET max_energy pi\n": NAMES,
  '# A B C\n@ title "x y"\n@ xaxis label "Time (ps)"\n@ yaxis label "(K)"\n@TYPE xy\n@ view 0.15, 0.15, 0.75, 0.85\n@ legend on\n@ s0 legend "Kinetic En."\n@s1 legend "P"\n':
    ["Time (ps)", "Kinetic En.", "P"],
  '@ legend string 0 "energy"\n@ legend string 1 "pressure"\n': ["column1", "energy", "pressure"],
  "# column   1     --> time{picosecond} : Elapsed: so far.\n# cols.    2-3   --> dipole : Its parts.\n": [
    "time{picosecond}",
    "dipole_1",
    "dipole_2",
  ],
  "# Title\n# My own run\n# 14\n# Data items (in order)\n# ETOT\n# KEI\n# Raw QMC data\n#### START STATS\n": [
    "iteration",
    "ETOT",
    "KEI",
  ],
  "# 64 atoms here\n# 1: step\n# 2: energy\n# 3: pressure\n": NAMES,
  "# Column 1: step\n# Column 2: energy\n# Column 3: pressure\n": NAMES,
  "# step\n# energy\n# pressure\n": NAMES,
};

test("a header that declares its names is read, also when a restart repeats it", () => {
  for (const [header, names] of Object.entries({ ...DECLARED, [HEADER]: NAMES, [HEADER.slice(2)]: NAMES })) {
    assertReads(header + rows(), [], names);
    assertReads(header + rows(0, 12) + header + rows(12), [], names);
  }
  const single = parseTable('@ xaxis label "r"\n@ yaxis label "g"\n1 2\n3 4\n&\n');
  assert.equal([single.columns.map(({ name }) => name), single.warnings], [["r", "g"], []]);
});

test("under a header that changes, columns are matched by name", () => {
  for (const mark of ["# ", "", "#! FIELDS "]) {
    const part = (order: number[], from: number, to?: number) =>
      `${mark}${order.map((place) => NAMES[place]).join(" ")}\n${rows(from, to, order)}`;
    for (const split of [4, 25]) {
      assertReads(part([0, 1, 2], 0, split) + part([2, 0, 1], split), [/matched by name/]);
      for (const text of [
        part([0, 1, 2], 0, split) + part([1, 0], split),
        part([0, 1], 0, split) + part([1, 2, 0], split),
      ]) {
        const table = parseTable(text);
        assert.equal(valuesOf(table), transposed(ROWS).slice(0, 2), text);
        assert.match(table.warnings[0], /matched by name/);
      }
    }
  }
  assertReads(`# time volume\n1 2\n2 3\n${HEADER}${rows()}`, [/starts at line 5.*from line 2 on/]);
  assertReads(`# step volume force\n1 2 3\n2 3 4\n${HEADER}${rows()}`, [], NAMES, { discard: 2 });
});

test("a log's text is left out, with a warning", () => {
  const head =
    "Molecular dynamics, version 3\n  2 by 1 by 1 grid\n  64 atoms\nMemory per rank = 3.1 Mbytes\n   step  energy  pressure\n";
  const foot =
    "Loop time of 2.5 on 2 procs\n\n99.1% CPU use\nPair | 1.5 | 1.6\n-----\nHistogram: 1 0 0\n64 atoms left\n";
  assertReads(head + rows() + foot, [/as text.*lines 36 to 42/]);
  assertReads(`${HEADER}${rows()}Mean -6.5 31.0\n`, [/as text.*line 32/]);
  assertReads(`${HEADER}${rows()}30 steps done\n`, [/as text.*line 32/]);
  assertReads(`${head}${rows(0, 5)}WARNING: 3 atoms lost\n${rows(5)}`, [/as text.*line 11/]);
  assertReads(`${head}${rows(0, 5)}Checkpoint saved\n${rows(5)}`, [/as text.*line 11/]);
  assertReads(head + rows(0, 7) + foot + head + rows(7) + foot, [/as text/, /several runs.*--discard 7/]);
  assertReads(HEADER + rows().replace("\n", " # the first\n").replace(/\n$/, " # the last\n"));
});

test("a row that is cut off is left out, and one that only lacks its line's end counts", () => {
  for (const end of ["300", "300 -", "300 -6.4\n", "300 -6.412 ", "300 -6.412 3", "300 -6.412 31.", "300 -6.412 31.20"])
    assertReads(HEADER + rows() + end, [/line 32 .*cut off/i]);
  assertReads(`${HEADER}${rows(0, 8)}80 -6.4\n${HEADER}${rows(8)}`, [/Line 10 is cut off/]);
  assertReads(HEADER + rows().trimEnd());
  const counted = (column: unknown[], last: string) =>
    parseTable(`x\n${column.join("\n")}\n${last}`).columns[0].values.length - column.length;
  const free = range(40, () => 31 + normal());
  assert.equal([counted(free, "3"), counted(free, "31.27"), counted(free, String(31 + normal()))], [0, 0, 1]);
  assert.equal([counted([1.5, 2.5], "3"), counted([10, 11], "3"), counted([1, 2, 3, 4, 5], "600")], [1, 1, 1]);
  assert.is(counted([500, 500, 500, 500, 500], "50"), 0);
});

test("discarded rows may hold anything, and a kept gap spoils only its column", () => {
  for (const first of ["-10 nan nan", "nan nan nan", "-10 ****** 1.0", "-10 -inf 1e300"])
    assertReads(`${HEADER}${first}\n${rows()}`, [], NAMES, { discard: 1 });
  assertReads(`${HEADER}${rows(0, 1)}10 1.5******\n${rows()}`, [], NAMES, { discard: 2 });
  assertReads(`${HEADER.slice(2)}-10  \n${rows()}`.replaceAll(" ", ","), [], NAMES, { discard: 1 });
  const text = `${HEADER}-20 1 2\n-10 nan 2\n${rows()}`;
  const kept = parseTable(text, { discard: 1, columns: ["energy", "pressure"] });
  assert.equal(valuesOf(kept), [[2, ...transposed(ROWS)[2]]]);
  assert.match(kept.warnings[0], /"energy" \(line 3 holds an undefined value\). --discard 2 gets past/);
  assert.throws(() => parseTable(text, { weight: "energy" }), /"energy" has no mean: line 3.*--discard 2/);
});

const exponential = (row: number[]) => row.map((value) => value.toExponential(5).replace(/e([+-])/, "e$10"));
const STYLES = [
  { header: HEADER, line: (row) => fixed(row).join(" ") },
  { header: "#! FIELDS step energy pressure\n", line: (row) => exponential(row).join("  ") },
  { header: "step,energy,pressure\n", line: (row) => exponential(row).join(",").replaceAll("e", "D") },
  { header: "step;energy;pressure\r\n", line: (row) => `${fixed(row).join(";").replaceAll(".", ",")}\r` },
  { header: "step\tenergy\tpressure\n", line: (row) => fixed(row).join("\t").replaceAll("-", "−") },
  { header: '"step","energy","pressure"\n', line: (row) => `"${fixed(row).join('","')}"` },
];
const path = join(scratch(), "table");

/** Reads bytes as a table's file. It returns undefined if they are refused, and the refusal must be one plain line. */
function tableIn(bytes: Uint8Array) {
  // Creating a file is much faster than overwriting one, which some file systems flush to disk.
  rmSync(path, { force: true });
  writeFileSync(path, bytes);
  try {
    return parseTable(readText(path));
  } catch (error) {
    if (!(error instanceof InputError) || /\n|NaN/.test(error.message)) throw error;
    return undefined;
  }
}

test("a file cut at any byte gives exactly its whole rows, if there are two", () => {
  const property = fc.property(
    fc.constantFrom(...STYLES.map(({ header, line }) => ({ header, lines: ROWS.map(line) }))),
    fc.constantFrom(...encodings.slice(0, 5)),
    fc.nat(),
    ({ header, lines }, encode, at) => {
      const upTo = (count: number) => header + lines.slice(0, count).join("\n");
      const bytes = encode(`${upTo(ROWS.length)}\n`);
      const length = at % bytes.length;
      const whole = ROWS.filter((_, row) => encode(upTo(row + 1).trimEnd()).length <= length);
      const table = tableIn(bytes.subarray(0, length));
      if (whole.length < 2) return assert.is(table, undefined);
      assert.equal([table.columns.map(({ name }) => name), valuesOf(table)], [NAMES, transposed(whole)]);
      const text = readText(path);
      const isInsideRow = !/\n"?$/.test(text) && text !== upTo(whole.length).replaceAll("\r", "");
      assert.is(table.warnings.length, isInsideRow ? 1 : 0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("with any byte changed, a file is refused, or every row that the byte has not touched is read right", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\t ,;."#-e1')));
  const property = fc.property(fc.constantFrom(...STYLES), fc.nat(), byte, ({ header, line }, at, value) => {
    const bytes = Buffer.from(`${header}${ROWS.map(line).join("\n")}\n`);
    const place = at % bytes.length;
    const first = bytes.subarray(0, place).filter((one) => one === 10).length - 1;
    const last = first + Number(bytes[place] === 10);
    bytes[place] = value;
    const table = tableIn(bytes);
    if (!table) return;
    const before = ROWS.slice(0, Math.max(first, 0));
    const after = ROWS.slice(last + 1);
    const isRight = (values: number[], column: number) =>
      values.length <= ROWS.length + 1 &&
      before.every((row, index) => values[index] === row[column]) &&
      after.every((row, index) => values.at(index - after.length) === row[column]);
    for (const { name, values } of table.columns) {
      const columns = NAMES.includes(name) ? [NAMES.indexOf(name)] : [0, 1, 2];
      assert.ok(
        columns.some((column) => isRight([...values], column)),
        name,
      );
    }
    if (table.columns.length < NAMES.length) assert.ok(table.warnings.length > 0);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test.run();
