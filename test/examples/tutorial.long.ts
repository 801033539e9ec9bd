import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, ROOT, scratch } from "../helpers/cli.js";

test("the tutorial's commands, in short form, lead to an equation of state and every file that it names", () => {
  const page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").replaceAll(" \\\n", " ");
  const commands = [...page.matchAll(/^shadow-vmc (.*)$/gm)].map(([, words]) => words);
  const cwd = scratch();
  for (const command of commands) {
    const short = command.replace(/--sweeps \S+/, "--sweeps 3e4").replace("--atoms 32", "--atoms 16");
    const { status, stderr } = cli(short, { cwd });
    assert.is(status, 0, `${short}: ${stderr}`);
  }
  const files = new Map(
    [...page.matchAll(/`((?:he4|eos)\/\S+\.\w+)`/g)].map(([, path]) => [path, readFileSync(join(cwd, path), "utf8")]),
  );
  assert.match(files.get("eos/gr.svg"), /^<svg[^]*density = 0\.026/m);
  assert.is(JSON.parse(files.get("eos/study.json")).equationOfState.pressure.length, 5);
});

test.run();
