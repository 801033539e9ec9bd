import { GaussJordan } from "../math/gauss-jordan";
import { Doubles } from "../math/memory";
import { Orbitals } from "../math/orbitals";
import { Points } from "../math/points";
import { Random } from "../math/random";
import { GRID, Option } from "../protocol";

/** What all parts of a walker share: its sizes, orbitals, random numbers and open block. */
@final
export class Box {
  readonly count: i32;
  /** Particles of one spin; 0 for bosons. */
  readonly perSpin: i32;
  /** The box length and the grid's spacing, in Å. */
  readonly length: f64;
  readonly unit: f64;
  readonly orbitals: Orbitals;
  readonly random: Random;
  /** Where the particles of the layer that is being swept would go. */
  readonly targets: Points;
  /** The block being summed: `Column`, then whatever else is measured. */
  readonly block: Doubles;
  options: i32 = 0;
  private readonly workspaces: GaussJordan[] = [];

  constructor(count: i32, perSpin: i32, length: f64, columns: i32) {
    this.count = count;
    this.perSpin = perSpin;
    this.length = length;
    this.unit = length / GRID;
    this.orbitals = new Orbitals(perSpin);
    this.random = new Random(count);
    this.targets = new Points(count);
    this.block = Doubles.create(columns);
  }

  /** Room to invert a matrix, which all of one size share. */
  workspace(size: i32): GaussJordan {
    for (let k = 0; k < this.workspaces.length; k++) if (this.workspaces[k].size == size) return this.workspaces[k];
    this.workspaces.push(new GaussJordan(size));
    return this.workspaces.at(-1);
  }

  @inline has(option: Option): bool {
    return (this.options & option) != 0;
  }
}
