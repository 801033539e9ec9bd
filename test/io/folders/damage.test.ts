import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeFailure } from "../../../src/io/files/file-errors.js";
import { readFolder } from "../../../src/io/folders/read.js";
import { readManifest } from "../../../src/io/formats/manifest.js";
import { decodeWalker, encodeWalker } from "../../../src/io/formats/walker-file.js";
import { InputError } from "../../../src/support/errors.js";
import { assertRefused, cli, CLI, scratch } from "../../helpers/cli.js";
import { contentsOf, copyOf, digitsOf, newFolder, runnerFor, SAMPLE } from "../../helpers/folders.js";
import { lacks } from "../../helpers/tools.js";

const run = runnerFor(test);
const WALKER = "walker-0001.bin";
const SEEDED = { seed: 1, numRuns: 200 };

function edit(folder: string, name: string, change: (text: string) => string) {
  writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "latin1")), "latin1");
}

/** Some bytes, cut short or with one bit flipped. */
function damaged(bytes: Buffer) {
  const place = fc.oneof(fc.nat(Math.min(800, bytes.length - 1)), fc.nat(bytes.length - 1));
  const flip = ([at, bit]) => Buffer.from(bytes).fill(bytes[at] ^ (1 << bit), at, at + 1);
  return fc.oneof(
    place.map((end) => bytes.subarray(0, end)),
    fc.tuple(place, fc.nat(7)).map(flip),
  );
}

test("a walker's file gives back every bit that was put in", () => {
  const { manifest, records } = readFolder(SAMPLE);
  const walker = fc.record({
    index: fc.nat(4095),
    cpuSeconds: fc.double({ min: 0, max: 1e9, noNaN: true }),
    warmupTrace: fc.array(fc.double()),
    remainder: fc.float64Array(),
    snapshot: fc.record({ positions: fc.int32Array(), random: fc.uint32Array() }),
  });
  const plain = (value) => JSON.stringify(value, (_, item) => (typeof item === "number" ? String(item) : item));
  const property = fc.property(walker, (state) => {
    const back = decodeWalker("file", encodeWalker({ ...records[0], walker: state }, manifest)).walker;
    assert.equal(JSON.parse(plain(back)), JSON.parse(plain(state)));
    assert.ok(Array.isArray(back.warmupTrace) && back.snapshot.positions instanceof Int32Array);
  });
  fc.assert(property, SEEDED);
});

test("any cut or flipped bit in a walker's file is refused by name", () => {
  const isRefusal = (error) => error instanceof InputError && error.message.startsWith(WALKER);
  const property = fc.property(damaged(readFileSync(join(SAMPLE, WALKER))), (bytes) => {
    assert.throws(() => decodeWalker(WALKER, bytes), isRefusal);
  });
  fc.assert(property, SEEDED);
});

test("any cut or flipped bit in run.json is refused, or changes nothing that it says", () => {
  const [folder, intact] = [scratch(), readManifest(SAMPLE)];
  const property = fc.property(damaged(readFileSync(join(SAMPLE, "run.json"))), (bytes) => {
    writeFileSync(join(folder, "run.json"), bytes);
    let manifest;
    try {
      manifest = readManifest(folder);
    } catch (error) {
      return error instanceof InputError && error.message.includes("run.json");
    }
    return JSON.stringify(manifest) === JSON.stringify(intact);
  });
  fc.assert(property, SEEDED);
});

test("resume names a bad file and its remedy, and touches nothing", () => {
  const newer = (text) => text.replace(/("formatVersion": ?)1/, "$19");
  const cases = [
    [WALKER, (text) => text.slice(0, -100), /walker-0001.bin is truncated or corrupted.*move it away/],
    [WALKER, newer, /walker-0001.bin has format 9, which is newer.*Update/],
    ["run.json", newer, /run.json has format 9, which is newer.*Update/],
    ["run.json", (text) => text.replace('"b": 2', '"b": 1'), /run.json is damaged or has been edited/],
  ];
  for (const [name, change, message] of cases) {
    const folder = copyOf(SAMPLE);
    edit(folder, name, change);
    const before = contentsOf(folder);
    assertRefused(`resume ${folder} --sweeps 1e6`, message);
    assert.equal(contentsOf(folder), before);
  }
  assertRefused(`resume ${scratch()}`, /no run folder/);
});

test("a walker's file from another run, or under another's name, is refused; without it, resume gives the same digits", async () => {
  const folder = newFolder();
  const settings = { wavefunction: "swf", seed: 1, sweeps: 2000 };
  const whole = await run(settings, folder);
  copyFileSync(join(SAMPLE, WALKER), join(folder, WALKER));
  assert.throws(() => readFolder(folder), /walker-0001.bin belongs to another run/);
  copyFileSync(join(folder, "walker-0000.bin"), join(folder, WALKER));
  assert.throws(() => readFolder(folder), /walker-0001.bin is a copy of walker 0/);
  rmSync(join(folder, WALKER));
  assert.equal(digitsOf(await run(settings, folder)), digitsOf(whole));
});

test("a write that the disk refuses halfway stops the run, and leaves what was saved", () => {
  if (lacks("sh")) return;
  const folder = copyOf(SAMPLE);
  const walkers = () => contentsOf(folder).filter(([name]) => name !== "run.json");
  const before = walkers();
  const words = [process.execPath, CLI, "resume", folder, "--sweeps", "1e12", "--threads", "1"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 16 && exec "$@"', "sh", ...words], { encoding: "utf8" });
  assert.is(status, 1, stderr);
  assert.match(stderr, /Cannot write to .* size limit. What was saved before is intact/);
  assert.equal(walkers(), before);
  assert.match(writeFailure("here", { code: "ENOSPC" }).message, /the disk is full.*Free some space/);
});

test("a read-only folder can be analyzed, but not resumed or written in", () => {
  if (process.getuid() === 0 && lacks("setpriv")) return;
  const folder = copyOf(SAMPLE);
  const before = contentsOf(folder);
  chmodSync(folder, 0o555);
  // Root may write anywhere until it gives up that capability.
  const asUser = (args: string) =>
    process.getuid() === 0
      ? spawnSync("setpriv", ["--bounding-set=-dac_override", process.execPath, CLI, ...args.split(" ")], {
          encoding: "utf8",
        })
      : cli(args);
  const outcomes = [`resume ${folder} --sweeps 1e6`, `run --out ${folder}/inner`, `analyze ${folder}`].map(asUser);
  chmodSync(folder, 0o755);
  assert.equal(
    outcomes.map(({ status }) => status),
    [2, 2, 0],
  );
  for (const { stderr } of outcomes.slice(0, 2)) assert.match(stderr, /Cannot write to .* read-only/);
  assert.equal(contentsOf(folder), before);
  assertRefused(`run --out ${folder}/run.json`, /it is a file/);
});

test.run();
