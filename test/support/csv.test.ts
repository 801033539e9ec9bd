// Tests the CSV that users open in spreadsheets.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toCsv } from "../../src/support/csv.js";

test("numbers, also negative ones, are written bare, and a missing cell is empty", () => {
  assert.is(
    toCsv({ header: ["a", "b", "c", "d"], rows: [[-1.5, 1e-9, undefined, true]] }),
    "a,b,c,d\n-1.5,1e-9,,true\n",
  );
});

test("text is quoted if it holds a separator, and gets an apostrophe if a spreadsheet would run it", () => {
  for (const [text, written] of [
    ["plain words", "plain words"],
    ["a,b", '"a,b"'],
    ["a;b", '"a;b"'],
    ["a\tb", '"a\tb"'],
    ['a "b"', '"a ""b"""'],
    ["=1+1", `"'=1+1"`],
    [" @name", `"' @name"`],
    ["-b\nsecond line", `"'-b\nsecond line"`],
  ])
    assert.is(toCsv({ header: [text], rows: [[text]] }), `${written}\n${written}\n`);
});

test.run();
