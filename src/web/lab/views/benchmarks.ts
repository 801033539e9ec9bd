import { BENCHMARK_SIZES, BENCHMARKS } from "../../../studies/microbenchmarks.js";
import type { Chart } from "../../../support/chart.js";
import { toCsv } from "../../../support/csv.js";
import { formatEstimate, formatPercent } from "../../../support/format.js";
import { ChartCard } from "../page/chart-card.js";
import { box, element } from "../page/dom.js";
import { downloadButton } from "../page/export-buttons.js";
import { Transport } from "../page/run-controls.js";
import type { BenchmarkFrame, Timing } from "../work/benchmarks.js";
import type { View } from "./view.js";

function cellOf(timing?: Timing): HTMLElement {
  if (!timing) return element("td", {}, "–");
  const { mean, error } = timing.nanoseconds;
  const [unit, scale] = mean < 1000 ? ["ns", 1] : ["µs", 1000];
  const share = element("div", { className: "muted" }, formatPercent(timing.shareOfLimit));
  return element("td", {}, `${formatEstimate({ mean: mean / scale, error: error / scale })} ${unit}`, share);
}

function timingsChart(timings: readonly Timing[]): Chart {
  return {
    title: "By kernel and size",
    x: { label: "Kernel" },
    y: { label: "Nanoseconds", log: true },
    series: BENCHMARK_SIZES.map((size) => ({
      name: `${size} atoms`,
      style: "points",
      points: timings
        .filter(({ atoms }) => atoms === size)
        .map(({ label, nanoseconds }) => ({ x: label, y: nanoseconds.mean, error: nanoseconds.error })),
    })),
  };
}

function timingsCsv(timings: readonly Timing[]): string {
  const rows = timings.map(({ label, atoms, nanoseconds, shareOfLimit }) => [
    label,
    atoms,
    nanoseconds.mean,
    nanoseconds.error,
    shareOfLimit,
  ]);
  return toCsv({ header: ["kernel", "atoms", "nanoseconds", "error", "share_of_limit"], rows });
}

/** The kernel's microbenchmarks, in the visitor's browser. */
export class BenchmarksView implements View {
  readonly element: HTMLElement;
  readonly transport: Transport<BenchmarkFrame> = new Transport({
    activity: "benchmarks",
    prepare: () => {
      this.show([]);
      return {};
    },
    show: ({ timings }: BenchmarkFrame) => this.show(timings),
    openEnded: false,
  });
  private readonly rows: HTMLElement = element("tbody");
  private readonly chart: ChartCard = new ChartCard("benchmarks", 340);
  private readonly save: HTMLButtonElement = downloadButton("benchmarks", "csv", () => timingsCsv(this.timings));
  private timings: Timing[] = [];

  constructor() {
    const title = element("h2", {}, "How fast is the kernel in this browser?");
    const hint = element(
      "p",
      { className: "muted" },
      "Its pieces and whole sweeps, on one thread. Under each time is its share of the vector units' limit. It takes about a minute.",
    );
    const columns = ["One call of", ...BENCHMARK_SIZES.map((atoms) => `${atoms} atoms`)];
    const head = element(
      "thead",
      {},
      element("tr", {}, ...columns.map((name) => element("th", { scope: "col" }, name))),
    );
    const table = box("scrolls benchmark-table", element("table", {}, head, this.rows));
    this.element = box(
      "view",
      box("heading", box("titles", title, hint), this.transport.element),
      box("pair", box("card chart-card", element("h3", {}, "Time per call"), this.save, table), this.chart.element),
    );
    this.show([]);
  }

  private show(timings: Timing[]): void {
    this.timings = timings;
    const rows = BENCHMARKS.map(({ label }) => {
      const cells = BENCHMARK_SIZES.map((atoms) => timings.find((one) => one.label === label && one.atoms === atoms));
      const heading = element("th", { scope: "row" }, label);
      return element("tr", {}, heading, ...cells.map(cellOf));
    });
    this.rows.replaceChildren(...rows);
    this.save.hidden = timings.length === 0;
    this.chart.show(timingsChart(timings));
  }
}
