// Tests how the command starts: on an old Node, under an early signal, and with limited address space.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import manifest from "../../package.json" with { type: "json" };
import { cli, CLI, commandJson, ROOT } from "../helpers/cli.js";
import { analyzed, digitsOf, newFolder, savedSamples, until } from "../helpers/folders.js";
import { lacks } from "../helpers/tools.js";

/** Returns options that make the command's process run `code` before the command. */
const preloading = (code: string) => ({
  env: { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` },
});

/** Returns the arguments with which `sh` runs the command under "ulimit -v". */
const underLimit = (kilobytes: number, args: string) =>
  ["-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh", process.execPath, CLI].concat(args.split(" "));
const lacksUlimit = () => process.platform !== "linux" || lacks("sh");

test("a Node that is too old gets one line, which names the package's range", () => {
  const runOnNode = (version: string) =>
    cli("--version", preloading(`Object.defineProperty(process.versions, "node", { value: "${version}" })`));
  for (const version of ["18.20.5", "20.18.3", "21.7.3", "22.11.0"]) {
    const { status, stderr } = runOnNode(version);
    assert.is(status, 1);
    assert.is(stderr, `shadow-vmc needs Node ${manifest.engines.node}, and this is ${version}. See nodejs.org.\n`);
  }
  for (const version of ["20.19.0", "22.12.0", "23.0.0"]) assert.is(runOnNode(version).status, 0);
  // Node would load a static import before the check, and an old one would fail on it.
  assert.not.match(readFileSync(CLI, "utf8"), /^import |\bawait |\?[.?]/m);
});

test("SIGUSR1 in the program's first moment stops it, and opens no inspector", () => {
  const signalOnStart = `
    const { node } = process.versions;
    const get = () => (queueMicrotask(() => process.kill(process.pid, "SIGUSR1")), node);
    if (process.argv[1].endsWith("cli.js")) Object.defineProperty(process.versions, "node", { get });`;
  const { status, stderr } = cli("run --seconds 1000", preloading(signalOnStart));
  assert.is(status, 138, stderr);
  assert.not.match(stderr, "Debugger");
});

test("under ulimit -v a run on several threads has its usual digits, and a scan's many kernels fit", async () => {
  if (lacksUlimit()) return;
  const run = "run --wavefunction swf --seed 1 --walkers 4 --sweeps 2000 --threads 4";
  const { status, stdout, stderr } = spawnSync("sh", underLimit(8e6, `${run} --json`), { encoding: "utf8" });
  assert.is(status, 0, stderr);
  assert.equal(digitsOf(JSON.parse(stdout)), digitsOf(await commandJson(run)));
  const scan = "scan --wavefunction jastrow --vary density=0.02:0.025:0.001 --sweeps 400 --threads 2 --json";
  const scanned = spawnSync("sh", underLimit(2e6, scan), { encoding: "utf8" });
  assert.is(scanned.status, 0, scanned.stderr);
  assert.is(JSON.parse(scanned.stdout).results.length, 6);
});

test("a limit that is too small is named, with the one that would do", () => {
  if (lacksUlimit()) return;
  const { status, stderr } = spawnSync("sh", underLimit(1.5e6, "run"), { encoding: "utf8" });
  assert.is(status, 1);
  assert.match(stderr, /^shadow-vmc: "ulimit -v" allows 1500000 kB .* one thread needs \d+ kB\. Raise it.*\n$/);
});

test("under ulimit -v the library runs, or names the flags with which it does", () => {
  if (lacksUlimit()) return;
  const code = `import { run } from "shadow-vmc";
    console.log(await run({ wavefunction: "swf", sweeps: 400 }).then(({ sweeps }) => sweeps, ({ message }) => message));`;
  const outputWithFlags = (flags: string) =>
    spawnSync("sh", ["-c", `ulimit -v 8000000 && exec "$0" ${flags} --input-type=module`, process.execPath], {
      cwd: ROOT,
      input: code,
      encoding: "utf8",
    }).stdout;
  const advisedFlags = /Start Node with (.*)\./.exec(outputWithFlags(""))?.[1] ?? "";
  assert.is(outputWithFlags(advisedFlags), "400\n");
});

test("under ulimit -v a signal still saves, and a kill leaves no process behind", async () => {
  if (lacksUlimit()) return;
  const folder = newFolder();
  const runAndStop = async (args: string, signal: NodeJS.Signals) => {
    const before = savedSamples(folder);
    const child = spawn("sh", underLimit(8e6, args));
    await until(() => savedSamples(folder) > before + 100);
    child.kill(signal);
    // The pipes close only when the relaunched process has ended too.
    for (const stream of [child.stdout, child.stderr]) stream.resume();
    return (await once(child, "close"))[0];
  };
  assert.is(await runAndStop(`run --wavefunction swf --seconds 1000 --threads 1 --out ${folder}`, "SIGTERM"), 143);
  assert.is(JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).sweeps, analyzed(folder).sweeps);
  assert.is(await runAndStop(`resume ${folder}`, "SIGKILL"), null);
});

test.run();
