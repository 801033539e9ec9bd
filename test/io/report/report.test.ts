// Checks what the report command refuses.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertCommandRefused, scratch } from "../../helpers/cli.js";

test("refuses what it cannot report on, and writes nothing", async () => {
  const folder = scratch();
  const to = ["--to", join(folder, "report.html")];
  await assertCommandRefused(["report", folder], /--to report\.html/);
  await assertCommandRefused(["report", folder, ...to], /holds no run and no study/);
  writeFileSync(join(folder, "study.json"), '{ "formatVersion": 1, "kind": "scan", "results": [] }');
  await assertCommandRefused(["report", folder, ...to], /damaged/);
  assert.not(existsSync(to[1]));
});

test.run();
