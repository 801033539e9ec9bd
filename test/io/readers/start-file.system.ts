// Tests that start files and exports pass between this program and ASE.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runAsExtxyz } from "../../../src/io/exports/extxyz.js";
import { commandJson, scratch } from "../../helpers/cli.js";
import { finishedRun } from "../../helpers/runs.js";
import { assertClose } from "../../helpers/statistics.js";
import { lacks, pathOf } from "../../helpers/tools.js";

test("a crystal that ASE has built stays one, and ASE reads a plane of ours", async () => {
  if (lacks("ase")) return;
  const built = join(scratch(), "hcp.xyz");
  const plane = join(scratch(), "plane.xyz");
  writeFileSync(plane, runAsExtxyz(await finishedRun({ dimensions: 2, atoms: 10, sweeps: 8 })));
  const script = `
import ase.build, ase.io
atoms = ase.build.bulk("He", "hcp", a=3.45, orthorhombic=True).repeat((3, 2, 2))
atoms.rotate(25, "z", rotate_cell=True)
ase.io.write("${built}", atoms)
ours = ase.io.read("${plane}")
print(ours.pbc.tolist(), round(len(ours) / (ours.cell[0, 0] * ours.cell[1, 1]), 6))`;
  const { stdout, stderr } = spawnSync(pathOf("ase"), ["-c", script], { encoding: "utf8" });
  assert.is(stdout.trim(), "[True, True, False] 0.045", stderr);
  const { config, order, sides } = await commandJson(
    `run --wavefunction swf --correlations optimized --start ${built} --seed 1 --walkers 2 --sweeps 4000`,
  );
  assert.is(config.atoms, 48);
  assertClose(sides[0], 3 * 3.45, 1e-6);
  assert.ok(order.mean > 0.2, String(order.mean));
  assert.not.match(readFileSync(built, "utf8"), /Lattice="[\d.]+ 0\.0 /);
});

test.run();
