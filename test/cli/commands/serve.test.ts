import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startLabServer } from "../../../src/cli/lab-server.js";
import { assertRefused, cliJson, ROOT, scratch, startCli } from "../../helpers/cli.js";

/** The path is sent as it is written, which `fetch` would not do. */
async function statusOf(port, path, method = "GET") {
  const [response] = await once(request({ host: "127.0.0.1", port, path, method, agent: false }).end(), "response");
  return response.resume().statusCode;
}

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

test("it listens on 127.0.0.1, serves nothing else, and says what to do when its port is taken", async () => {
  const server = await startLabServer(0);
  try {
    const { address, port } = server.address();
    assert.is(address, "127.0.0.1");
    assert.is(await statusOf(port, "/lab.js"), 200);
    for (const path of ["/package.json", "/../node/cli.js", "/%2e%2e/node/cli.js", "//", "/%", "/constructor"])
      assert.is(await statusOf(port, path), 404, path);
    assert.is(await statusOf(port, "/", "POST"), 405);
    assertRefused(`serve --port ${port}`, /is taken.*--port \d+/);
  } finally {
    server.close();
  }
  assertRefused("serve --port http", /--port must be a whole number/);
});

test("--to replaces an older lab, and no other page", () => {
  const folder = scratch();
  cliJson(["serve", "--to", folder]);
  assert.equal(cliJson(["serve", "--to", folder]).files, readdirSync(folder));
  writeFileSync(join(folder, "index.html"), "my own page");
  assertRefused(["serve", "--to", folder], /Cannot copy the lab.*new folder/);
  assert.is(readFileSync(join(folder, "index.html"), "utf8"), "my own page");
});

test.run();
