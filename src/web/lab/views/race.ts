// Provides the tab in which the techniques `naive` and `auto` race on the form's system.
import { calculationOf } from "../../../config/calculation.js";
import { differingSettings, type ParsedSettings } from "../../../config/schema.js";
import { variational } from "../../../methods/index.js";
import { hasSignProblem } from "../../../methods/method.js";
import { describeSystem } from "../../../run/result/text.js";
import { formatDuration } from "../../../support/format.js";
import { ChartCard } from "../page/chart-card.js";
import { div, element } from "../page/dom.js";
import { jsonButton } from "../page/export-buttons.js";
import type { ValidSettings } from "../page/form.js";
import { HeadlineCard } from "../page/headline-card.js";
import { RunControls } from "../page/run-controls.js";
import { RACE_TECHNIQUES, raceSettings, type RaceUpdate } from "../work/race.js";
import { describeLead, raceEnergyChart, raceErrorChart, raceSignChart } from "./race-charts.js";
import { ViewTitle, type SubmitForm, type View } from "./view.js";

const TECHNIQUE_HINTS = {
  naive: "The paper's protocol: single moves, half of them accepted, a measurement every sweep.",
  auto: "The best that is known for this wave function, with every knob tuned in warm-up.",
};

export class RaceView implements View {
  readonly element: HTMLElement;
  readonly controls: RunControls<RaceUpdate>;
  readonly title: ViewTitle = new ViewTitle((config) => {
    const raced = variational(config);
    this.signChart.element.hidden = !hasSignProblem(calculationOf(raced));
    return `${describeSystem(raced)}${differingSettings(raced, config).length > 0 ? "; variational, without the projection" : ""}`;
  }, "The gap grows with the number of atoms: try “The sign problem”.");
  private readonly leadText: HTMLElement = element("p");
  private readonly clocks: HTMLElement[] = RACE_TECHNIQUES.map(() => element("span", { className: "muted" }));
  private readonly headlines: HeadlineCard[] = RACE_TECHNIQUES.map(
    (name, index) =>
      new HeadlineCard(["Energy", "Average sign"], element("h3", { className: name }, name, this.clocks[index]), 2),
  );
  private readonly signChart: ChartCard = new ChartCard("race-sign", 360);
  private readonly energyChart: ChartCard = new ChartCard("race-energy", 360);
  private readonly errorChart: ChartCard = new ChartCard("race-error", 360);
  private readonly saveButton: HTMLButtonElement = jsonButton("race", () => ({
    results: this.latest?.contestants.map(({ result }) => result),
  }));
  private latest?: RaceUpdate;

  constructor(submitForm: SubmitForm) {
    this.controls = new RunControls({
      activity: "race",
      prepare: () => this.prepare(submitForm()),
      onUpdate: (update: RaceUpdate) => this.show(update),
      canContinue: true,
    });
    this.element = div(
      "view",
      div("heading", this.title.element, this.controls.element),
      div("card lead", this.leadText, this.saveButton),
      div("pair", ...this.headlines.map((headline) => headline.element)),
      div("row", this.signChart.element, this.energyChart.element, this.errorChart.element),
    );
    this.show();
  }

  /** Clears the view for a new race, and returns that race's settings. */
  private prepare(valid?: ValidSettings): ParsedSettings | undefined {
    if (!valid) return undefined;
    this.title.onStart(valid);
    this.show();
    return raceSettings(valid.settings, valid.config);
  }

  private show(update?: RaceUpdate): void {
    this.latest = update;
    RACE_TECHNIQUES.forEach((name, index) => {
      const result = update?.contestants[index].result;
      this.headlines[index].show(result, TECHNIQUE_HINTS[name]);
      this.clocks[index].textContent = result ? `${formatDuration(result.cpuSeconds)} of CPU time` : "";
    });
    this.leadText.textContent = describeLead(update);
    this.saveButton.hidden = !update?.contestants.every(({ result }) => result);
    this.signChart.show(raceSignChart(update));
    this.energyChart.show(raceEnergyChart(update));
    this.errorChart.show(raceErrorChart(update));
  }
}
