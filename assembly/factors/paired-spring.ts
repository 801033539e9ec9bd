import { Points } from "../cell/points";
import { Derivatives } from "./derivatives";
import { ImageSpring } from "./image-spring";

/** Duet and Quartet: samples √(Ξ(S) Ξ(PS)) and integrates Ξ(S) − Ξ(PS), where P exchanges shadows 0 and 1. */
@final
export class PairedSpring extends ImageSpring {
  protected logHold(i: i32, position: v128, partners: Points): f32 {
    if (i > 1) return this.logBond(position, partners.at(i));
    return (this.logBond(position, partners.at(0)) + this.logBond(position, partners.at(1))) / 2;
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const atoms = this.atoms;
    const shadows = this.particles;
    const direct = this.logBond(atoms.at(0), shadows.at(0)) + this.logBond(atoms.at(1), shadows.at(1));
    const crossed = this.logBond(atoms.at(0), shadows.at(1)) + this.logBond(atoms.at(1), shadows.at(0));
    const root = Math.exp((direct - crossed) / 2);
    this.addProduct(into, weight * root, false);
    this.addProduct(into, -weight / root, true);
    return weight * (root - 1 / root);
  }
}
