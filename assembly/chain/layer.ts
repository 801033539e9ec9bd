import { Particles } from "../cell/particles";
import { Proposals } from "../cell/proposals";
import { Factor } from "../factors/factor";
import { createFactor } from "../factors/list";
import { Description } from "../host/description";
import { Complex } from "../math/complex";
import { Doubles, Vectors } from "../math/memory";
import { Simd } from "../math/simd";
import { Slopes } from "./slopes";

/** The atoms, one set of shadows or one time slice of a path: particles, the factors of them alone, and their links to other layers. */
@final
export class Layer {
  /** Its own factors of Γ; and those together with its guides and a path's action, which only the sampling has. */
  readonly factors: Factor[] = [];
  readonly sampled: Factor[] = [];
  /** The sampled ones, by whether they are dear. */
  private cheap: Factor[] = [];
  dear: Factor[] = [];
  private guideCount: i32 = 0;
  /** The link towards the atoms, which counts as this layer's. */
  link: Factor | null = null;
  /** All links that its moves feel, and those of them that are asked move by move. */
  private readonly links: Factor[] = [];
  readonly askedLinks: Factor[] = [];
  private ownSlopes: Slopes | null = null;

  /** Its own factors are drawn to a power: 2 for the atoms, which both sides of ⟨ψ|ψ⟩ share. */
  constructor(
    readonly particles: Particles,
    readonly power: f32,
  ) {}

  static build(description: Description, particles: Particles, atoms: Particles): Layer {
    const layer = new Layer(particles, <f32>description.number("power"));
    const guides = description.get("importanceFactors");
    const factors = description.get("factors");
    const link = description.find("link");
    const action = description.find("action");
    layer.guideCount = guides.length;
    for (let k = 0; k < guides.length; k++) layer.sampled.push(createFactor(guides.at(k), particles, atoms));
    for (let k = 0; k < factors.length; k++) {
      layer.factors.push(createFactor(factors.at(k), particles, atoms));
      layer.sampled.push(layer.factors[k]);
    }
    if (action) layer.sampled.push(createFactor(action, particles, atoms));
    layer.cheap = layer.sampled.filter((factor) => !factor.isDear);
    layer.dear = layer.sampled.filter((factor) => factor.isDear);
    if (link) layer.attach((layer.link = createFactor(link, particles, atoms)));
    description.built = changetype<usize>(layer);
    return layer;
  }

  /** Those that a description lists, which have been built. */
  static listed(descriptions: Description): Layer[] {
    const layers: Layer[] = [];
    for (let k = 0; k < descriptions.length; k++) layers.push(changetype<Layer>(descriptions.at(k).built));
    return layers;
  }

  attach(link: Factor): void {
    this.links.push(link);
    if (!link.isSeparable) this.askedLinks.push(link);
  }

  /** Made when first asked for, which must be in set-up. Only the atoms have them. */
  slopes(): Slopes {
    if (!this.ownSlopes) this.ownSlopes = new Slopes(this.factors, this.particles);
    return this.ownSlopes!;
  }

  /** After all particles have moved: ln of its own factors' share of the sampled density, ready for `slopes`. */
  evaluate(): f64 {
    let sum: f64 = 0;
    this.particles.rewrap();
    this.particles.pairs().update();
    for (let k = 0; k < this.factors.length; k++) sum += this.factors[k].evaluate();
    return this.power * sum;
  }

  @inline beginLinks(proposals: Proposals): void {
    for (let k = 0; k < this.links.length; k++) this.links[k].beginSweep(proposals);
  }

  beginSweep(proposals: Proposals): void {
    for (let k = 0; k < this.sampled.length; k++) this.sampled[k].beginSweep(proposals);
    this.beginLinks(proposals);
  }

  @inline logRatioOfLinks(i: i32, proposals: Proposals): f32 {
    let sum: f32 = 0;
    for (let k = 0; k < this.askedLinks.length; k++) sum += this.askedLinks[k].logRatio(i, proposals);
    return sum;
  }

  /** ln |ratio| of the sampled density for moving particle i, but for what `beginSweep` took from its threshold. */
  @inline logRatio(i: i32, proposals: Proposals): f32 {
    return this.cheapLogRatio(i, proposals) + this.dearLogRatio(i, proposals);
  }

  /** Its two parts, for a move that asks the second only if the first leaves it a chance. */
  @inline cheapLogRatio(i: i32, proposals: Proposals): f32 {
    return this.addLogRatios(this.logRatioOfLinks(i, proposals), this.cheap, i, proposals);
  }

  @inline dearLogRatio(i: i32, proposals: Proposals): f32 {
    return this.addLogRatios(0, this.dear, i, proposals);
  }

  @inline private addLogRatios(sum: f32, factors: Factor[], i: i32, proposals: Proposals): f32 {
    for (let k = 0; k < factors.length; k++) sum += this.power * factors[k].logRatio(i, proposals);
    return sum;
  }

  /** The sign of the last proposal's ratio, without the links. */
  @inline ratioSign(): f32 {
    let sign: f32 = 1;
    for (let k = 0; k < this.sampled.length; k++) sign *= copysign<f32>(1, this.sampled[k].ratio);
    return sign;
  }

  accept(i: i32, proposals: Proposals): void {
    this.particles.take(i, proposals.to);
    for (let k = 0; k < this.sampled.length; k++) this.sampled[k].accept(i, proposals);
    this.acceptInLinks(i, proposals);
  }

  @inline acceptInLinks(i: i32, proposals: Proposals): void {
    for (let k = 0; k < this.askedLinks.length; k++) this.askedLinks[k].accept(i, proposals);
  }

  /** Exchanges the positions of two like-spin particles. */
  exchange(i: i32, j: i32): void {
    const kept = this.particles.at(i);
    this.particles.set(i, this.particles.at(j));
    this.particles.set(j, kept);
    for (let k = 0; k < this.sampled.length; k++) this.sampled[k].exchange(i, j);
    for (let k = 0; k < this.links.length; k++) this.links[k].exchange(i, j);
  }

  recompute(): void {
    const link = this.link;
    this.particles.rewrap();
    for (let k = 0; k < this.sampled.length; k++) this.sampled[k].recompute();
    if (link) link.recompute();
  }

  /** ln of its share of the sampled density. */
  logValue(): f64 {
    const link = this.link;
    let sum: f64 = 0;
    for (let k = 0; k < this.sampled.length; k++) sum += this.power * this.sampled[k].logValue();
    return link ? sum + link.logValue() : sum;
  }

  /** The sign of its share of Γ. */
  @inline sign(): f32 {
    const link = this.link;
    let sign: f32 = link ? link.sign : 1;
    for (let k = 0; k < this.factors.length; k++) sign *= this.factors[k].sign;
    return sign;
  }

  /** The same as a `Complex` phase. */
  phase(): v128 {
    const link = this.link;
    let phase = link ? link.phase() : Complex.of(1, 0);
    for (let k = 0; k < this.factors.length; k++) phase = Complex.multiply(phase, this.factors[k].phase());
    return phase;
  }

  /** Writes, for each of the first so many particles, the `Complex` ratio of its own factors if that one alone went to its target. */
  ratios(proposals: Proposals, count: i32, into: Vectors): void {
    const factors = this.factors;
    proposals.from = this.particles;
    for (let k = 0; k < factors.length; k++) factors[k].beginSweep(proposals);
    for (let i = 0; i < count; i++) {
      let logRatio: f32 = 0;
      let phase = Complex.of(1, 0);
      for (let k = 0; k < factors.length; k++) {
        logRatio += factors[k].logRatio(i, proposals);
        if (factors[k].hasNodes) phase = Complex.multiply(phase, factors[k].ratioPhase(i, proposals));
      }
      into.set(i, f32x4.mul(phase, Simd.exp(f32x4.splat(Simd.least(logRatio, 40)))));
    }
  }

  /** The weight that divides its guides out. */
  @inline guideWeight(): f64 {
    let weight: f64 = 1;
    for (let k = 0; k < this.guideCount; k++) weight *= Math.exp(-this.power * this.sampled[k].logValue());
    return weight;
  }

  /** The entries of the parameters of its factors and its link. */
  parameterCount(): i32 {
    const link = this.link;
    return this.factors.reduce<i32>((sum, factor) => sum + factor.parameterCount, link ? link.parameterCount : 0);
  }

  /** Adds weight × ∂ ln |Γ| / ∂p for its factors and then its link. */
  addParameterDerivatives(into: Doubles, weight: f64): void {
    const link = this.link;
    for (let k = 0; k < this.factors.length; k++) {
      this.factors[k].addParameterDerivatives(into, weight);
      into = into.from(this.factors[k].parameterCount);
    }
    if (link) link.addParameterDerivatives(into, weight);
  }
}
