import { drawChart, drawChartFile } from "../../../plots/draw.js";
import { ON_PAGE } from "../../../plots/palette.js";
import type { Chart } from "../../../support/chart.js";
import { box } from "./dom.js";
import { downloadButton } from "./export-buttons.js";

/** A chart that is drawn to the width of its card, with a button that saves it. */
export class ChartCard {
  readonly element: HTMLElement;
  private readonly frame: HTMLElement = box("chart");
  private readonly save: HTMLButtonElement;
  private chart?: Chart;
  private width: number = 0;

  constructor(
    name: string,
    private readonly height: number,
  ) {
    this.save = downloadButton(name, "svg", () =>
      this.chart ? new XMLSerializer().serializeToString(drawChartFile(this.chart, document)) : "",
    );
    this.element = box(`card chart-card ${name}`, this.frame, this.save);
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === this.width) return;
      this.width = contentRect.width;
      // Drawing changes the height, which must not happen while sizes are being reported.
      requestAnimationFrame(() => this.draw());
    }).observe(this.frame);
  }

  show(chart: Chart): void {
    this.chart = chart;
    this.save.hidden = chart.series.every(({ points }) => points.length === 0);
    this.draw();
  }

  private draw(): void {
    const { chart, width, height } = this;
    if (chart && width > 0) this.frame.replaceChildren(drawChart(chart, { document, palette: ON_PAGE, width, height }));
  }
}
