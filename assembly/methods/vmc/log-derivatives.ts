// Hands the derivatives of ln ψ to an optimiser that works with single samples.
import { Estimator } from "../../estimators/estimator";
import { Sample } from "../../estimators/sample";
import { Doubles } from "../../math/memory";

/** This sums O_p = ∂ ln |ψ|/∂p for the parameters of the atoms' factors. The host reads the sums after every sample. */
@final
export class LogDerivatives extends Estimator {
  private readonly sums: Doubles = this.description.column("O");

  record(sample: Sample): void {
    sample.atoms.addParameterDerivatives(this.sums, 1);
  }
}
