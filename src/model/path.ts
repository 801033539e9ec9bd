// A path integral as chains of layers: the path itself, two that check its convergence, and one that is cut open for n(k).
import { diffusionOf, variational } from "../physics/helium.js";
import { pairAction } from "../physics/pair-action.js";
import { checkingPaths, hasOpenPath, pathOf, type PathShape } from "../physics/path.js";
import type { Radial } from "../physics/pseudopotentials.js";
import type { Entry } from "../statistics/columns.js";
import { range } from "../support/arrays.js";
import { MOVE_COUNTS, withCompanions, type Chain, type Common } from "./chain.js";
import type { Fields } from "./description.js";
import { densityCorrelation, slicesCorrelated } from "./estimators/density-correlation.js";
import { energy } from "./estimators/energy.js";
import type { EstimatorDefinition } from "./estimators/estimator.js";
import { estimatorsOf } from "./estimators/list.js";
import { OPEN_PATH, openPath, separationsOf } from "./estimators/momentum.js";
import { longestWave } from "./estimators/structure-factor.js";
import { stepsOf } from "./tables.js";
import { describeLayers, type LayerModel } from "./wave-function.js";

/** The checks need less precision than the result, and get one sample in so many. */
const CHECK_STRIDE = 3;
/** The energy forgets within a few slices of an end, so a sample takes so many terms there, and redraws them in between. */
const TIP = { terms: 3, links: 4 };
/** The sweeps of an end's shadows for each term. */
export const END_GROUP = 16;
/** Of a bridge, in slices. */
export const LONGEST_BRIDGE = 128;

/** A half's slices, from the middle outwards; and all its layers. */
interface Half {
  slices: LayerModel[];
  layers: LayerModel[];
  side: Fields;
}

/** Describes paths of one shape, which share their tables. */
class Paths {
  private readonly action: Radial[];
  private readonly tables = new Map<string, Float32Array>();
  /** Of a link along an axis, in Å². */
  private readonly variance: number;

  constructor(
    private readonly common: Common,
    private readonly shape: PathShape,
    private readonly wave: ReturnType<typeof describeLayers>,
  ) {
    this.action = pairAction(common.system, shape.step);
    this.variance = 2 * diffusionOf(common.system) * shape.step;
  }

  /** The slice so many links from an end. An end has half its action, and so has each side's share of the middle. */
  private slice(fromEnd: number): LayerModel {
    const { system } = this.common;
    const share = fromEnd === 0 || fromEnd === this.shape.links ? 1 / 2 : 1;
    const key = `${fromEnd % 2} ${share}`;
    const table = this.tables.get(key) ?? stepsOf(system, (r) => share * this.action[fromEnd % 2](r));
    this.tables.set(key, table);
    const factors = fromEnd === 0 ? this.wave.atoms.factors.map((factor) => ({ ...factor })) : [];
    return { power: 1, factors, importanceFactors: [], action: { kind: "PairSums", table } };
  }

  private bridge(line: LayerModel[], fields: Fields = {}, inMiddle?: typeof MOVE_COUNTS.atoms): Fields {
    const counts = { ...MOVE_COUNTS.bridges, triedInMiddle: inMiddle?.tried, acceptedInMiddle: inMiddle?.accepted };
    return this.common.move("Bridge", counts, {
      line,
      middle: 0,
      variances: new Float64Array(line.length).fill(this.variance),
      length: this.common.bridgeLength,
      longest: Math.min(line.length, LONGEST_BRIDGE),
      isOpen: false,
      isTip: false,
      ...fields,
    });
  }

  /** The kernel builds one middle as the atoms. A second belongs to its half. */
  private half(middle: LayerModel, terms: number, ownsMiddle: boolean = false): Half {
    const { common, shape } = this;
    const slices = [middle, ...range(shape.links, (link) => this.slice(shape.links - 1 - link))];
    const shadows = this.wave.sides.slice(0, 1).map(({ layers: [{ factors, link, ...rest }] }) => ({
      ...rest,
      factors: factors.map((factor) => ({ ...factor })),
      link: link && { ...link },
    }));
    const sides = shadows.map((layer) => ({
      kind: "SingleSide",
      layers: [layer],
      moves: common.shadowMoves(slices[shape.links]),
    }));
    const side = {
      kind: "PathSide",
      slices: slices.slice(ownsMiddle ? 0 : 1),
      end: { ...common.sample(variational(common.system)), sides },
      terms,
      endGroup: END_GROUP,
      tip: [this.bridge(slices.slice(-1 - TIP.links), { isTip: true })],
      moves: [this.bridge(slices)],
    };
    return { slices, layers: [...slices, ...shadows], side };
  }

  private chain(halves: Half[], fields: Fields): Chain {
    const { common } = this;
    const outermost = halves.flatMap(({ layers }) => layers.slice(-1));
    const [atoms] = halves[0].slices;
    return {
      ...common.companion(common.system),
      atoms,
      layers: [...new Set([atoms, ...outermost, ...halves.flatMap(({ layers }) => layers)])],
      sides: halves.map(({ side }) => side),
      companions: [],
      ...fields,
    };
  }

  /** `estimatorsOn` gets its slices, from end to end. */
  closed(estimatorsOn: (line: LayerModel[]) => Fields[], isMain: boolean): Chain {
    const { links } = this.shape;
    const middle = {
      ...this.slice(links),
      power: 2,
      importanceFactors: isMain ? this.wave.atoms.importanceFactors : [],
    };
    // Observables are measured in the middle, which gains nothing from the tips.
    const terms = this.common.system.observables ? 1 : TIP.terms;
    const halves = range(2, () => this.half(middle, terms));
    const line = [...halves[0].slices.toReversed(), ...halves[1].slices.slice(1)];
    const crossing = this.bridge(line, { middle: links }, isMain ? MOVE_COUNTS.atoms : undefined);
    return this.chain(halves, { moves: [crossing], estimators: estimatorsOn(line) });
  }

  /** Each half has its own copy of the middle, and a link of no length joins them. */
  open(): Chain {
    const { common, variance } = this;
    const { links } = this.shape;
    const halves = range(2, (side) => this.half(this.slice(links), 0, side === 1));
    const line = [...halves[0].slices.toReversed(), ...halves[1].slices];
    const variances = Float64Array.from(line, (_, slice) => (slice === links + 1 ? 0 : variance));
    const ends = {
      halves: halves.map(({ layers }) => layers),
      links,
      variance,
      length: this.common.bridgeLength,
      closed: OPEN_PATH.closed,
      separations: separationsOf(common.system),
    };
    return this.chain(halves, {
      moves: [
        this.bridge(line, { middle: links, variances, isOpen: true }),
        common.move("OpenEnds", { tried: undefined, accepted: undefined }, ends),
      ],
      extraMeasurements: Math.ceil(common.system.atoms / 2),
      estimators: [{ ...common.estimator(openPath), other: halves[1].slices[0] }],
    });
  }
}

/** A checking path keeps its energy, its potential energy and S(k) of its longest waves. */
function estimatorsOfCheck(common: Common, check: number): Fields[] {
  const keeping = (estimator: EstimatorDefinition, kept: Record<string, string>): Fields => {
    const entries = estimator
      .columns(common.system, common.plan)
      .map(({ name }) => [name, name in kept ? [kept[name], check] : undefined]);
    return {
      ...common.estimator(estimator),
      columns: common.sums(Object.fromEntries(entries) as Record<string, Entry | undefined>),
    };
  };
  return [
    keeping(energy, { Weight: "checks.weight", Energy: "checks.energy", Potential: "pure.potential" }),
    keeping(longestWave, { "longest.weight": "pure.weight", longest: "pure.longest" }),
  ];
}

export function describePaths(common: Common): Chain {
  const { system, plan, options } = common;
  const wave = describeLayers(system, plan);
  const paths = new Paths(common, pathOf(system), wave);
  const estimatorsOn = (line: LayerModel[]): Fields[] =>
    estimatorsOf(system, plan)
      .filter((one) => one.kind && one !== openPath)
      .map((one) =>
        one === densityCorrelation
          ? { ...common.estimator(one), slices: slicesCorrelated(system).map((slice) => line[slice]) }
          : common.estimator(one, line.length),
      );
  const main = paths.closed(estimatorsOn, true);
  if (options.alone) return main;
  const companions = [
    ...checkingPaths(system).map((shape, check) => ({
      ...new Paths(common, shape, wave).closed(() => estimatorsOfCheck(common, check), false),
      stride: CHECK_STRIDE,
    })),
    ...(hasOpenPath(system) ? [paths.open()] : []),
  ];
  return withCompanions(main, companions);
}
