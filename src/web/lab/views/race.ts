// The tab in which two techniques race.
import type { ParsedSettings } from "../../../config/schema.js";
import { hasSignProblem, variational } from "../../../physics/helium.js";
import { describeSystem } from "../../../run/result/text.js";
import { formatDuration } from "../../../support/format.js";
import { ChartCard } from "../page/chart-card.js";
import { box, element } from "../page/dom.js";
import { jsonButton } from "../page/export-buttons.js";
import type { Checked } from "../page/form.js";
import { HeadlineCard } from "../page/headline-card.js";
import { Transport } from "../page/run-controls.js";
import { RACERS, raceSettings, type RaceFrame } from "../work/race.js";
import { describeLead, raceEnergyChart, raceErrorChart, raceSignChart } from "./race-charts.js";
import { Subject } from "./view-title.js";
import type { Submit, View } from "./view.js";

const HINTS = {
  naive: "The paper's protocol: single moves, half of them accepted, a measurement every sweep.",
  auto: "The best that is known for this wave function, with every knob tuned in warm-up.",
};

/** `naive` against `auto` on the form's system. */
export class RaceView implements View {
  readonly element: HTMLElement;
  readonly transport: Transport<RaceFrame>;
  readonly subject: Subject = new Subject((config) => {
    const raced = variational(config);
    this.sign.element.hidden = !hasSignProblem(raced);
    return `${describeSystem(raced)}${config.method === "vmc" ? "" : "; variational, without the projection"}`;
  }, "The gap grows with the number of atoms: try “The sign problem”.");
  private readonly lead: HTMLElement = element("p");
  private readonly clocks: HTMLElement[] = RACERS.map(() => element("span", { className: "muted" }));
  private readonly lanes: HeadlineCard[] = RACERS.map(
    (name, lane) =>
      new HeadlineCard(["Energy", "Average sign"], element("h3", { className: name }, name, this.clocks[lane])),
  );
  private readonly sign: ChartCard = new ChartCard("race-sign", 360);
  private readonly energy: ChartCard = new ChartCard("race-energy", 360);
  private readonly error: ChartCard = new ChartCard("race-error", 360);
  private readonly save: HTMLButtonElement = jsonButton("race", () => ({
    results: this.frame?.lanes.map(({ result }) => result),
  }));
  private frame?: RaceFrame;

  constructor(submit: Submit) {
    this.transport = new Transport({
      activity: "race",
      prepare: () => this.prepare(submit()),
      show: (frame: RaceFrame) => this.show(frame),
      openEnded: true,
    });
    this.element = box(
      "view",
      box("heading", this.subject.element, this.transport.element),
      box("card lead", this.lead, this.save),
      box("pair", ...this.lanes.map((lane) => lane.element)),
      box("row", this.sign.element, this.energy.element, this.error.element),
    );
    this.show();
  }

  private prepare(checked?: Checked): ParsedSettings | undefined {
    if (!checked) return undefined;
    this.subject.start(checked);
    this.show();
    return raceSettings(checked.settings, checked.config);
  }

  private show(frame?: RaceFrame): void {
    this.frame = frame;
    RACERS.forEach((name, lane) => {
      const result = frame?.lanes[lane].result;
      this.lanes[lane].show(result, HINTS[name]);
      this.clocks[lane].textContent = result ? `${formatDuration(result.cpuSeconds)} of CPU time` : "";
    });
    this.lead.textContent = describeLead(frame);
    this.save.hidden = !frame?.lanes.every(({ result }) => result);
    this.sign.show(raceSignChart(frame));
    this.energy.show(raceEnergyChart(frame));
    this.error.show(raceErrorChart(frame));
  }
}
