import { test } from "uvu";
import * as assert from "uvu/assert";
import { range, sum } from "../../../src/support/arrays.js";
import { assertRefused } from "../../helpers/cli.js";
import { finishedResult, FREE } from "../../helpers/runs.js";
import { measureOnce } from "../../helpers/sampling.js";
import { assertAgrees, assertClose, assertSharp } from "../../helpers/statistics.js";
import { createModel } from "../../oracle/model.js";
import { distance, dot } from "../../oracle/points.js";

const ball = (radius) => (4 * Math.PI * radius ** 3) / 3;

/** Every point within 5 errors, their mean square as honest errors have it, and the median error under a ceiling. */
function assertFollows(curve, exact, ceiling, label, from = 0) {
  const errors = curve.error.slice(from).sort((a, b) => a - b);
  assertSharp(errors[errors.length >> 1], ceiling, label);
  const pulls = curve.mean.slice(from).map((mean, k) => (mean - exact(from + k)) / curve.error[from + k]);
  assert.ok(Math.max(...pulls.map(Math.abs)) < 5, `${label}: ${pulls}`);
  const meanSquare = sum(pulls.map((pull) => pull ** 2)) / pulls.length;
  assert.ok(meanSquare > 0.2 && meanSquare < 2.5, `${label}: χ² per point is ${meanSquare}`);
}

test("g(r) of one configuration is its count of pairs over exact shell volumes", () => {
  const { gr, model, layers } = measureOnce({ wavefunction: "aswf", atoms: 54, ...FREE, observables: "gr" }, 200);
  const width = model.cutoff / gr.r.length;
  const direct = (positions, counts: (i: number, j: number) => boolean = () => true) => {
    const g = gr.r.map(() => 0);
    for (let i = 0; i < 54; i++) {
      for (let j = 0; j < i; j++) {
        const bin = Math.floor(distance(positions[i], positions[j], model.sides) / width);
        const shell = ball((bin + 1) * width) - ball(bin * width);
        if (bin < g.length && counts(i, j)) g[bin] += 2 / (54 * model.system.density * shell);
      }
    }
    return g;
  };
  const alike = (i, j) => i < 27 === j < 27;
  const [left, right] = [direct(layers[1]), direct(layers[2])];
  const cases = [
    [gr, direct(layers[0])],
    [gr.like, direct(layers[0], alike).map((g) => 2 * g)],
    [gr.unlike, direct(layers[0], (i, j) => !alike(i, j)).map((g) => 2 * g)],
    [gr.shadows, left.map((g, bin) => (g + right[bin]) / 2)],
  ];
  for (const [{ mean }, expected] of cases) {
    // A pair on the edge of two bins may fall in either.
    assert.ok(mean.filter((g, bin) => Math.abs(g - expected[bin]) > 1e-9).length <= 2, `${mean} is not ${expected}`);
  }
});

test("free bosons are flat from the first bin, and their S(k) is 1", async () => {
  const settings = { wavefunction: "swf", atoms: 8, density: 0.2, ...FREE, observables: "gr,sk", sweeps: 6e5 };
  const { gr, sk } = await finishedResult(settings);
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
  test(`free fermions have their exact S(k) and exchange hole: ${Object.values(settings)}`, async () => {
    const { gr, sk, config, sign } = await finishedResult({ ...settings, ...FREE, observables: "gr,sk" });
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
  test(`the potential integrated over g(r) is the direct one: ${Object.values(settings)}`, async () => {
    const { gr, potential, config } = await finishedResult({ ...settings, observables: "gr" });
    const { V, tail } = createModel(config);
    const half = gr.r[0];
    const weights = gr.r.map((r) => (config.density / 2) * V(r) * (ball(r + half) - ball(r - half)));
    const integral = {
      mean: tail + sum(weights.map((weight, bin) => weight * gr.mean[bin])),
      error: Math.hypot(...weights.map((weight, bin) => weight * gr.error[bin])),
    };
    assertAgrees(integral, potential, 0.11);
  });
}

for (const [start, atoms, peak, box] of [
  ["fcc", 32, [2, 2, 2]],
  ["bcc", 54, [3, 3, 0]],
  ["fcc", 48, [3, 2, 2], [3, 2, 2]],
  ["hcp", 48, [0, 4, 0]],
  ["triangular", 30, [0, 6]],
]) {
  test(`a ${start} start of ${atoms} atoms is ordered, at the lattice's own wave number`, () => {
    const { order, sk, model } = measureOnce({ wavefunction: "swf", atoms, start, box, observables: "sk" }, 0);
    assert.ok(order.mean > 0.95 && order.mean <= 1.01, String(order.mean));
    const first = sk.k[sk.mean.findIndex((value) => value > 2)];
    assertClose(first, 2 * Math.PI * Math.hypot(...peak.map((n, axis) => n / model.sides[axis])), 1e-9);
  });
}

test("free bosons are flat in a rectangle, and in a box whose shells of waves are joined", async () => {
  for (const settings of [
    { atoms: 8, dimensions: 2, box: [1, 1.7] },
    { atoms: 72, box: [1, 1.13, 1.37] },
  ]) {
    const free = { wavefunction: "jastrow", ...FREE, ...settings, observables: "gr,sk", sweeps: 6e4 };
    const { gr, sk } = await finishedResult(free);
    assertFollows(gr, () => 1 - 1 / settings.atoms, 0.045, "g(r)", 8);
    assertFollows(sk, () => 1, 0.07, "S(k)");
    assert.ok(sk.k.length <= 401 && sk.k.every((k, index) => index === 0 || k > sk.k[index - 1]));
  }
});

test("an ideal gas forgets its lattice: the order is 1/N", async () => {
  const { order } = await finishedResult({ wavefunction: "jastrow", atoms: 32, start: "fcc", ...FREE, sweeps: 2e4 });
  assertAgrees(order, 1 / 32, 3.5e-4);
});

test("a count that fits no lattice is refused with the nearest that do", () => {
  assertRefused("run --wavefunction swf --start fcc --atoms 64", /--atoms 32 or 108/);
  assertRefused("run --wavefunction swf --start bcc --atoms 64", /--atoms 54 or 128/);
});

test.run();
