// Tests atomic writes and retried reads, on a file system that fails as NFS and Windows do.
import fs, { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { mock } from "node:test";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { replaceFile } from "../../../src/io/files/atomic-write.js";
import { readBytes } from "../../../src/io/files/file-errors.js";
import { scratch } from "../../helpers/cli.js";

/** Makes a function of `fs` fail with each of these codes in turn, and then work. */
function failing(owner, name: string, codes: string[]) {
  const real = owner[name];
  const spy = mock.method(owner, name, (...args) => {
    if (codes.length === 0) return real(...args);
    throw Object.assign(new Error(codes[0]), { code: codes.shift(), syscall: name });
  });
  syncBuiltinESMExports();
  return spy.mock;
}

/** Makes a file that holds "old", and returns its path. */
function oldFile() {
  const path = join(scratch(), "file");
  writeFileSync(path, "old");
  return path;
}

test.after.each(() => {
  mock.restoreAll();
  syncBuiltinESMExports();
});

test("a rename that fails while a reader has the file, or on a stale handle, is tried again", async () => {
  const path = oldFile();
  const renames = failing(fs.promises, "rename", ["EPERM", "EBUSY", "EACCES", "ESTALE"]);
  await replaceFile(path, "new");
  assert.is(renames.callCount(), 5);
  assert.is(readFileSync(path, "utf8"), "new");
});

test("any other failure is explained at once, and leaves the old file and no draft", async () => {
  const path = oldFile();
  failing(fs.promises, "rename", ["ENOSPC"]);
  assert.match((await replaceFile(path, "new").catch((error) => error)).message, /the disk is full/);
  assert.is(readFileSync(path, "utf8"), "old");
  assert.equal(readdirSync(join(path, "..")), ["file"]);
});

test("the folder is synced after the rename", async () => {
  const path = oldFile();
  const synced = [];
  mock.method(fs.promises, "open", async (opened) => ({
    sync: async () => synced.push([opened, readFileSync(path, "utf8")]),
    close: async () => undefined,
  }));
  syncBuiltinESMExports();
  await replaceFile(path, "new");
  assert.equal(synced, [[join(path, ".."), "new"]]);
});

test("of writes to one file that overlap, the last one asked for stays", async () => {
  const path = oldFile();
  await Promise.all([replaceFile(path, "long".repeat(1e6)), replaceFile(path, "short")]);
  assert.is(readFileSync(path, "utf8"), "short");
});

test("a read on a stale handle is tried again, and one that is denied is not", () => {
  const path = oldFile();
  failing(fs, "readFileSync", ["ESTALE", "ESTALE", "EACCES"]);
  assert.throws(() => readBytes(path), /permission denied/);
  assert.is(readBytes(path).toString(), "old");
});

test.run();
