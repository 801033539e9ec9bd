// Checks the matching of atoms to sites on frames whose displacements and vacancies are known.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sumOfSquares } from "../../src/statistics/ratio.js";
import { range, sum, variance } from "../../src/support/arrays.js";
import { nearestImage } from "../../src/system/frame.js";
import { SiteMatcher } from "../../src/system/site-matching.js";
import { blurred, latticeSystem, perfectFrame } from "../helpers/frames.js";
import { assertClose } from "../helpers/statistics.js";

const SHIFT = [0.83, -4.4, 11.27];

/** Returns the frame without one atom, and with the others in reverse order. */
function without(frame, atom) {
  const kept = range(frame.atoms, (index) => index).filter((index) => index !== atom);
  const positions = kept.toReversed().flatMap((index) => [...frame.positions.subarray(3 * index, 3 * index + 3)]);
  return { ...frame, atoms: kept.length, positions: Float64Array.from(positions) };
}

for (const [start, sites, nearest] of [
  ["fcc", 108, 1.1225],
  ["hcp", 180, 1.1225],
  ["bcc", 54, 1.0911],
  ["triangular", 56, 1.0746],
] as const) {
  test(`${start}: displacements are found whatever the lattice's shift, and so is a vacancy`, () => {
    const matcher = new SiteMatcher(latticeSystem({ start, atoms: sites }));
    const perfect = perfectFrame({ start, atoms: sites });
    const frame = blurred(perfect, 0.15, 2, SHIFT);
    const variances = perfect.sides.map((_, axis) =>
      variance(range(sites, (atom) => frame.positions[3 * atom + axis] - perfect.positions[3 * atom + axis])),
    );
    assertClose(sumOfSquares(matcher.match(frame).displacements), (sites - 1) * sum(variances), 1e-6);
    assertClose(matcher.nearestDistance(), nearest, 1e-4);
    const { emptySites } = matcher.match(without(frame, 17));
    assert.is(emptySites.length, 1);
    perfect.sides.forEach((side, axis) =>
      assertClose(nearestImage(emptySites[0][axis] - perfect.positions[3 * 17 + axis] - SHIFT[axis], side), 0, 0.08),
    );
  });
}

test("an atom that has strayed into its neighbour's cell keeps its own site", () => {
  const perfect = perfectFrame({ start: "triangular", atoms: 30 });
  const positions = perfect.positions.with(0, 0.7);
  const { displacements } = new SiteMatcher(latticeSystem({ start: "triangular", atoms: 30 })).match({
    ...perfect,
    positions,
  });
  assertClose(displacements[0], (0.7 * 29) / 30, 1e-6);
});

test("hops are counted, and the drift of the whole crystal is none", () => {
  const matcher = new SiteMatcher(latticeSystem({ start: "fcc", atoms: 108 }));
  const perfect = perfectFrame({ start: "fcc", atoms: 108 });
  const before = without(perfect, 107);
  const after = { ...before, positions: before.positions.slice() };
  after.positions.set(perfect.positions.subarray(3 * 107), 0);
  after.positions.set(before.positions.subarray(0, 3), 3);
  const counts = [before, after].map((later) =>
    matcher.countHops(blurred(before, 0.1, 1), blurred(later, 0.1, 2, SHIFT)),
  );
  assert.equal(counts, [0, 2]);
});

test.run();
