// Tests that the command reads a table from a pipe.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, cliJson } from "../helpers/cli.js";

test("- is standard input", () => {
  assert.is(cliJson("analyze - --columns E", { input: "t,E (K)\n0,1\n1,2\n" }).columns["E (K)"].mean, 1.5);
  assertRefused("analyze -", /standard input: it has no rows/, { input: "" });
});

test.run();
