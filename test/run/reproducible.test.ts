// A seed, the sweeps and the walkers fix every digit.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { launchChromium } from "../../scripts/programs.js";
import { resolveConfig } from "../../src/config/resolve.js";
import { run } from "../../src/index.js";
import { randomStream } from "../../src/kernel/streams.js";
import { mean, range, variance } from "../../src/support/arrays.js";
import { ROOT } from "../helpers/cli.js";
import { runAll } from "../helpers/sampling.js";
import { assertClose, assertSharp } from "../helpers/statistics.js";
import { lacks } from "../helpers/tools.js";

const CALCULATIONS = [
  { sweeps: 30_001 },
  { sweeps: 2003, technique: "gaussian-determinant,jsd-guide,grouping" },
  { sweeps: 2003, technique: "permutation-moves", potential: "hfd-b" },
  { sweeps: 2003, wavefunction: "swf", atoms: 32, start: "fcc", exponent: 5.5, observables: "gr,sk" },
  { sweeps: 2003, atoms: 7, box: [1, 1.1, 1.3], twist: [0.25, 0.11, 0.37], correlations: "optimized" },
  { sweeps: 3003, atoms: 10, dimensions: 2, method: "dmc", backflow: true, population: 8, observables: "gr" },
  { sweeps: 303, atoms: 8, wavefunction: "swf", method: "pigs", observables: "nk,fkt" },
].map((settings) => ({ seed: 2 ** 40 + 1, walkers: 3, ...settings }));

/** All of a result that no clock enters. */
function digitsOf({ energy, kinetic, potential, sign, sweeps, moves, accepted, gr, sk, order, nk, fkt }) {
  return JSON.stringify({ energy, kinetic, potential, sign, sweeps, moves, accepted, gr, sk, order, nk, fkt });
}

const onThreads = async (threads: number) =>
  (await Promise.all(CALCULATIONS.map((settings) => run({ ...settings, threads })))).map(digitsOf);

test("one thread and three give the same digits", async () => {
  assert.equal(await onThreads(3), await onThreads(1));
});

test("Chromium gives the digits of Node, and its errors", async () => {
  if (lacks("chromium")) return;
  const expected = await onThreads(2);
  const library = readFileSync(join(ROOT, "dist/web/index.js"));
  const server = createServer(({ url }, response) => {
    response.setHeader("Content-Type", `text/${url === "/" ? "html" : "javascript"}; charset=utf-8`);
    response.end(
      url === "/" ? '<script type="module">import * as all from "./vmc.js"; self.vmc = all;</script>' : library,
    );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium().catch((error) => {
    server.close();
    throw error;
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const results = await page.evaluate((all) => Promise.all(all.map((one) => self.vmc.run(one))), CALCULATIONS);
    assert.equal(results.map(digitsOf), expected);
    assert.is(await page.evaluate(() => self.vmc.run({ atoms: 16 }).catch((error) => error.name)), "InputError");

    // A worker that closes, like one that the browser ends, raises no event.
    const closeWorker = () => page.workers().forEach((worker) => worker.evaluate("close()").catch(String));
    await page.exposeFunction("closeWorker", closeWorker);
    const doomed = "vmc.run({ sweeps: 1e12, threads: 1 }, { onProgress: ({ sweeps }) => sweeps && closeWorker() })";
    assert.match(await page.evaluate(`${doomed}.catch((error) => error.message)`), /thread failed: the browser ended/);
  } finally {
    await browser.close();
    server.close();
  }
});

test("a result's config gives the same digits again, tuned settings and all", async () => {
  const first = await runAll(CALCULATIONS);
  const again = await runAll(first.map(({ config }) => JSON.parse(JSON.stringify(config))));
  assert.equal(again.map(digitsOf), first.map(digitsOf));
  assert.equal(again[0].config, first[0].config);
});

test("the streams of neighbouring seeds, and of seeds 2³² apart, share no word and half their bits", () => {
  const seeds = [0, 1, 2, -1, 2 ** 32, 2 ** 32 + 1, 2 ** 52, Number.MAX_SAFE_INTEGER];
  const streams = seeds.flatMap((seed) => [-1, 0, 1, 2].map((stream) => [...randomStream(seed, stream)]));
  assert.is(new Set(streams.flat()).size, 16 * streams.length);
  const ones = (word: number) => (word >>> 0).toString(2).replaceAll("0", "").length;
  for (const [index, first] of streams.entries()) {
    for (const second of streams.slice(0, index))
      assertClose(mean(first.map((word, k) => ones(word ^ second[k]))), 16, 3.5);
  }
});

test("neighbouring seeds scatter as their errors say", async () => {
  const results = await runAll(range(60, (seed) => ({ wavefunction: "jsd", sweeps: 4000, seed })));
  const scatter = variance(results.map(({ energy }) => energy.mean));
  assertSharp(Math.sqrt(scatter), 0.12);
  assertClose(Math.sqrt(scatter / mean(results.map(({ energy }) => energy.error ** 2))), 1, 4 / Math.sqrt(2 * 59));
});

test("unseeded runs differ, even within a millisecond", () => {
  const seeds = range(200, () => resolveConfig({}, 1).seed);
  assert.is(new Set(seeds).size, 200);
  assert.ok(seeds.every(Number.isSafeInteger) && seeds.some((seed) => seed > 2 ** 32));
});

test.run();
