// Checks the two items that sample without making a run.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson, ROOT, scratch } from "../../helpers/cli.js";

const verdicts = ({ findings }) => findings.map(({ verdict }) => verdict);

test("the sampled integral has the closed forms, in the stored format, and earlier files are kept", async () => {
  const folder = scratch();
  const document = await commandJson(`reproduce antithetic-integral --seed 1 --out ${folder}`);
  assert.equal(verdicts(document), ["agrees", "agrees"]);
  const stored = JSON.parse(readFileSync(join(ROOT, "test/samples/reproduction-1.json"), "utf8"));
  const shape = (one) => [one.formatVersion, Object.keys(one), one.table.header, Object.keys(one.findings[0])];
  assert.equal(shape(document), shape(stored));
  await commandJson(`reproduce antithetic-integral --seconds 0.01 --out ${folder}`);
  assert.equal(JSON.parse(readFileSync(join(folder, "antithetic-integral.json"), "utf8")), document);
  assert.ok(readdirSync(folder).includes("antithetic-integral-2.csv"));
});

test("one copy of the shadows survives", async () => {
  assert.equal(verdicts(await commandJson(`reproduce figure-5 --seed 1 --out ${scratch()}`)), ["agrees"]);
});

test.run();
