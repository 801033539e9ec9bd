// Tests the parts of `shadow-vmc run` that need a clock or a terminal, and the output that it shares with the studies.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../../src/index.js";
import { formatEstimate } from "../../../src/support/format.js";
import { CLI, commandJson, commandOutput } from "../../helpers/cli.js";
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

test("g(r) and S(k) are printed without --json, by every command that measures them", async () => {
  const flags = "--wavefunction swf --atoms 4 --observables gr,sk --sweeps 2000 --seed 1 --walkers 2 --threads 1";
  const { gr, sk } = await commandJson(`run ${flags}`);
  const commands = ["run", "compare --technique auto", "scan --vary b=2.8,2.9", "optimize"];
  const texts = await Promise.all(commands.map((command) => commandOutput(`${command} ${flags}`)));
  const rows = (positions, { mean, error }) =>
    positions.map(
      (place, point) => `${place.toFixed(3)} ${formatEstimate({ mean: mean[point], error: error[point] })}`,
    );
  for (const row of [...rows(gr.r, gr), ...rows(sk.k, sk)]) assert.match(texts[0].replace(/ +/g, " "), row);
  const count = (pattern: RegExp) => texts.map((text) => text.match(pattern)?.length);
  assert.equal(count(/r \(Å\) +g\(r\) +shadows\n/g), [1, 2, 2, 2]);
  assert.equal(count(/k \(Å⁻¹\) +S\(k\)\n/g), [1, 2, 2, 2]);
  for (const text of texts) assert.not.match(text.replace(/shadow-vmc run .*/, ""), /.{81}/);
});

test.run();
