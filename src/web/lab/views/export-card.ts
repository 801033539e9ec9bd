import { essentialSettings, runCommand } from "../../../config/command-line.js";
import { commandPieces } from "../../../plots/headline.js";
import { toCsv } from "../../../support/csv.js";
import { box, element } from "../page/dom.js";
import { copyButton, downloadButton, jsonButton } from "../page/export-buttons.js";
import { linkTo } from "../page/link.js";
import type { CalculationFrame } from "../work/calculation.js";
import { resultTable } from "./result-table.js";

const PROMISE = "The command and the link give these digits on any machine.";

/** The ways to take a calculation along. Its buttons stay in place, so a click on one is never lost to an update. */
export class ResultCard {
  readonly element: HTMLElement;
  private readonly command: HTMLElement = element("code", { className: "command" });
  private frame?: CalculationFrame;

  constructor() {
    const latest = (text: (frame: CalculationFrame) => string) => () => (this.frame ? text(this.frame) : "");
    const command = latest(({ config }) => runCommand(config));
    const link = latest(({ config }) => linkTo(essentialSettings(config)));
    const csv = latest(({ result }) => toCsv(resultTable(result)));
    const buttons = [
      copyButton("Copy command", command),
      copyButton("Copy link", link),
      jsonButton("result", () => this.frame?.result),
      downloadButton("result", "csv", csv),
    ];
    const title = element("h3", {}, "Take it with you", element("span", { className: "muted" }, PROMISE));
    this.element = box("card take-away", title, box("buttons", ...buttons), this.command);
  }

  show(frame?: CalculationFrame): void {
    this.frame = frame;
    this.element.hidden = !frame;
    const pieces = frame ? commandPieces(runCommand(frame.config)) : [];
    this.command.replaceChildren(...pieces.flatMap((piece) => [" ", element("span", {}, piece)]).slice(1));
  }
}
