// Reproduces Figure 4, which gives the error of the four J-SD guides against their floor Λ. It has one panel without
// groups of shadow sweeps, and one with them.
import { GUIDE_FIGURE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import type { Chart } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../results-table.js";
import { exceedsOne, isRoughly, type Finding } from "../findings.js";
import { referenceRun, runWithInferredErrors } from "../inference.js";
import type { Item, RunOutcome, RunRequest } from "../item.js";
import { errorAt, errorRatio, gainPerSweep, precisionPerSweep, remarkColumn } from "../measurements.js";

const QUICK_ATOMS = 14;
const FORMS = [1, 2, 3, 4];
/** The floors reach up to where a guide is nearly flat, so that each form's best floor lies within their range. */
const QUICK_FLOORS = [0.5, 2, 8];
const FULL_FLOORS = [1, 3, 10];
/** This many sweeps of all particles separate one group from the next. */
const GROUP_SPACING = PAPER.groupSize / 10;
/**
 * Converts the paper's groups to sweeps. A group moves the shadows, which are two of a sweep's three layers, M_s times.
 */
const GROUPED_SWEEPS = PAPER.groups * (GROUP_SPACING + (2 * (PAPER.groupSize - 1)) / 3);

/** Requests the runs of one panel: first the one without a guide, and then each form at each floor. */
function panelRequests(full: boolean, grouped: boolean, floors: readonly number[]): RunRequest[] {
  const base = `${full ? "gaussian-determinant" : "naive"}${grouped ? ",grouping" : ""}` as const;
  const common = {
    atoms: full ? PAPER.atoms : QUICK_ATOMS,
    sweeps: grouped ? GROUPED_SWEEPS : PAPER.sweeps,
    ...(grouped && { groupSize: PAPER.groupSize, groupSpacing: GROUP_SPACING }),
  };
  const guided = FORMS.flatMap((guideForm) =>
    floors.map((guideFloor) => ({
      settings: { ...common, technique: `${base},jsd-guide` as const, guideForm, guideFloor },
    })),
  );
  // Every gain is measured against the first run, so that one gets more of the time.
  return [{ settings: { ...common, technique: base }, cpuShare: 3 }, ...guided];
}

/** Charts the error of each form, relative to that without a guide. */
function panelChart([unguided, ...guided]: readonly RunOutcome[], floors: readonly number[]): Chart {
  const { atoms, groupSize = 1 } = unguided.run.config;
  const errorsOf = (form: number): (Estimate | undefined)[] =>
    guided.filter(({ run }) => run.config.guideForm === form).map((outcome) => errorRatio(outcome, unguided));
  const unguidedLine = floors.map(() => errorRatio(unguided, unguided));
  return {
    title: `Error of the four guides against Λ, ${atoms} atoms, M_s = ${groupSize}`,
    x: { label: "Λ / ⟨|SD(R)|⟩ (ratio)", log: true },
    y: { label: "Error over that without a guide (ratio)", log: true },
    series: [
      ...FORMS.map((form) => seriesFrom(`form ${form}`, floors, errorsOf(form))),
      seriesFrom("no guide", floors, unguidedLine, "dashed"),
    ],
  };
}

/** Tests whether the best guide helps at all, and whether the paper's best form beats the others. */
function panelFindings([unguided, ...guided]: readonly RunOutcome[]): Finding[] {
  // All these runs have the same sign, so their noise alone ranks them.
  const noise = (outcome: RunOutcome): number => precisionPerSweep(outcome)?.noise.mean ?? Number.MAX_VALUE;
  const ranked = guided.toSorted((first, second) => noise(first) - noise(second));
  const [bestOfPaperForm] = ranked.filter(({ run }) => run.config.guideForm === PAPER.bestForm);
  const [bestOfOtherForms] = ranked.filter(({ run }) => run.config.guideForm !== PAPER.bestForm);
  const { guideForm = 1, guideFloor = 1, groupSize = 1 } = ranked[0].run.config;
  const bestGain = gainPerSweep(ranked[0], unguided);
  const condition = `With M_s = ${groupSize},`;
  return [
    exceedsOne(
      `${condition} a guide lowers the variance.`,
      `The best, form ${guideForm} at Λ = ${guideFloor}, gains per sweep`,
      bestGain,
    ),
    exceedsOne(
      `${condition} form ${PAPER.bestForm} is the most effective.`,
      `Its best gain over that of the best other, form ${bestOfOtherForms.run.config.guideForm ?? 1}`,
      gainPerSweep(bestOfPaperForm, bestOfOtherForms),
    ),
  ];
}

export const guides: Item = {
  name: "guides",
  source: "Figure 4",
  title: "Error of the four J-SD guides against Λ",
  quick: `${QUICK_ATOMS} atoms, not ${PAPER.atoms}, without the Gaussian determinant, and errors scaled to the paper's M.`,
  full: `${PAPER.atoms} atoms with the Gaussian determinant: ${formatNumber(PAPER.sweeps)} sweeps each, and ${formatNumber(PAPER.groups)} groups each.`,
  async observe(runner) {
    const floors = runner.full ? FULL_FLOORS : QUICK_FLOORS;
    const requests = [false, true].flatMap((grouped) => panelRequests(runner.full, grouped, floors));
    const outcomes = await runWithInferredErrors(runner, requests, [referenceRun({ atoms: PAPER.atoms }, 2)]);
    const ungrouped = outcomes.slice(0, outcomes.length / 2);
    const grouped = outcomes.slice(outcomes.length / 2);
    const configs = outcomes.map(({ run }) => run.config);
    const errors = [
      ...ungrouped.map((outcome) => errorAt(outcome, PAPER.sweeps)),
      ...grouped.map((outcome) => errorAt(outcome, GROUPED_SWEEPS)),
    ];
    const gains = [ungrouped, grouped].flatMap((panel) => panel.map((outcome) => gainPerSweep(outcome, panel[0])));
    // A gain without an error is that of a run over itself.
    const largestGain = gains
      .filter((gain) => gain?.error)
      .toSorted((first, second) => (second?.mean ?? 0) - (first?.mean ?? 0))
      .at(0);
    return {
      table: [
        { name: "M_s", cells: configs.map(({ groupSize = 1 }) => groupSize) },
        { name: "form", cells: configs.map(({ guideForm }) => guideForm) },
        { name: "Λ / ⟨|SD|⟩", cells: configs.map(({ guideFloor }) => guideFloor) },
        { name: "error at its M (K)", estimates: errors },
        { name: "gain per sweep", estimates: gains },
        remarkColumn(outcomes),
      ],
      chart: panelChart(ungrouped, floors),
      panels: { grouped: panelChart(grouped, floors) },
      findings: [
        ...panelFindings(ungrouped),
        ...panelFindings(grouped),
        isRoughly("The largest factor by which a guide lowers the variance.", largestGain, PAPER.varianceGain),
      ],
    };
  },
};
