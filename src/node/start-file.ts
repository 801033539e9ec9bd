// --start FILE: a first configuration, with its box.
import { usualWaveFunction } from "../config/defaults.js";
import { MOST_ATOMS, SCHEMA, type ParsedSettings } from "../config/schema.js";
import { aspectOf } from "../physics/box.js";
import { isFermionic } from "../physics/helium.js";
import { product, sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { formatNumber } from "../support/format.js";
import { lastFrameOf, type Frame } from "./extxyz.js";
import { nameOfFile, readText } from "./read-text.js";

/** Of the cosine between two sides, and of the ratio of two that count as equal. */
const ROUNDING = 1e-5;

function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((entry, axis) => entry * b[axis]));
}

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

/** Spin up comes first. Without spins, neighbours in the file are dealt to the two halves in turn. */
function bySpin({ atoms }: Frame): { atoms: Frame["atoms"]; spinUp?: number } {
  const hasSpins = atoms.every(({ spin }) => spin);
  const up = atoms.filter(({ spin = 0 }, index) => (hasSpins ? spin > 0 : index % 2 === 0));
  return { atoms: [...up, ...atoms.filter((atom) => !up.includes(atom))], ...(hasSpins && { spinUp: up.length }) };
}

function settingsOf(frame: Frame, given: ParsedSettings): ParsedSettings {
  const count = frame.atoms.length;
  if (count > MOST_ATOMS)
    throw new InputError(`it has ${count} atoms, and the limit is ${MOST_ATOMS}. Save a smaller cell.`);
  if ((given.atoms ?? count) !== count)
    throw new InputError(`it has ${count} atoms, not ${given.atoms}. Leave out --atoms.`);
  if (new Set(frame.atoms.map(({ species }) => species)).size > 1)
    throw new InputError("it has several species, and a run has one. Save the helium alone.");
  const axes = axesOf(frame, given.dimensions);
  const sides = axes.map((axis) => Math.hypot(...axis));
  const density = given.density ?? rounded(count / product(sides), 10);
  if (!SCHEMA.density.parser.safeParse(density).success)
    throw new InputError(
      `its density is ${formatNumber(density)}, and must be ${SCHEMA.density.expected}. Check that it is in Å, or give --density.`,
    );
  const { atoms, spinUp } = bySpin(frame);
  const wavefunction = given.wavefunction ?? usualWaveFunction(given);
  const setsSpins =
    spinUp !== undefined && isFermionic({ wavefunction }) && !given.polarized && spinUp !== Math.ceil(count / 2);
  return {
    atoms: count,
    dimensions: axes.length,
    density,
    ...(aspectOf(sides) > 1 + ROUNDING && { box: sides.map((side) => rounded(side, 10)) }),
    ...(setsSpins && { spinUp }),
    startPositions: atoms.flatMap(({ position }) =>
      axes.map((axis) => Number(((dot(position, axis) / dot(axis, axis)) % 1).toFixed(6)) + 0),
    ),
  };
}

/** The file's last frame. A density, a box or spins that are given take the place of its own. */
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
