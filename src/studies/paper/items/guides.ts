// The four J-SD guides.
import { GUIDE_FIGURE as PAPER } from "../../../run/result/paper-values.js";
import type { Estimate } from "../../../statistics/ratio.js";
import type { Chart } from "../../../support/chart.js";
import { formatNumber } from "../../../support/format.js";
import { seriesFrom } from "../../sheet.js";
import { exceedsOne, isRoughly, type Finding } from "../findings.js";
import { lender, runInferring } from "../inference.js";
import type { Item, Outcome, Request } from "../item.js";
import { errorAt, errorRatio, gainPerSweep, precisionOf, remarks } from "../readings.js";

const QUICK_ATOMS = 14;
const FORMS = [1, 2, 3, 4];
/** Up to where a guide is nearly flat, so that each form's best lies among them. */
const [QUICK_FLOORS, FULL_FLOORS] = [
  [0.5, 2, 8],
  [1, 3, 10],
];
const SPACING = PAPER.groupSize / 10;
/** A group moves the shadows, which are two of a sweep's three layers, M_s times. */
const GROUPED_SWEEPS = PAPER.groups * (SPACING + (2 * (PAPER.groupSize - 1)) / 3);

/** The unguided run, and then each form at each floor. */
function panelRequests(full: boolean, grouped: boolean, floors: readonly number[]): Request[] {
  const base = `${full ? "gaussian-determinant" : "naive"}${grouped ? ",grouping" : ""}` as const;
  const common = {
    atoms: full ? PAPER.atoms : QUICK_ATOMS,
    sweeps: grouped ? GROUPED_SWEEPS : PAPER.sweeps,
    ...(grouped && { groupSize: PAPER.groupSize, groupSpacing: SPACING }),
  };
  const guided = FORMS.flatMap((guideForm) =>
    floors.map((guideFloor) => ({
      settings: { ...common, technique: `${base},jsd-guide` as const, guideForm, guideFloor },
    })),
  );
  // Every gain is measured against the first run, so its error counts most.
  return [{ settings: { ...common, technique: base }, share: 3 }, ...guided];
}

function panelChart([unguided, ...guided]: readonly Outcome[], floors: readonly number[]): Chart {
  const { atoms, groupSize = 1 } = unguided.run.config;
  const errorsOf = (form: number): (Estimate | undefined)[] =>
    guided.filter(({ run }) => run.config.guideForm === form).map((outcome) => errorRatio(outcome, unguided));
  const level = floors.map(() => errorRatio(unguided, unguided));
  return {
    title: `Error of the four guides against Λ, ${atoms} atoms, M_s = ${groupSize}`,
    x: { label: "Λ / ⟨|SD(R)|⟩ (ratio)", log: true },
    y: { label: "Error over that without a guide (ratio)", log: true },
    series: [
      ...FORMS.map((form) => seriesFrom(`form ${form}`, floors, errorsOf(form))),
      seriesFrom("no guide", floors, level, "dashed"),
    ],
  };
}

function panelFindings([unguided, ...guided]: readonly Outcome[]): Finding[] {
  // All have one kind of spring, so their noise ranks them.
  const cost = (outcome: Outcome): number => precisionOf(outcome)?.noise.mean ?? Number.MAX_VALUE;
  const ranked = guided.toSorted((first, second) => cost(first) - cost(second));
  const [favourite, rival] = [true, false].map(
    (wanted) => ranked.filter(({ run }) => (run.config.guideForm === PAPER.bestForm) === wanted)[0],
  );
  const { guideForm = 1, guideFloor = 1, groupSize = 1 } = ranked[0].run.config;
  const best = gainPerSweep(ranked[0], unguided);
  const at = `With M_s = ${groupSize},`;
  return [
    exceedsOne(
      `${at} a guide lowers the variance.`,
      `The best, form ${guideForm} at Λ = ${guideFloor}, gains per sweep`,
      best,
    ),
    exceedsOne(
      `${at} form ${PAPER.bestForm} is the most effective.`,
      `Its best gain over that of the best other, form ${rival.run.config.guideForm ?? 1}`,
      gainPerSweep(favourite, rival),
    ),
  ];
}

export const guides: Item = {
  name: "guides",
  source: "Figure 4",
  title: "Error of the four J-SD guides against Λ",
  quick: `${QUICK_ATOMS} atoms, not ${PAPER.atoms}, without the Gaussian determinant, and errors scaled to the paper's M.`,
  full: `${PAPER.atoms} atoms with the Gaussian determinant: ${formatNumber(PAPER.sweeps)} sweeps each, and ${formatNumber(PAPER.groups)} groups each.`,
  async observe(bench) {
    const floors = bench.full ? FULL_FLOORS : QUICK_FLOORS;
    const requests = [false, true].flatMap((grouped) => panelRequests(bench.full, grouped, floors));
    const outcomes = await runInferring(bench, requests, [lender({ atoms: PAPER.atoms }, 2)]);
    const [single, grouped] = [outcomes.slice(0, outcomes.length / 2), outcomes.slice(outcomes.length / 2)];
    const configs = outcomes.map(({ run }) => run.config);
    const errors = [
      ...single.map((one) => errorAt(one, PAPER.sweeps)),
      ...grouped.map((one) => errorAt(one, GROUPED_SWEEPS)),
    ];
    const gains = [single, grouped].flatMap((panel) => panel.map((outcome) => gainPerSweep(outcome, panel[0])));
    const best = gains
      .filter((gain) => gain?.error)
      .toSorted((first, second) => (second?.mean ?? 0) - (first?.mean ?? 0));
    return {
      sheet: [
        { name: "M_s", cells: configs.map(({ groupSize = 1 }) => groupSize) },
        { name: "form", cells: configs.map(({ guideForm }) => guideForm) },
        { name: "Λ / ⟨|SD|⟩", cells: configs.map(({ guideFloor }) => guideFloor) },
        { name: "error at its M (K)", estimates: errors },
        { name: "gain per sweep", estimates: gains },
        remarks(outcomes),
      ],
      chart: panelChart(single, floors),
      panels: { grouped: panelChart(grouped, floors) },
      findings: [
        ...panelFindings(single),
        ...panelFindings(grouped),
        isRoughly("The largest factor by which a guide lowers the variance.", best[0], PAPER.varianceGain),
      ],
    };
  },
};
