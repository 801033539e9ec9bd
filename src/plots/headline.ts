// The main numbers of a result, as pages show them.
import { hasSignProblem } from "../physics/helium.js";
import { paperEnergy } from "../physics/known-energies.js";
import { describeMeaning, meaningOf } from "../run/result/meaning.js";
import type { Result } from "../run/result/result.js";
import { describeEstimate, describePeaks, describeWell } from "../run/result/text.js";
import { formatDuration, formatEstimate, formatNumber, formatPercent } from "../support/format.js";

/** A number that a page shows large. */
export interface Figure {
  name: string;
  value: string;
  remark: string;
}

/** What a page says of a result before anything else. */
export interface Headline {
  figures: Figure[];
  /** Also the class that theme.css styles. */
  standing: "reliable" | "unreliable";
  verdict: string;
  /** Why the verdict is what it is; and for a reliable result, what its energy means. */
  reasons: string[];
  /** What a reliable result must still be read with. */
  cautions: string[];
}

function describeCancellation({ config, sign, diagnostics }: Result): string {
  if (!hasSignProblem(config)) return "no sign problem";
  if (!diagnostics.signResolved) return "not resolved from zero";
  return `${formatPercent(1 - sign.mean)} cancels`;
}

export function headlineOf(result: Result): Headline {
  const { config, order, reliable, warnings } = result;
  const paper = paperEnergy(config);
  const perAtom = "K per atom";
  return {
    figures: [
      {
        name: "Energy",
        value: describeEstimate(result, result.energy),
        remark: `${perAtom}, ${meaningOf(result).kind}${paper ? `; the paper has ${formatEstimate(paper)}` : ""}`,
      },
      order && !hasSignProblem(config)
        ? { name: "Crystal order", value: formatEstimate(order), remark: describePeaks(config) }
        : { name: "Average sign", value: formatEstimate(result.sign), remark: describeCancellation(result) },
      { name: "Kinetic", value: describeEstimate(result, result.kinetic), remark: perAtom },
      {
        name: "Potential",
        value: describeEstimate(result, result.potential),
        remark: `${perAtom}, with a tail of ${formatNumber(result.tail)}`,
      },
      {
        name: "Sweeps",
        value: result.sweeps
          .toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 })
          .replace("K", "k"),
        remark: `${formatDuration(result.cpuSeconds)} of CPU time`,
      },
    ],
    standing: reliable ? "reliable" : "unreliable",
    verdict: reliable ? "Reliable." : "Not reliable.",
    reasons: reliable
      ? [
          "The particles move, the walkers agree, nothing drifts, and the error has a plateau.",
          ...describeMeaning(result),
          ...(config.potential === "table" ? [describeWell(result)] : []),
        ]
      : warnings,
    cautions: reliable ? warnings : [],
  };
}

/** A command in the pieces between which its line may break: each flag stays with its value. */
export function commandPieces(command: string): string[] {
  return command.split(/ (?=--)/);
}
