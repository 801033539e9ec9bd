// Tests how a user's file is turned into text.
import { truncateSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readText } from "../../../src/io/readers/read-text.js";
import { range } from "../../../src/support/arrays.js";
import { scratch } from "../../helpers/cli.js";
import { encodings } from "../../helpers/encodings.js";

const folder = scratch();
const path = join(folder, "file");

function readBack(bytes: string | Uint8Array): string {
  writeFileSync(path, bytes);
  return readText(path);
}

test("a table with a single Å is read right in every encoding, however many numbers follow", () => {
  for (const rowCount of [1, 50, 3000]) {
    const text = `r (Å);V (K)\n${range(rowCount, (row) => `${1 + row / 64};${1 / (row + 3)}\n`).join("")}`;
    for (const encode of encodings) assert.is(readBack(encode(text)), text);
  }
});

test("the line ends of Windows and of old Macs become line feeds, and zeros at the end are dropped", () => {
  assert.is(readBack("first line\r\nsecond line\rthird line\n\0\0\0"), "first line\nsecond line\nthird line\n");
});

test("a file that ends inside a character loses only that character", () => {
  for (const encode of encodings) assert.is(readBack(encode("r in Å, k in 1/Å").subarray(0, -1)), "r in Å, k in 1/");
});

test("a file above the limit, a folder and a missing file are refused with the cause", () => {
  writeFileSync(path, "");
  // Node refuses to read a file above 2 GB, with another message. So this one must have been judged by its size alone.
  truncateSync(path, 2.2e9);
  assert.throws(() => readText(path), /larger than the limit of 500 MB/);
  assert.throws(() => readText(folder), /it is a folder/);
  assert.throws(() => readText(join(folder, "absent")), /there is no such file/);
});

test("a device is refused, since it may never end", () => {
  assert.throws(() => readText(devNull), /it is a device/);
});

test.run();
