// The tab of one calculation.
import { parseValue } from "../../../config/parse.js";
import { SCHEMA, type Config, type ParsedSettings } from "../../../config/schema.js";
import { Kernel } from "../../../kernel/kernel.js";
import { startingSnapshot } from "../../../kernel/start.js";
import { naivePlan } from "../../../model/plan.js";
import { variational } from "../../../physics/helium.js";
import {
  hasPoints,
  OBSERVABLE_CHARTS,
  PROJECTION_CHARTS,
  runChart,
  type RunChartName,
} from "../../../plots/run-charts.js";
import { describeMethod, describeSystem } from "../../../run/result/text.js";
import { AtomsCard } from "../page/atoms-card.js";
import { ChartCard } from "../page/chart-card.js";
import { box } from "../page/dom.js";
import type { Checked } from "../page/form.js";
import { HeadlineCard } from "../page/headline-card.js";
import { Transport } from "../page/run-controls.js";
import { sceneOf, type Scene } from "../scene.js";
import type { CalculationFrame } from "../work/calculation.js";
import { ResultCard } from "./export-card.js";
import { Subject } from "./view-title.js";
import type { Submit, View } from "./view.js";

const FIGURES = ["Energy", "Average sign", "Kinetic", "Potential", "Sweeps"];
const CHARTS: readonly RunChartName[] = ["energy", ...PROJECTION_CHARTS, "blocking", ...OBSERVABLE_CHARTS];
/** Every run measures these. The other charts appear once they have points. */
const MEASURED = ["gr", "sk"];
const STANDING = ["energy", "blocking", ...MEASURED];
/** A larger system's kernel takes too long to set up at every keystroke. */
const LARGEST_PREVIEW = 500;

/** A configuration that a walker might start from. */
function previewOf(config: Config): Scene | undefined {
  if (config.atoms > LARGEST_PREVIEW) return undefined;
  const plan = naivePlan();
  return sceneOf(
    config,
    plan,
    startingSnapshot(new Kernel({ ...variational(config), observables: undefined, seed: 1 }, plan), 0),
  );
}

/** One calculation, live. */
export class CalculationView implements View {
  readonly element: HTMLElement;
  readonly subject: Subject = new Subject((config) => {
    this.atoms.show(previewOf(config));
    return `${describeSystem(config)}; ${describeMethod(config)}`;
  });
  readonly transport: Transport<CalculationFrame>;
  private readonly headline: HeadlineCard = new HeadlineCard(FIGURES);
  private readonly atoms: AtomsCard = new AtomsCard();
  private readonly charts: ChartCard[] = CHARTS.map((name) => new ChartCard(name, name === "energy" ? 330 : 250));
  private readonly result: ResultCard = new ResultCard();
  private readonly grid: HTMLElement;

  constructor(submit: Submit) {
    this.transport = new Transport({
      activity: "calculation",
      prepare: () => this.prepare(submit()),
      show: (frame: CalculationFrame) => this.show(frame),
      openEnded: true,
    });
    const [energy, ...others] = this.charts.map((card) => card.element);
    this.grid = box("grid", energy, this.atoms.element, ...others);
    const heading = box("heading", this.subject.element, this.transport.element);
    this.element = box("view", heading, this.headline.element, this.grid, this.result.element);
    this.show();
  }

  private prepare(checked?: Checked): ParsedSettings | undefined {
    if (!checked) return undefined;
    this.subject.start(checked);
    this.show();
    const asked = [...MEASURED, checked.config.observables ?? []].join();
    return { ...checked.settings, observables: parseValue("observables", SCHEMA.observables, asked) };
  }

  private show(frame?: CalculationFrame): void {
    const hint = this.subject.started
      ? "The walkers tune their steps and settle before anything is measured."
      : "Press Run. The whole calculation happens in this browser, on all its cores.";
    this.headline.show(frame?.result, hint);
    this.grid.classList.toggle("unreliable", frame?.result.reliable === false);
    CHARTS.forEach((name, index) => {
      const card = this.charts[index];
      const chart = runChart(name, frame?.result);
      card.element.hidden = !STANDING.includes(name) && !hasPoints(chart);
      card.show(chart);
    });
    if (frame) this.atoms.show(frame.scene);
    this.result.show(frame);
  }
}
