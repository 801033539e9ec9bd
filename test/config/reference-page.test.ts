import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { flagName, SETTINGS } from "../../src/config/schema.js";
import { COMMANDS } from "../../src/node/commands/index.js";
import { ROOT } from "../helpers/cli.js";

const lines = readFileSync(join(ROOT, "docs/reference.md"), "utf8").replace(/ +/g, " ").split("\n");

test("docs/reference.md has every setting as the schema has it", () => {
  const rows = SETTINGS.map(([name, { expected, byDefault = "", help, unit }]) => {
    const values = expected.replace(/^a (whole )?number from /, "") + (unit ? ` ${unit}` : "");
    const cells = [`\`--${flagName(name)}\``, values, String(byDefault), help];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`.replace(/ +/g, " ");
  });
  assert.equal(
    lines.filter((line) => line.startsWith("| `--")),
    rows,
  );
});

test("and every command", () => {
  for (const { usage } of COMMANDS)
    assert.ok(
      lines.some((line) => line.startsWith(`| \`${usage.split(" ")[0]}`)),
      usage,
    );
});

test.run();
