// A report's contents as a page.
import THEME from "../../plots/theme.css";
import STYLE from "./report.css";
import { commandPieces, type Headline } from "../../plots/headline.js";
import {
  OBSERVABLE_CHARTS,
  PROJECTION_CHARTS,
  runChart,
  runCharts,
  type RunChartName,
} from "../../plots/run-charts.js";
import type { Result } from "../../run/result/result.js";
import { describeEstimate } from "../../run/result/text.js";
import type { Chart } from "../../support/chart.js";
import { VERSION } from "../../support/version.js";
import type { Contents } from "./contents.js";
import { markup, Markup } from "./html.js";
import { chartToInlineSvg } from "./svg.js";
import { referenceCards, samplingTable, settingsTables, studyTable } from "./tables.js";

/** In pixels, for two and for three charts in a row. */
const SIZES = { two: { width: 450, height: 310 }, three: { width: 300, height: 250 } };
const CHECKS: readonly RunChartName[] = ["energy", "blocking", "walkers"];

function chartCard(chart: Chart, columns: keyof typeof SIZES = "two"): Markup {
  return markup`<figure class="card chart">${new Markup(chartToInlineSvg(chart, SIZES[columns]))}</figure>`;
}

function section(title: string, classes: string, cards: Markup[]): Markup | undefined {
  if (cards.length === 0) return undefined;
  return markup`<section><h2>${title}</h2><div class="cards ${classes}">${cards}</div></section>\n`;
}

function headlineCard({ figures, standing, verdict, reasons, cautions }: Headline): Markup {
  const numbers = figures.map(
    ({ name, value, remark }) =>
      markup`<div><dt>${name}</dt><dd class="value">${value}</dd><dd class="muted">${remark}</dd></div>`,
  );
  const lines = (texts: string[]): Markup[] => texts.map((text) => markup`<p>${text}</p>`);
  const caution = cautions.length > 0 ? markup`<div class="verdict caution">${lines(cautions)}</div>` : undefined;
  return markup`<div class="card ${standing}"><dl class="figures">${numbers}</dl><div class="verdict"><strong>${verdict}</strong>${lines(reasons)}</div>${caution}</div>`;
}

function standingOf({ reliable }: Result): string {
  return reliable ? "reliable" : "unreliable";
}

/** The only run, at full size. */
function runSections(result: Result): (Markup | undefined)[] {
  const cards = (names: readonly RunChartName[]): Markup[] => runCharts(names, result).map((chart) => chartCard(chart));
  return [
    section("What the error bar rests on", `two ${standingOf(result)}`, [
      ...CHECKS.map((name) => chartCard(runChart(name, result))),
      samplingTable(result),
    ]),
    section("Projection", `two ${standingOf(result)}`, cards(PROJECTION_CHARTS)),
    section("Structure", `two ${standingOf(result)}`, cards(OBSERVABLE_CHARTS)),
  ];
}

/** One run of a study, in one row. */
function runRow([name, result]: [string, Result]): Markup | undefined {
  const title = `${name}: ${describeEstimate(result, result.energy)}${result.diagnostics.signResolved ? " K per atom" : ""}`;
  const cards = CHECKS.map((check) => chartCard(runChart(check, result), "three"));
  return section(title, `three ${standingOf(result)}`, cards);
}

/** The whole report: one file, with no script and no request. */
export function reportPage(contents: Contents, folder: string): string {
  const { kind, title, study, runs } = contents;
  const body = study
    ? [
        section(
          "Results",
          "two",
          study.charts.map((chart) => chartCard(chart)),
        ),
        markup`<div class="cards">${studyTable(study.table)}</div>`,
        runs.map(runRow),
      ]
    : runSections(runs[0][1]);
  const command = commandPieces(contents.command).map(
    (piece, index) => markup`${index > 0 ? " " : ""}<span>${piece}</span>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${folder}: ${title}</title>
<style>${new Markup(THEME + STYLE)}</style>
</head>
<body>
<header><p class="muted">${kind} in <span class="folder">${folder}</span></p><h1>${title}</h1></header>
<main>
${headlineCard(contents.headline)}
${body}
${section(study ? "Settings that all runs share" : "Settings", "four", settingsTables(contents.settings))}
${section("To cite", "", referenceCards(runs))}
${section("To reproduce it", "", [markup`<code class="command">${command}</code><p class="promise">${contents.promise}</p>`])}
</main>
<footer class="muted">Written by shadow-vmc ${VERSION}. −1.92(3) means −1.92 ± 0.03, one standard error.</footer>
</body>
</html>
`.text;
}
