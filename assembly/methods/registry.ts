// Builds a walker from the parts that the methods provide. No other file outside a method's folder names those parts.
import { Layer } from "../chain/layer";
import { Estimator } from "../estimators/estimator";
import { createEstimator } from "../estimators/list";
import { Sample } from "../estimators/sample";
import { Proposals } from "../factors/factor";
import { Cell } from "../geometry/cell";
import { Hamiltonian } from "../hamiltonian/hamiltonian";
import { Description } from "../host/description";
import { createMove } from "../moves/list";
import { Move } from "../moves/move";
import { buildDiffusion } from "./dmc/diffusion";
import { MarkovChain } from "./markov-chain";
import { Bridge } from "./pigs/bridge";
import { DensityCorrelation } from "./pigs/density-correlation";
import { OpenEnds } from "./pigs/open-ends";
import { OpenPath } from "./pigs/open-path";
import { PathSide } from "./pigs/path-side";
import { Builder, Side } from "./side";
import { AveragedSide } from "./vmc/averaged-side";
import { ControlVariates } from "./vmc/control-variates";
import { DisplacedAtoms } from "./vmc/displaced-atoms";
import { Exchange } from "./vmc/exchange";
import { Identities } from "./vmc/identities";
import { InsertedShadow } from "./vmc/inserted-shadow";
import { LogDerivatives } from "./vmc/log-derivatives";
import { ParameterDerivatives } from "./vmc/parameter-derivatives";
import { ParameterStiffness } from "./vmc/parameter-stiffness";
import { buildSignForecast } from "./vmc/sign-forecast";
import { SingleSide } from "./vmc/single-side";

export { diffuse, evaluateRecords } from "./dmc/diffusion";
export { forecastSign, groupWeight } from "./vmc/sign-forecast";

/** The registry builds each method's own sides, moves and estimators by kind, and leaves the rest to the shared lists. */
@final
class Registry extends Builder {
  createSide(description: Description, index: i32, sample: Sample, proposals: Proposals): Side {
    const kind = description.get("kind");
    if (kind.is("SingleSide")) return new SingleSide(description, index, sample, proposals, this);
    if (kind.is("AveragedSide")) return new AveragedSide(description, index, sample, proposals, this);
    if (kind.is("PathSide")) return new PathSide(description, index, sample, proposals, this);
    throw new Error("assembly/methods/registry.ts lacks " + kind.toString());
  }

  createMove(description: Description, layer: Layer, proposals: Proposals): Move {
    const kind = description.get("kind");
    if (kind.is("Exchange")) return new Exchange(description, layer, proposals);
    if (kind.is("Bridge")) return new Bridge(description, layer, proposals);
    if (kind.is("OpenEnds")) return new OpenEnds(description, layer, proposals);
    return createMove(description, layer, proposals);
  }

  createEstimator(description: Description, sample: Sample): Estimator {
    const kind = description.get("kind");
    if (kind.is("Identities")) return new Identities(description, sample);
    if (kind.is("ControlVariates")) return new ControlVariates(description, sample);
    if (kind.is("DisplacedAtoms")) return new DisplacedAtoms(description, sample);
    if (kind.is("InsertedShadow")) return new InsertedShadow(description, sample);
    if (kind.is("LogDerivatives")) return new LogDerivatives(description, sample);
    if (kind.is("ParameterDerivatives")) return new ParameterDerivatives(description, sample);
    if (kind.is("ParameterStiffness")) return new ParameterStiffness(description, sample);
    if (kind.is("OpenPath")) return new OpenPath(description, sample);
    if (kind.is("DensityCorrelation")) return new DensityCorrelation(description, sample);
    return createEstimator(description, sample);
  }
}

/** Builds the Hamiltonian, the cell, the chain and whatever else the model describes, and returns the chain. */
export function buildWalker(model: Description): MarkovChain {
  const cell = model.get("cell");
  const hamiltonian = new Hamiltonian(model.get("hamiltonian"), <i32>cell.number("count"));
  const chain = new MarkovChain(model, new Cell(cell, hamiltonian.masses), hamiltonian, new Registry());
  const forecast = model.find("forecast");
  const diffusion = model.find("diffusion");
  if (forecast) buildSignForecast(forecast, chain.sample);
  if (diffusion) buildDiffusion(diffusion, chain.sample);
  return chain;
}
