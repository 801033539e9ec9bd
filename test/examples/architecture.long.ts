// Follows the worked examples of docs/architecture.md in a copy of the project.
import { execSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "../helpers/cli.js";

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");

test("a factor and an estimator take five files each, and then work from the command line", () => {
  const cwd = scratch();
  for (const name of readdirSync(ROOT).filter((one) => !/^(\.|node_modules|dist|build)/.test(one)))
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const commands = [...page.matchAll(/```sh\n([^]*?)```/g)].flatMap(([, lines]) => lines.trim().split("\n"));
  const printed = commands.map((command) => execSync(command, { cwd, encoding: "utf8" }));
  assert.match(printed.join("\n"), /^ +phonons +0\.3,0\.1 +(?!0\.3,0\.1 )[\d.]+,[\d.]+/m);
  const { neighbours } = JSON.parse(printed.at(-1));
  assert.ok(neighbours.mean > 3 && neighbours.mean < 8 && neighbours.error > 0, JSON.stringify(neighbours));
});

test.run();
