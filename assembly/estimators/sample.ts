import { Layer } from "../chain/layer";
import { Description } from "../host/description";
import { Random } from "../math/random";
import { LocalEnergy } from "./local-energy";
import { Part } from "./part";

/** What the estimators see of one configuration R of the atoms. */
@final
export class Sample {
  /** How many came before it. */
  index: i64 = 0;
  /** φ has an imaginary part if the shadows' determinant is twisted. */
  readonly parts: StaticArray<Part> = new StaticArray<Part>(<i32>this.model.number("parts"));
  /** The sample's weight w, and the factor that makes it of Re φ_L* φ_R. */
  weight: f64 = 1;
  factor: f64 = 1;
  readonly hasShadows: bool = this.model.get("sides").length > 0;
  /** The atoms are the middle of a path, whose halves apply H at their ends. */
  readonly isProjected: bool = this.hasShadows && this.model.get("sides").at(0).get("kind").is("PathSide");
  readonly energy: LocalEnergy = new LocalEnergy(this.hamiltonian, this.atoms, this.hasShadows);

  constructor(
    private readonly model: Description,
    readonly atoms: Layer,
    /** The walker's own. */
    readonly random: Random,
    readonly hamiltonian: Description,
  ) {
    for (let p = 0; p < this.parts.length; p++) this.parts[p] = new Part(atoms.particles.count);
  }

  /** Once the sides have summed their φ. */
  @inline complete(factor: f64): void {
    this.factor = factor;
    this.weight = 0;
    this.energy.compute();
    for (let p = 0; p < this.parts.length; p++) {
      const part = this.parts[p];
      this.weight += factor * part.left.value * part.right.value;
      if (!this.isProjected) this.energy.applyTo(part);
    }
  }
}
