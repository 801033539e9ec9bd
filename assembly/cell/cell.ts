import { GRID } from "../host/constants";
import { Description } from "../host/description";
import { Vectors } from "../math/memory";
import { Orbitals } from "./orbitals";

/** The periodic cube, how many particles each layer has in it, and the plane waves that they occupy. */
@final
export class Cell {
  readonly count: i32 = <i32>this.description.number("count");
  /** Particles of one spin; 0 for bosons. */
  readonly perSpin: i32 = <i32>this.description.number("perSpin");
  /** The side and the grid's spacing, in Å. */
  readonly length: f64 = this.description.number("length");
  readonly unit: f64 = this.length / GRID;
  readonly orbitals: Orbitals = new Orbitals(this.perSpin, this.description.array<Vectors>("occupied"));

  constructor(private readonly description: Description) {}
}
