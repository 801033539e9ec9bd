// Tests the parts of `shadow-vmc run` that need a clock or a terminal.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../../src/index.js";
import { CLI } from "../../helpers/cli.js";
import { lacks } from "../../helpers/tools.js";

test("--target-error and --seconds each stop a run", async () => {
  const targeted = await run({ wavefunction: "jsd", targetError: 0.02, seed: 1 });
  assert.ok(targeted.energy.error <= 0.02 && targeted.reliable);
  const timed = await run({ wavefunction: "jsd", seconds: 1, sweeps: 1e12 });
  assert.ok(timed.sweeps > 0 && timed.sweeps < 1e12);
});

test("a terminal shows a live line, and Ctrl-C prints the result so far", async () => {
  if (lacks("script")) return;
  const command = `exec "${process.execPath}" "${CLI}" run --seconds 120`;
  const terminal = spawn("script", ["--quiet", "--return", "--command", command, "/dev/null"]);
  const liveLine = /E = −?[\d.]+\([\d.]+\) K +sign [\d.]+\(\d+\) +\d+ s left/;
  let screen = "";
  terminal.stdout.setEncoding("utf8").on("data", (text) => {
    if (!liveLine.test(screen) && liveLine.test(screen + text)) terminal.stdin.write("\x03");
    screen += text;
  });
  const [status] = await once(terminal, "close");
  assert.is(status, 130, screen);
  assert.match(screen, /14 helium-3 atoms, fswf.*energy.*sweeps in/s);
});

test.run();
