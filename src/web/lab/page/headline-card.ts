import { headlineOf, type Figure } from "../../../plots/headline.js";
import type { Result } from "../../../run/result/result.js";
import { box, element } from "./dom.js";
import { withSettingNames } from "./wording.js";

/** A result's main numbers, and whether they can be trusted. `names` picks the figures to wait for. */
export class HeadlineCard {
  readonly element: HTMLElement = box("card headline");

  constructor(
    private readonly names: readonly string[],
    private readonly title?: HTMLElement,
  ) {}

  /** With no result, the card shows the hint. */
  show(result: Result | undefined, hint: string): void {
    const headline = result && headlineOf(result);
    const figures = headline?.figures ?? this.names.map((name): Figure => ({ name, value: "–", remark: "\u00a0" }));
    const list = figures
      .slice(0, this.names.length)
      .map(({ name, value, remark }) =>
        element(
          "div",
          {},
          element("dt", {}, name),
          element("dd", { className: "value" }, value),
          element("dd", { className: "muted" }, remark),
        ),
      );
    const verdict = headline
      ? [element("strong", {}, headline.verdict), ...withSettingNames(` ${headline.reasons.join(" ")}`)]
      : [hint];
    this.element.className = `card headline ${headline?.standing ?? "waiting"}`;
    this.element.replaceChildren(
      this.title ?? "",
      element("dl", { className: "figures" }, ...list),
      element("p", { className: "verdict" }, ...verdict),
      ...(headline?.cautions ?? []).map((text) =>
        element("p", { className: "verdict caution" }, ...withSettingNames(text)),
      ),
    );
  }
}
