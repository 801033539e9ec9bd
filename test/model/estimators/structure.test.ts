// Checks g(r), S(k) and the order parameter of single configurations.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FREE } from "../../helpers/runs.js";
import { measureOnce } from "../../helpers/sampling.js";
import { assertClose } from "../../helpers/statistics.js";
import { distance } from "../../oracle/points.js";

const ballVolume = (radius) => (4 * Math.PI * radius ** 3) / 3;

test("g(r) of one configuration is its count of pairs over exact shell volumes", () => {
  const { gr, model, layers } = measureOnce({ wavefunction: "aswf", atoms: 54, ...FREE, observables: "gr" }, 200);
  const width = model.cutoff / gr.r.length;
  const direct = (positions, counts: (i: number, j: number) => boolean = () => true) => {
    const g = gr.r.map(() => 0);
    for (let i = 0; i < 54; i++) {
      for (let j = 0; j < i; j++) {
        const bin = Math.floor(distance(positions[i], positions[j], model.sides) / width);
        const shell = ballVolume((bin + 1) * width) - ballVolume(bin * width);
        if (bin < g.length && counts(i, j)) g[bin] += 2 / (54 * model.system.density * shell);
      }
    }
    return g;
  };
  const alike = (i, j) => i < 27 === j < 27;
  const left = direct(layers[1]);
  const right = direct(layers[2]);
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

test.run();
