import { Layer } from "../chain/layer";
import { Derivatives } from "../factors/derivatives";
import { Description } from "../host/description";
import { Random } from "../math/random";
import { LocalEnergy } from "./local-energy";

/** What the estimators see of one configuration R of the atoms. */
@final
export class Sample {
  /** How many came before it. */
  index: i64 = 0;
  /**
   * Each side's estimate of φ(R) = ∫ Ξ J_s SD dS, up to a common factor; 1 without shadows. Every technique is a way
   * to add terms to these.
   */
  readonly left: Derivatives = new Derivatives(this.atoms.particles.count);
  readonly right: Derivatives = new Derivatives(this.atoms.particles.count);
  /** The sample's weight w, and the factor that makes it of φ_L φ_R. */
  weight: f64 = 1;
  factor: f64 = 1;
  readonly hasShadows: bool = this.model.get("sides").length > 0;
  readonly energy: LocalEnergy = new LocalEnergy(this.model.get("hamiltonian"), this.atoms);

  constructor(
    private readonly model: Description,
    readonly atoms: Layer,
    /** The walker's own. */
    readonly random: Random,
  ) {}
}
