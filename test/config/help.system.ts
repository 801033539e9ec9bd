// Checks that each command's help fits the page, and that its examples can be pasted into a shell.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { runCommand } from "../helpers/cli.js";
import { lacks } from "../helpers/tools.js";

const TOO_WIDE = /.{81}/;

test("every command's help fits the page, and a shell reads its examples whole", async () => {
  if (lacks("sh")) return;
  for (const command of ["--help", "reproduce"]) assert.not.match((await runCommand(command)).stdout, TOO_WIDE);
  for (const { usage, examples } of COMMANDS) {
    const { stdout } = await runCommand([usage.split(" ")[0], "--help"]);
    assert.not.match(stdout, TOO_WIDE);
    const pasted = stdout.split("Examples:")[1].match(/^ {2}shadow-vmc (.*\\\n)*.*/gm);
    const echoed = spawnSync("sh", ["-c", pasted.join("\n").replaceAll("shadow-vmc", "echo")], { encoding: "utf8" });
    assert.equal(
      echoed.stdout.trim().split("\n"),
      examples.map(([command]) => command),
    );
  }
});

test.run();
