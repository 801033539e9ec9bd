import { Description } from "../host/description";
import { ControlVariates } from "./control-variates";
import { CrystalTail } from "./crystal-tail";
import { DensityCorrelation } from "./density-correlation";
import { DisplacedAtoms } from "./displaced-atoms";
import { Energy } from "./energy";
import { Estimator } from "./estimator";
import { Identities } from "./identities";
import { InsertedShadow } from "./inserted-shadow";
import { OpenPath } from "./open-path";
import { PairDistribution } from "./pair-distribution";
import { ParameterDerivatives } from "./parameter-derivatives";
import { ParameterStiffness } from "./parameter-stiffness";
import { Sample } from "./sample";
import { StructureFactor } from "./structure-factor";

/** Every kind of estimator. `sample` is the one that it will be given each time. */
export function createEstimator(description: Description, sample: Sample): Estimator {
  const kind = description.get("kind");
  if (kind.is("Energy")) return new Energy(description, sample);
  if (kind.is("Identities")) return new Identities(description, sample);
  if (kind.is("ControlVariates")) return new ControlVariates(description, sample);
  if (kind.is("PairDistribution")) return new PairDistribution(description, sample);
  if (kind.is("StructureFactor")) return new StructureFactor(description, sample);
  if (kind.is("CrystalTail")) return new CrystalTail(description, sample);
  if (kind.is("DensityCorrelation")) return new DensityCorrelation(description, sample);
  if (kind.is("DisplacedAtoms")) return new DisplacedAtoms(description, sample);
  if (kind.is("InsertedShadow")) return new InsertedShadow(description, sample);
  if (kind.is("OpenPath")) return new OpenPath(description, sample);
  if (kind.is("ParameterDerivatives")) return new ParameterDerivatives(description, sample);
  if (kind.is("ParameterStiffness")) return new ParameterStiffness(description, sample);
  throw new Error("assembly/estimators/list.ts lacks " + kind.toString());
}
