// Makes frames of crystals with a known order, for the tests of what the host finds in a frame.
import { systemOf } from "../../src/config/calculation.js";
import { resolveConfig } from "../../src/config/resolve.js";
import type { Frame } from "../../src/system/frame.js";
import { frameOfSites } from "../../src/system/frame.js";
import { crystalSites } from "../../src/system/sites.js";
import { createRandom } from "./random.js";

export function latticeSystem(settings: object) {
  return systemOf(resolveConfig({ wavefunction: "swf", density: 0.03, ...settings }, 1));
}

export function perfectFrame(settings: object): Frame {
  const system = latticeSystem(settings);
  return frameOfSites(system, crystalSites(system));
}

/** Adds a normal deviate to each coordinate, with a deviation in mean spacings, and then shifts the whole frame. */
export function blurred(frame: Frame, deviation: number, seed = 1, shift = [0, 0, 0]): Frame {
  const { normal } = createRandom(seed);
  const moved = (coordinate, index) =>
    index % 3 < frame.sides.length ? coordinate + deviation * normal() + shift[index % 3] : 0;
  return { ...frame, positions: frame.positions.map(moved) };
}
