// Implements a Metropolis move of all atoms at once, by Langevin steps.
import { Doubles } from "../math/memory";
import { Configuration, Langevin } from "./langevin";
import { Move } from "./move";

/** This many steps carry the atoms about as far as one sweep of single moves does. */
const STEPS = 4;

/** This move serves a factor such as backflow, for which moving one atom costs as much as moving them all. */
@final
export class Drift extends Move {
  /** This is the largest standard deviation of the noise, in Å. Tuning sets it. */
  private readonly step: Doubles = this.description.array<Doubles>("step");
  private readonly langevin: Langevin = new Langevin(this.layer, this.proposals.random, false);
  private readonly present: Configuration = Configuration.create(this.layer.particles.count);

  attempt(countAs: i32): void {
    const particles = this.layer.particles;
    const random = this.proposals.random;
    const langevin = this.langevin;
    const present = this.present;
    let accepted: f64 = 0;
    memory.copy(changetype<usize>(present.positions), changetype<usize>(particles.positions), 16 * particles.count);
    langevin.evaluate(present);
    for (let k = 0; k < STEPS; k++) {
      // The variance is random, because steps of one fixed length could all be refused where two atoms are close.
      const variance = <f32>(this.step.at(0) * this.step.at(0) * random.uniform());
      if (langevin.propose(present, variance) < random.uniform()) continue;
      present.copyFrom(langevin.proposed, particles.count);
      accepted++;
    }
    langevin.place(present);
    this.layer.recompute();
    this.tried.add(0, particles.count);
    this.accepted.add(0, (countAs * particles.count * accepted) / STEPS);
  }
}
