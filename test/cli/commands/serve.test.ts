// Tests the lab's server, and the copy of its files that `serve --to` makes.
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startLabServer } from "../../../src/cli/lab-server.js";
import { assertCommandRefused, commandJson, scratch } from "../../helpers/cli.js";

/** Returns the HTTP status of a request. Unlike `fetch`, it sends the path exactly as it is written. */
async function statusOf(port: number, path: string, method: string = "GET"): Promise<number> {
  const [response] = await once(request({ host: "127.0.0.1", port, path, method, agent: false }).end(), "response");
  return response.resume().statusCode;
}

test("it listens on 127.0.0.1, serves nothing else, and says what to do when its port is taken", async () => {
  const server = await startLabServer(0);
  try {
    const { address, port } = server.address();
    assert.is(address, "127.0.0.1");
    assert.is(await statusOf(port, "/lab.js"), 200);
    for (const path of ["/package.json", "/../node/cli.js", "/%2e%2e/node/cli.js", "//", "/%", "/constructor"])
      assert.is(await statusOf(port, path), 404, path);
    assert.is(await statusOf(port, "/", "POST"), 405);
    await assertCommandRefused(`serve --port ${port}`, /is taken.*--port \d+/);
  } finally {
    server.close();
  }
  await assertCommandRefused("serve --port http", /--port must be a whole number/);
});

test("--to replaces an older lab, and no other page", async () => {
  const folder = scratch();
  await commandJson(["serve", "--to", folder]);
  assert.equal((await commandJson(["serve", "--to", folder])).files, readdirSync(folder));
  writeFileSync(join(folder, "index.html"), "my own page");
  await assertCommandRefused(["serve", "--to", folder], /Cannot copy the lab.*new folder/);
  assert.is(readFileSync(join(folder, "index.html"), "utf8"), "my own page");
});

test.run();
