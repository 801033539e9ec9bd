// Checks that the local order names the phase of frames that were built with a known one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { phaseOf } from "../../src/estimators/phase.js";
import { LATTICES, latticeSites } from "../../src/system/lattices.js";
import { bondOrders, localPhases } from "../../src/system/local-order.js";
import { blurred, perfectFrame } from "../helpers/frames.js";
import { assertClose } from "../helpers/statistics.js";

/** This is the deviation along an axis, in mean spacings, of helium-4 at melting. */
const ZERO_POINT = 0.16;

const shareOf = (frame, phase) => localPhases(frame).filter((own) => own === phase).length / frame.atoms;

function frameOf(sides, points) {
  return { atoms: points.length, sides, positions: Float64Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z])) };
}

// The published Q₆ of perfect lattices: Steinhardt, Nelson and Ronchetti (1983). That of bcc is for 14 neighbours.
for (const [start, atoms, order] of [
  ["fcc", 108, 0.5745],
  ["hcp", 180, 0.4848],
  ["bcc", 128, 0.5107],
  ["triangular", 56, 1],
] as const) {
  test(`${start} has its published bond order, and is named through zero-point motion and a shift`, () => {
    const frame = perfectFrame({ start, atoms });
    for (const own of bondOrders(frame)) assertClose(own, order, 1e-3);
    assert.ok(shareOf(blurred(frame, ZERO_POINT, 1, [0.3, -7.1, 2.2]), start) > 0.9);
  });
}

test("a crystal that lies askew in its box is named, though it has none of the box's usual peaks", () => {
  // An fcc lattice that is turned by atan(3/4) about z fits a square of five cells.
  const cell = Math.cbrt(4);
  const turned = latticeSites(LATTICES.fcc.basis, [15, 15, 2])
    .map(([x, y, z]) => [15 * x - 7, 15 * y - 7, 2 * z])
    .map(([x, y, z]) => [(4 * x - 3 * y) / 5, (3 * x + 4 * y) / 5, z])
    .filter((point) => point.every((length) => length > -1e-6 && length < 5 - 1e-6));
  assert.is(turned.length, 200);
  const frame = frameOf(
    [5 * cell, 5 * cell, 2 * cell],
    turned.map((point) => point.map((length) => cell * length)),
  );
  assert.ok(shareOf(blurred(frame, ZERO_POINT), "fcc") > 0.9);
});

test("close-packed layers that have slipped are fcc or hcp, each by the two layers beside it", () => {
  const a = Math.pow(2, 1 / 6);
  const stacking = [0, 1, 2, 0, 1, 0, 2, 1];
  const layer = latticeSites(LATTICES.triangular.basis, [5, 3]);
  const sides = [5 * a, 3 * Math.sqrt(3) * a, stacking.length * Math.sqrt(2 / 3) * a];
  const points = stacking.flatMap((place, height) =>
    layer.map(([x, y]) => [
      x * sides[0],
      y * sides[1] + (place * a) / Math.sqrt(3),
      (height * sides[2]) / stacking.length,
    ]),
  );
  const phases = localPhases(blurred(frameOf(sides, points), 0.1));
  assert.equal(
    stacking.map((_, height) => [...new Set(phases.slice(30 * height, 30 * height + 30))].join()),
    ["hcp", "fcc", "fcc", "fcc", "hcp", "fcc", "fcc", "fcc"],
  );
});

test("a gas is liquid, and a box that is half crystal is so in that half", () => {
  const crystal = perfectFrame({ start: "fcc", atoms: 432, box: [1, 1, 4] });
  const gas = blurred(crystal, 3);
  assert.is(shareOf(gas, "liquid"), 1);
  const height = crystal.sides[2];
  const wrapped = (z) => height / 2 + (((z % (height / 2)) + height) % (height / 2));
  const solid = blurred(crystal, ZERO_POINT).positions;
  const positions = solid.map((own, index) => {
    if (crystal.positions[index - (index % 3) + 2] < height / 2 - 1e-6) return own;
    return index % 3 === 2 ? wrapped(gas.positions[index]) : gas.positions[index];
  });
  const phases = localPhases({ ...crystal, positions });
  const near = (z) => new Set(phases.filter((_, atom) => Math.abs(positions[3 * atom + 2] - z) < 1.5));
  assert.equal([[...near(height / 4)], [...near((3 * height) / 4)]], [["fcc"], ["liquid"]]);
});

test("a phase needs three quarters of the atoms, unless too few frames were seen to tell", () => {
  const census = (fcc, regions) => ({ shares: { liquid: 1 - fcc, fcc, hcp: 0, bcc: 0, triangular: 0 }, regions });
  const phases = [census(0.8, 1e4), census(0.65, 1e4), census(0.65, 10), census(0.5, 10), census(0.1, 1e4)].map(
    phaseOf,
  );
  assert.equal(phases, ["fcc", "mixed", "fcc", "mixed", "liquid"]);
});

test.run();
