// --start FILE.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveConfig } from "../../src/config/resolve.js";
import { readStart } from "../../src/node/start-file.js";
import { sidesOf } from "../../src/physics/box.js";
import { startsAsCrystal } from "../../src/physics/crystal.js";
import { runAsExtxyz } from "../../src/run/exports/extxyz.js";
import { assertRefused, cliJson, scratch } from "../helpers/cli.js";
import { finishedRun } from "../helpers/runs.js";
import { assertClose } from "../helpers/statistics.js";
import { lacks, pathOf } from "../helpers/tools.js";

function saved(text: string) {
  const path = join(scratch(), "start.xyz");
  writeFileSync(path, text);
  return path;
}

const PAIR = '2\nLattice="5 0 0 0 5 0 0 0 5" Properties=species:S:1:pos:R:3\nHe 0 0 0\nHe 2.5 2.5 2.5\n';

test("an export is a start: its last frame, with its box, density and spins, and as a crystal if it is one", async () => {
  for (const settings of [
    { wavefunction: "aswf", atoms: 9, spinUp: 2, twist: "average", box: [1, 1.2, 1.5] },
    { wavefunction: "jastrow", atoms: 30, start: "triangular", density: 0.09, b: 4 },
    { wavefunction: "swf", atoms: 40 },
  ]) {
    const run = await finishedRun({ ...settings, walkers: 2, sweeps: 32 });
    const { wavefunction, twist, spinUp, dimensions } = run.config;
    const config = resolveConfig(readStart(saved(runAsExtxyz(run)), { wavefunction, twist }), 1);
    assert.equal([config.spinUp, startsAsCrystal(config)], [spinUp, "start" in settings]);
    sidesOf(run.config).forEach((side, axis) => assertClose(sidesOf(config)[axis], side, 1e-7));
    const { positions } = run.walkers.at(-1).snapshot;
    const own = (atom: number) => [...positions.subarray(3 * atom, 3 * atom + dimensions)].map((x) => x & 0xffff);
    const read = (atom: number) =>
      config.startPositions.slice(dimensions * atom, dimensions * (atom + 1)).map((x) => Math.round(x * 65536));
    const all = (of) => Array.from({ length: config.atoms }, (_, atom) => String(of(atom)));
    assert.equal(all(read).slice(0, spinUp).sort(), all(own).slice(0, spinUp).sort());
  }
});

test("a crystal that ASE has built stays one, and ASE reads a plane of ours", async () => {
  if (lacks("ase")) return;
  const [built, plane] = [
    join(scratch(), "hcp.xyz"),
    saved(runAsExtxyz(await finishedRun({ dimensions: 2, atoms: 10, sweeps: 8 }))),
  ];
  const script = `
import ase.build, ase.io
atoms = ase.build.bulk("He", "hcp", a=3.45, orthorhombic=True).repeat((3, 2, 2))
atoms.rotate(25, "z", rotate_cell=True)
ase.io.write("${built}", atoms)
ours = ase.io.read("${plane}")
print(ours.pbc.tolist(), round(len(ours) / (ours.cell[0, 0] * ours.cell[1, 1]), 6))`;
  const { stdout, stderr } = spawnSync(pathOf("ase"), ["-c", script], { encoding: "utf8" });
  assert.is(stdout.trim(), "[True, True, False] 0.045", stderr);
  const { config, order, sides } = cliJson(
    `run --wavefunction swf --correlations optimized --start ${built} --seed 1 --walkers 2 --sweeps 4000`,
  );
  assert.is(config.atoms, 48);
  assertClose(sides[0], 3 * 3.45, 1e-6);
  assert.ok(order.mean > 0.2, String(order.mean));
  assert.not.match(readFileSync(built, "utf8"), /Lattice="[\d.]+ 0\.0 /);
});

test("a density that is given scales the file", () => {
  const { density, startPositions } = readStart(saved(PAIR), { density: 0.02 });
  assert.equal([density, startPositions], [0.02, [0, 0, 0, 0.5, 0.5, 0.5]]);
});

test("a file that will not do is refused with its cause", () => {
  for (const [text, cause] of [
    ["", /is empty/],
    ["He 0 0 0\n", /line 1: a frame .* starts with its number of atoms/],
    [PAIR.replace(/Lattice=".*"/, ""), /line 2: it gives no box/],
    [PAIR.replace("0 5 0", "2 5 0"), /not rectangular/],
    [PAIR.replace("2\n", "3\n"), /line 1: the file ends before this frame's 3 atoms/],
    [PAIR + PAIR.slice(0, -5), /line 8: it has 3 of an atom's 4 entries/],
    [PAIR.replace("2.5 2.5", "2.5 nan"), /line 4: "nan" stands where/],
    [PAIR.replace("He", "Ne"), /several species/],
    [PAIR.replaceAll("5 0", "0.5 0"), /its density is .* Check that it is in Å/],
  ] as const)
    assert.throws(() => readStart(saved(text), {}), cause);
  assertRefused(["run", "--start", saved(PAIR), "--atoms", "14"], /has 2 atoms, not 14/);
  assertRefused(["run", "--start", saved(PAIR.replace("2.5 2.5 2.5", "4.9 0 0"))], /under 1 Å apart/);
  assertRefused("run --start hpc", /no file hpc\. Did you mean hcp\?/);
});

test.run();
