// Tests that a stored run goes on sampling the same distribution.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandJson } from "../../helpers/cli.js";
import { copyOf, SAMPLE, storedResult } from "../../helpers/folders.js";
import { assertAgrees } from "../../helpers/statistics.js";

test("the stored sample of format 1, when extended, agrees with its stored result", async () => {
  const expected = storedResult(SAMPLE);
  const extended = await commandJson(`resume ${copyOf(SAMPLE)} --sweeps ${2 * expected.config.sweeps} --threads 1`);
  assert.ok(extended.sweeps >= 2 * expected.config.sweeps);
  for (const [field, ceiling] of Object.entries({ energy: 0.15, potential: 0.13, sign: 0.014 }))
    assertAgrees(extended[field], expected[field], ceiling, field);
});

test.run();
