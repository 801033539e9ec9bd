// Tests that a damaged or foreign file in a run folder is refused.
import fc from "fast-check";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFolder } from "../../../src/io/folders/read.js";
import { readManifest } from "../../../src/io/formats/manifest.js";
import { decodeWalker } from "../../../src/io/formats/walker-file.js";
import { InputError } from "../../../src/support/errors.js";
import { assertCommandRefused, scratch } from "../../helpers/cli.js";
import { contentsOf, copyOf, digitsOf, newFolder, runnerFor, SAMPLE } from "../../helpers/folders.js";

const run = runnerFor(test);
const WALKER = "walker-0001.bin";
const SEEDED = { seed: 1, numRuns: 200 };

function edit(folder: string, name: string, change: (text: string) => string) {
  writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "latin1")), "latin1");
}

/** Generates copies of some bytes that are cut short or have one bit flipped. Half of the damage is in the header. */
function damaged(bytes: Buffer) {
  const place = fc.oneof(fc.nat(Math.min(800, bytes.length - 1)), fc.nat(bytes.length - 1));
  const flip = ([at, bit]) => Buffer.from(bytes).fill(bytes[at] ^ (1 << bit), at, at + 1);
  return fc.oneof(
    place.map((end) => bytes.subarray(0, end)),
    fc.tuple(place, fc.nat(7)).map(flip),
  );
}

test("any cut or flipped bit in a walker's file is refused by name", () => {
  const isRefusal = (error) => error instanceof InputError && error.message.startsWith(WALKER);
  const property = fc.property(damaged(readFileSync(join(SAMPLE, WALKER))), (bytes) => {
    assert.throws(() => decodeWalker(WALKER, bytes), isRefusal);
  });
  fc.assert(property, SEEDED);
});

test("any cut or flipped bit in run.json is refused, or changes nothing that it says", () => {
  const folder = scratch();
  const intact = readManifest(SAMPLE);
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

test("resume names a bad file and its remedy, and touches nothing", async () => {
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
    await assertCommandRefused(`resume ${folder} --sweeps 1e6`, message);
    assert.equal(contentsOf(folder), before);
  }
  await assertCommandRefused(`resume ${scratch()}`, /no run folder/);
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

test.run();
