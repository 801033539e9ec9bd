// --start FILE: a first configuration, with its box.
import { SCHEMA, type ParsedSettings } from "../../config/schema.js";
import { aspectOf } from "../../physics/box.js";
import { dot, product, range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { formatNumber } from "../../support/format.js";
import { lastFrameOf, type Frame } from "./extxyz.js";
import { nameOfFile, readText } from "./read-text.js";
import { speciesOf } from "./start-species.js";
import { sortedBySpin } from "./start-spins.js";

/** Of the cosine between two sides, and of the ratio of two that count as equal. */
const ROUNDING = 1e-5;
/** In Å. A single layer may be this rough, and a second layer lies several times as far from it. */
const THICKEST_PLANE = 0.5;

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The vectors along which the box repeats. They may point any way. */
function axesOf({ lattice, periodic }: Frame, dimensions?: number): number[][] {
  const given = lattice.filter((vector) => dot(vector, vector) > 0);
  // ASE calls no side periodic unless it is told to.
  const repeating = periodic.includes(true) ? given.filter((vector) => periodic[lattice.indexOf(vector)]) : given;
  const axes = (dimensions === 3 ? given : repeating).slice(0, dimensions);
  if (axes.length < (dimensions ?? 2))
    throw new InputError(
      `its box repeats along ${axes.length} of its sides, and needs ${dimensions ?? "2 or 3"}. Check its Lattice and pbc.`,
    );
  const isSkew = axes.some((a, i) =>
    axes.slice(i + 1).some((b) => dot(a, b) ** 2 > ROUNDING ** 2 * dot(a, a) * dot(b, b)),
  );
  if (isSkew)
    throw new InputError("its box is not rectangular. Save a rectangular cell, as ASE builds with orthorhombic=True.");
  return axes;
}

/** A run in two dimensions drops the atoms' heights, so they must all have about the same. */
function checkIsFlat({ atoms }: Frame, [a, b]: readonly number[][]): void {
  const normal = range(3, (axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]);
  const heights = atoms.map(({ position }) => dot(position, normal) / Math.hypot(...normal));
  const thickness = Math.max(...heights) - Math.min(...heights);
  if (thickness <= THICKEST_PLANE) return;
  throw new InputError(
    `its box is taken to repeat along two sides only, but its atoms are no plane: their heights differ by ${formatNumber(thickness)} Å. Save one flat layer, or give --dimensions 3 for a box that repeats along all three.`,
  );
}

function settingsOf(frame: Frame, given: ParsedSettings): ParsedSettings {
  const count = frame.atoms.length;
  if ((given.atoms ?? count) !== count)
    throw new InputError(`it has ${count} atoms, not ${given.atoms}. Leave out --atoms.`);
  const species = speciesOf(frame, given);
  const axes = axesOf(frame, given.dimensions);
  if (axes.length === 2) checkIsFlat(frame, axes);
  const sides = axes.map((axis) => Math.hypot(...axis));
  const density = given.density ?? rounded(count / product(sides), 10);
  if (!SCHEMA.density.parser.safeParse(density).success)
    throw new InputError(
      `its density is ${formatNumber(density)}, and must be ${SCHEMA.density.expected}. Check that it is in Å, or give --density.`,
    );
  const { atoms, spinUp } = sortedBySpin(frame, { ...species, ...given, start: "positions" });
  return {
    ...species,
    atoms: count,
    dimensions: axes.length,
    density,
    ...(aspectOf(sides) > 1 + ROUNDING && { box: sides.map((side) => rounded(side, 10)) }),
    ...(spinUp !== undefined && { spinUp }),
    startPositions: atoms.flatMap(({ position }) =>
      axes.map((axis) => Number(((dot(position, axis) / dot(axis, axis)) % 1).toFixed(6)) + 0),
    ),
  };
}

/** The file's last frame. Settings that are given take the place of its own. */
export function readStart(path: string, given: ParsedSettings): ParsedSettings {
  const text = readText(path);
  try {
    const { startPositions, ...system } = settingsOf(lastFrameOf(text), given);
    return { ...system, ...given, start: "positions", startPositions };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${nameOfFile(path)}${error.message.startsWith("line") ? "," : ":"} ${error.message}`,
      "start",
    );
  }
}
