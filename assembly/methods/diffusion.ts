import { LocalEnergy } from "../estimators/local-energy";
import { Sample } from "../estimators/sample";
import { RecordField, Tally } from "../host/constants";
import { Description } from "../host/description";
import { Doubles } from "../math/memory";
import { Configuration, Langevin } from "../moves/langevin";

/** Refused so many times in a row, a configuration counts as stuck. */
const OLD = 40;

/**
 * The steps of diffusion Monte Carlo: each configuration of a population drifts and diffuses with the guide ψ, never
 * crosses a node, and gathers the weight exp(−∫ (E_loc − reference) dτ). The host branches them.
 */
@final
export class Diffusion {
  private readonly count: i32 = this.sample.atoms.particles.count;
  private readonly energy: LocalEnergy = this.sample.energy;
  private readonly langevin: Langevin = new Langevin(this.sample.atoms, this.sample.random, true);
  private readonly records: Configuration = this.description.array<Configuration>("records");
  private readonly tallies: Doubles = this.description.array<Doubles>("tallies");

  constructor(
    private readonly description: Description,
    private readonly sample: Sample,
  ) {}

  /** Fills in so many records from their positions. */
  evaluate(first: i32, records: i32): void {
    for (let k = first; k < first + records; k++) {
      const record = this.records.after(k, this.count);
      this.langevin.evaluate(record);
      this.energy.fromSlopes();
      record.numbers.set(RecordField.Energy, this.energy.ownEnergy);
    }
  }

  /**
   * Carries one record on from a weight of 1. A refused step takes no time, and so gains no weight. That only slows the
   * configuration's own clock, which leaves the ground state as it is if the reference is its energy. The weights'
   * energies are held within `limit` of the reference. Times are in K⁻¹, and energies in K per atom.
   */
  advance(index: i32, steps: i32, timeStep: f64, reference: f64, limit: f64): void {
    const count = this.count;
    const record = this.records.after(index, count);
    const numbers = record.numbers;
    const proposed = this.langevin.proposed;
    const tallies = this.tallies;
    const variance = <f32>(2 * this.energy.diffusion * count * timeStep);
    let weight: f64 = 1;
    for (let step = 0; step < steps; step++) {
      const before = numbers.at(RecordField.Energy);
      let chance = this.langevin.propose(record, variance);
      if (proposed.numbers.at(RecordField.Sign) != numbers.at(RecordField.Sign)) chance = 0;
      numbers.add(RecordField.Age, 1);
      if (this.sample.random.uniform() < chance) {
        record.take(proposed, count);
        this.energy.fromSlopes();
        const there = this.energy.ownEnergy;
        const excess = min(max(before - reference, -limit), limit) + min(max(there - reference, -limit), limit);
        numbers.set(RecordField.Energy, there);
        weight *= Math.exp((-timeStep * count * excess) / 2);
      }
      const after = numbers.at(RecordField.Energy);
      tallies.add(Tally.Weight, weight);
      tallies.add(Tally.Energy, weight * after);
      tallies.add(Tally.EnergySquared, weight * after * after);
      tallies.add(Tally.Accepted, chance);
      tallies.add(Tally.BelowEnergyLimit, f64(after < reference - limit));
      tallies.add(Tally.Persistent, f64(numbers.at(RecordField.Age) > OLD));
    }
    numbers.set(RecordField.Weight, weight);
  }
}
