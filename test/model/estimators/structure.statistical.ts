// Compares g(r), S(k) and the order parameter of whole runs with known values.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range, sum } from "../../../src/support/arrays.js";
import { FREE, sampledResult } from "../../helpers/runs.js";
import { assertAgrees, assertSharp } from "../../helpers/statistics.js";
import { createModel } from "../../oracle/model.js";
import { dot } from "../../oracle/points.js";

const ballVolume = (radius) => (4 * Math.PI * radius ** 3) / 3;

/**
 * Asserts that a curve follows `exact` from the index `from` on. Every point must lie within 5 errors, χ² per point must be
 * near 1, and the median error must be at most `ceiling`.
 */
function assertFollows(curve, exact, ceiling, label, from = 0) {
  const errors = curve.error.slice(from).sort((a, b) => a - b);
  assertSharp(errors[errors.length >> 1], ceiling, label);
  const pulls = curve.mean.slice(from).map((mean, k) => (mean - exact(from + k)) / curve.error[from + k]);
  assert.ok(Math.max(...pulls.map(Math.abs)) < 5, `${label}: ${pulls}`);
  const meanSquare = sum(pulls.map((pull) => pull ** 2)) / pulls.length;
  assert.ok(meanSquare > 0.2 && meanSquare < 2.5, `${label}: χ² per point is ${meanSquare}`);
}

test("free bosons are flat from the first bin, and their S(k) is 1", () => {
  const settings = { wavefunction: "swf", atoms: 8, density: 0.2, ...FREE, observables: "gr,sk", sweeps: 6e5 };
  const { gr, sk } = sampledResult(settings);
  assertFollows(gr, () => 1 - 1 / 8, 0.01, "atoms");
  assertFollows(gr.shadows, () => 1 - 1 / 8, 0.008, "shadows");
  assertFollows(sk, () => 1, 0.008, "S(k)");
  assert.is(gr.like, undefined);
});

for (const [settings, ceiling] of [
  [{ wavefunction: "jsd", sweeps: 3e5 }, 0.018],
  [{ wavefunction: "fswf", C: 1.5, technique: "naive", sweeps: 3e5 }, 0.04],
  [{ wavefunction: "fswf", C: 1.5, sweeps: 6e5 }, 0.026],
]) {
  test(`free fermions have their exact S(k) and exchange hole: ${Object.values(settings)}`, () => {
    const { gr, sk, config, sign } = sampledResult({ ...settings, ...FREE, observables: "gr,sk" });
    assert.is(sign.mean < 0.9, settings.wavefunction === "fswf");
    const {
      sides: [length],
      orbitals,
    } = createModel(config);
    const transfers = orbitals.flatMap(({ k }) => orbitals.map((other) => k.map((x, axis) => x - other.k[axis])));
    const sizes = transfers.map((q) => Math.sqrt(dot(q, q)));
    const axis = range(21, (n) => ((n - 10) * 2 * Math.PI) / length);
    const allSizes = axis.flatMap((x) => axis.flatMap((y) => axis.map((z) => Math.hypot(x, y, z))));
    const count = (list, k) => list.filter((size) => Math.abs(size - k) < 1e-9).length;
    assertFollows(sk, (shell) => 1 - count(sizes, sk.k[shell]) / count(allSizes, sk.k[shell]) / 7, ceiling, "S(k)");
    assert.ok(sk.mean[0] + 4 * sk.error[0] < 1, "the run tells fermions from bosons");

    const hole = (r) => sum(sizes.map((q) => (q === 0 ? 1 : Math.sin(q * r) / (q * r)))) / 49;
    // The innermost bins hold too few pairs for an error bar.
    assertFollows(gr.like, (bin) => 1 - hole(gr.r[bin]), ceiling, "like spins", 20);
    assertFollows(gr.unlike, () => 1, ceiling, "unlike spins", 10);
  });
}

for (const settings of [
  { wavefunction: "jastrow", atoms: 20, sweeps: 1e5 },
  { wavefunction: "fswf", C: 1.2, sweeps: 4e5 },
  { wavefunction: "fswf", technique: "gaussian-determinant", C: 1.2, sweeps: 1e5 },
]) {
  test(`the potential integrated over g(r) is the direct one: ${Object.values(settings)}`, () => {
    const { gr, potential, config } = sampledResult({ ...settings, observables: "gr" });
    const { V, tail } = createModel(config);
    const half = gr.r[0];
    const weights = gr.r.map((r) => (config.density / 2) * V(r) * (ballVolume(r + half) - ballVolume(r - half)));
    const integral = {
      mean: tail + sum(weights.map((weight, bin) => weight * gr.mean[bin])),
      error: Math.hypot(...weights.map((weight, bin) => weight * gr.error[bin])),
    };
    assertAgrees(integral, potential, 0.11);
  });
}

test("free bosons are flat in a rectangle, and in a box whose shells of waves are joined", () => {
  for (const settings of [
    { atoms: 8, dimensions: 2, box: [1, 1.7] },
    { atoms: 72, box: [1, 1.13, 1.37] },
  ]) {
    const free = { wavefunction: "jastrow", ...FREE, ...settings, observables: "gr,sk", sweeps: 6e4 };
    const { gr, sk } = sampledResult(free);
    assertFollows(gr, () => 1 - 1 / settings.atoms, 0.045, "g(r)", 8);
    assertFollows(sk, () => 1, 0.07, "S(k)");
    assert.ok(sk.k.length <= 401 && sk.k.every((k, index) => index === 0 || k > sk.k[index - 1]));
  }
});

test("an ideal gas forgets its lattice: the order is 1/N", () => {
  const { order } = sampledResult({ wavefunction: "jastrow", atoms: 32, start: "fcc", ...FREE, sweeps: 2e4 });
  assertAgrees(order, 1 / 32, 3.5e-4);
});

test.run();
