// Tests that a walker's file keeps all of its state.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFolder } from "../../../src/io/folders/read.js";
import { restoreColumns } from "../../../src/io/formats/columns.js";
import { createManifest } from "../../../src/io/formats/manifest.js";
import { decodeWalker, encodeWalker } from "../../../src/io/formats/walker-file.js";
import { createWalker } from "../../../src/methods/state.js";
import { Engine } from "../../../src/run/engine.js";
import { createRun, isFinished } from "../../../src/run/state.js";
import { digitsOf, SAMPLE } from "../../helpers/folders.js";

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
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a field keeps its name even if the file uses that name for another", () => {
  const { manifest, records } = readFolder(SAMPLE);
  const tuning = { ...records[0].tuning, extra: { scale: 1, forecastScale: 2, guide: 3 } };
  const bytes = encodeWalker({ ...records[0], tuning }, manifest);
  assert.equal(decodeWalker("file", bytes).tuning, tuning);
  assert.match(bytes.toString(), '"scale":2');
});

test("a walker that goes through its file after every round, warm-up included, ends in the same state", () => {
  const { config, plan } = createRun({ technique: "naive", seed: 3, walkers: 1, sweeps: 750 }, 1);
  const engine = new Engine();
  const job = { config, plan, tuning: engine.tune(config, plan).tuning };
  const manifest = createManifest(job, 1);
  const throughFile = (walker) =>
    restoreColumns(decodeWalker("file", encodeWalker({ walker }, manifest)).walker, manifest);
  let walker = createWalker(0);
  let warmupRounds = 0;
  while (!isFinished(job, walker)) {
    walker = throughFile(engine.advance(job, walker, 0));
    if (walker.warmupTrace) warmupRounds++;
  }
  assert.ok(warmupRounds > 1);
  assert.equal(digitsOf(walker), digitsOf(throughFile(engine.advance(job, createWalker(0), Infinity))));
});

test.run();
