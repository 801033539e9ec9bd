// Tests `shadow-vmc serve` as a process that a signal ends.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, startCli } from "../../helpers/cli.js";

test("serve gives the lab's files, and ends on a signal", async () => {
  const { child, output, done } = startCli("serve --port 0 --json");
  try {
    await Promise.race([once(child.stdout, "data"), done]);
    const { url } = JSON.parse(output.stdout);
    const page = await fetch(`${url}?atoms=38`);
    assert.match(page.headers.get("content-type"), "text/html");
    assert.is(await page.text(), readFileSync(join(ROOT, "dist/lab/index.html"), "utf8"));
  } finally {
    child.kill("SIGTERM");
  }
  assert.is((await done).status, 143);
});

test.run();
