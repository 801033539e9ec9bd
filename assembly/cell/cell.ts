import { GRID } from "../host/constants";
import { Description } from "../host/description";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { FermiSea } from "./fermi-sea";
import { Metric } from "./metric";

/** The periodic box, how many particles each layer has in it, and the plane waves that they occupy. */
@final
export class Cell {
  readonly count: i32 = <i32>this.description.number("count");
  /** In two dimensions every z is 0. */
  readonly dimensions: i32 = this.description.get("sides").length;
  /** In Å. */
  readonly sides: Doubles = this.description.array<Doubles>("sides");
  /** A step of the grid along the shortest side, in Å. */
  readonly unit: f64 = this.description.number("unit");
  /** All bits set in a lane for each axis. */
  readonly axes: v128 = Simd.firstLanes(this.dimensions);
  /** The sides over the shortest, and 1 in the other lanes. */
  readonly stretch: v128 = this.description.array<Vectors>("stretch").at(0);
  /** A step along each axis in Å, and its reciprocal; 0 in the other lanes. */
  readonly units: v128 = v128.and(Simd.scale(this.stretch, <f32>this.unit), this.axes);
  readonly perUnit: v128 = v128.and(f32x4.div(f32x4.splat(1), this.units), this.axes);
  /** 2π over each side, in Å⁻¹. */
  readonly waveUnits: v128 = Simd.scale(this.perUnit, <f32>((2 * Math.PI) / GRID));
  readonly metric: Metric | null = Metric.of(this.stretch);
  readonly sea: FermiSea = new FermiSea(this.description.get("sea"), this.count);

  constructor(private readonly description: Description) {}
}
