// Implements a factor that is a sequence of layers. network-layer.ts says how they carry its derivatives.
import { Description } from "../../host/description";
import { Complex } from "../../math/complex";
import { Doubles, Vectors, vectorsFor } from "../../math/memory";
import { Particles } from "../../pairs/particles";
import { Derivatives } from "../derivatives";
import { Factor, Proposals } from "../factor";
import { BackflowLayer } from "./backflow-layer";
import { DeterminantLayer } from "./determinant-layer";
import { Invariants } from "./invariants";
import { NetworkLayer, Part } from "./network-layer";
import { PairLayer } from "./pair-layer";
import { Perceptron } from "./perceptron";
import { Signal } from "./signal";
import { TriangleLayer } from "./triangle-layer";

/** Builds a layer by its kind. A new kind is registered by one line here. */
function createLayer(description: Description, atoms: Particles, signals: Signal[]): NetworkLayer {
  const kind = description.get("kind");
  if (kind.is("PairLayer")) return new PairLayer(description, atoms, signals);
  if (kind.is("TriangleLayer")) return new TriangleLayer(description, atoms, signals);
  if (kind.is("Invariants")) return new Invariants(description, atoms, signals);
  if (kind.is("Perceptron")) return new Perceptron(description, atoms, signals);
  if (kind.is("BackflowLayer")) return new BackflowLayer(description, atoms, signals);
  if (kind.is("DeterminantLayer")) return new DeterminantLayer(description, atoms, signals);
  throw new Error("assembly/factors/network/network.ts lacks " + kind.toString());
}

/** This tells how much the layers know about the positions that they were last given. */
enum Knowledge {
  Nothing,
  Values,
  /** The signals also hold their adjoints, for the modulus. */
  Gradient,
}

/**
 * The logarithm of the factor is the sum of its layers' terms. The host says which layers there are, and which signals link
 * them. Signal 0 is the atoms' shift from their own positions, so its value is 0 and its adjoint is the gradient.
 *
 * Any move changes every signal, and costs a whole evaluation.
 */
@final
export class Network extends Factor {
  isExpensive: bool = true;
  private readonly count: i32 = this.particles.count;
  private readonly signals: Signal[] = this.createSignals();
  private readonly layers: NetworkLayer[] = this.createLayers();
  private readonly determinant: DeterminantLayer | null = this.findDeterminant();
  /** The layers add ∂ ln |f|/∂w for each of their weights to this array. */
  private readonly derivatives: Vectors = this.description.array<Vectors>("derivatives");
  private readonly weightVectors: i32 = vectorsFor(this.description.get("derivatives").length);
  /** If the parameters are not the weights themselves, this lists the derivatives of the weights by each. */
  private readonly weightsByParameter: Description | null = this.description.find("weightsByParameter");
  /** Within this distance of a node, in Å, the derivatives by the parameters are damped. */
  private readonly nearNode: f64 = this.description.number("nearNode");
  /** The layers hold their results for these positions and this twist, so that asking twice costs nothing. */
  private readonly evaluatedAt: Vectors = Vectors.create(this.count);
  private evaluatedTwist: v128 = f32x4.splat(0);
  private knowledge: Knowledge = Knowledge.Nothing;
  private evaluatedLog: f64 = 0;
  /** These belong to the atoms' present positions, also while the layers hold a proposal's. */
  private presentLog: f64 = 0;
  private presentPhase: v128 = Complex.of(1, 0);
  /** This holds the gradient of the phase for a caller that has no array for it. */
  private readonly ownPhaseGradient: Vectors = Vectors.create(this.count);

  /** A signal that no layer writes keeps the values that the host gives it. */
  private createSignals(): Signal[] {
    const values = this.description.get("signals");
    const signals: Signal[] = [];
    for (let k = 0; k < values.length; k++) {
      signals.push(new Signal(this.count));
      memory.copy(changetype<usize>(signals[k].values), values.arrayAt<usize>(k), 4 * values.at(k).length);
    }
    return signals;
  }

  private createLayers(): NetworkLayer[] {
    const descriptions = this.description.get("layers");
    const layers: NetworkLayer[] = [];
    for (let k = 0; k < descriptions.length; k++) {
      layers.push(createLayer(descriptions.at(k), this.particles, this.signals));
      layers[k].readWeights();
    }
    return layers;
  }

  /** Returns the last layer if it is a determinant, which gives the factor its nodes. */
  private findDeterminant(): DeterminantLayer | null {
    const last = this.layers.at(-1);
    this.hasNodes = last instanceof DeterminantLayer;
    this.hasNodelessPart = this.hasNodes;
    return this.hasNodes ? <DeterminantLayer>last : null;
  }

  /** Reads the weights, which the host may have changed. Call `recompute` next. */
  readWeights(): void {
    for (let k = 0; k < this.layers.length; k++) this.layers[k].readWeights();
    this.knowledge = Knowledge.Nothing;
  }

  /** Passes the atoms' positions through the layers, unless they already hold those. */
  private passForwards(): void {
    const evaluatedAt = changetype<usize>(this.evaluatedAt);
    const positions = changetype<usize>(this.particles.positions);
    if (this.knowledge != Knowledge.Nothing && memory.compare(evaluatedAt, positions, 16 * this.count) == 0) return;
    memory.copy(evaluatedAt, positions, 16 * this.count);
    this.evaluatedLog = 0;
    for (let k = 0; k < this.layers.length; k++) this.evaluatedLog += this.layers[k].evaluate();
    this.knowledge = Knowledge.Values;
  }

  /** Computes all adjoints for one part of ln f, and returns its gradient. */
  private passBackwards(part: Part): Vectors {
    if (part != Part.Modulus || this.knowledge != Knowledge.Gradient) {
      for (let k = 0; k < this.signals.length; k++) this.signals[k].adjoints.clear(this.count);
      for (let k = this.layers.length - 1; k >= 0; k--) this.layers[k].pullBack(part);
    }
    this.knowledge = part == Part.Modulus ? Knowledge.Gradient : Knowledge.Values;
    return this.signals[0].adjoints;
  }

  /** Passes the derivatives by all coordinates through the layers. Each starts as the root of its atom's inverse mass. */
  private passTangents(): void {
    const seeds = this.signals[0].tangents;
    for (let k = 0; k < this.layers.length; k++) this.layers[k].beginTangents();
    for (let quad = 0; quad < this.particles.vectors; quad++)
      for (let axis = 0; axis < this.particles.cell.dimensions; axis++) {
        seeds.clear(this.count);
        for (let i = 4 * quad; i < min(4 * quad + 4, this.count); i++)
          seeds.after(i).rows.setLane<f32>(4 * axis + (i & 3), sqrt(this.particles.masses.inverseOf(i)));
        for (let k = 0; k < this.layers.length; k++) this.layers[k].pushTangents(quad);
      }
  }

  /** Returns the Laplacian of one part of ln f, after the tangents and that part's adjoints. */
  private laplacianOf(part: Part): f64 {
    let total: f64 = 0;
    for (let k = 0; k < this.layers.length; k++) total += this.layers[k].laplacian(part);
    return total;
  }

  /** Writes the gradient of one part of ln f into an array, and returns its Laplacian. The tangents must have been passed. */
  private differentiatePart(part: Part, gradient: Vectors): f64 {
    memory.copy(changetype<usize>(gradient), changetype<usize>(this.passBackwards(part)), 16 * this.count);
    return this.laplacianOf(part);
  }

  recompute(): void {
    const twist = this.particles.cell.sea.twist.at(0);
    if (v128.any_true(v128.xor(twist, this.evaluatedTwist))) this.knowledge = Knowledge.Nothing;
    this.evaluatedTwist = twist;
    this.evaluate();
  }

  evaluate(): f64 {
    const determinant = this.determinant;
    this.passForwards();
    this.presentLog = this.evaluatedLog;
    if (determinant) {
      this.sign = determinant.sign;
      this.presentPhase = determinant.phase;
    }
    return this.presentLog;
  }

  logValue(): f64 {
    return this.presentLog;
  }

  phase(): v128 {
    return this.particles.cell.sea.isTwisted ? this.presentPhase : Complex.of(this.sign, 0);
  }

  logRatio(i: i32, proposals: Proposals): f32 {
    const determinant = this.determinant;
    const position = this.particles.at(i);
    this.particles.copyFrom(i, proposals.to);
    this.passForwards();
    this.particles.set(i, position);
    if (determinant) this.ratio = determinant.sign * this.sign;
    return <f32>(this.evaluatedLog - this.presentLog);
  }

  ratioPhase(i: i32, proposals: Proposals): v128 {
    const step = i32x4.sub(proposals.to.at(i), this.particles.at(i));
    const ratio = Complex.multiply(this.determinant!.phase, Complex.conjugate(this.presentPhase));
    return Complex.multiply(ratio, this.particles.cell.sea.twistPhase(step));
  }

  accept(_i: i32, _proposals: Proposals): void {
    this.evaluate();
  }

  addGradientAndLaplacian(into: Derivatives, weight: f64): f64 {
    const isComplex = this.particles.cell.sea.isTwisted && this.hasNodes && into.wantsLaplacian;
    const phaseGradient = into.phaseGradient ? into.phaseGradient! : this.ownPhaseGradient;
    let laplacian: f64 = 0;
    this.passForwards();
    if (into.wantsLaplacian) this.passTangents();
    if (into.wantsLaplacian && into.nodelessGradient)
      into.nodelessLaplacian = this.differentiatePart(Part.Nodeless, into.nodelessGradient!);
    if (isComplex) {
      into.imaginaryLaplacian = this.differentiatePart(Part.Phase, phaseGradient);
      laplacian -= into.masses.dot(phaseGradient, phaseGradient);
    }
    const gradient = this.passBackwards(Part.Modulus);
    if (into.wantsLaplacian) laplacian += this.laplacianOf(Part.Modulus);
    if (isComplex) into.imaginaryLaplacian += 2 * into.masses.dot(gradient, phaseGradient);
    into.addFromLogarithm(gradient, laplacian, weight);
    return weight;
  }

  addParameterDerivatives(into: Doubles, weight: f64): void {
    const derivatives = this.derivatives;
    const weightsByParameter = this.weightsByParameter;
    this.passForwards();
    weight *= this.dampingAt(this.passBackwards(Part.Modulus));
    derivatives.clear(this.weightVectors);
    for (let k = 0; k < this.layers.length; k++) this.layers[k].addWeightDerivatives();
    for (let p = 0; p < this.parameterCount; p++) {
      const slope = weightsByParameter
        ? derivatives.dot(weightsByParameter.arrayAt<Vectors>(p), this.weightVectors)
        : derivatives.lane<f32>(p);
      into.add(p, weight * slope);
    }
  }

  /**
   * The derivatives by the parameters and the local energy both diverge at a node, and their product has infinite variance.
   * This returns the factor of Pathak and Wagner, AIP Advances 10, 085213, which makes it finite with a bias of third order in
   * `nearNode`.
   */
  private dampingAt(gradient: Vectors): f64 {
    const x = min(1 / (this.nearNode * this.nearNode * gradient.dot(gradient, this.count)), 1);
    return x * (9 + x * (7 * x - 15));
  }
}
