// Provides the card that shows a result's key numbers, and whether they can be trusted.
import { headlineOf, type KeyNumber } from "../../../plots/headline.js";
import type { Result } from "../../../run/result/result.js";
import { div, element, withSettingNames } from "./dom.js";

function keyNumberElement({ name, value, remark }: KeyNumber): HTMLElement {
  return element(
    "div",
    {},
    element("dt", {}, name),
    element("dd", { className: "value" }, value),
    element("dd", { className: "muted" }, remark),
  );
}

export class HeadlineCard {
  readonly element: HTMLElement = div("card headline");

  /** The card shows the `placeholderNames` until it has a result, and from then on its key numbers, up to `limit`. */
  constructor(
    private readonly placeholderNames: readonly string[],
    private readonly title?: HTMLElement,
    private readonly limit: number = Infinity,
  ) {}

  /** Shows a result. Without one, it shows the hint in place of the verdict. */
  show(result: Result | undefined, hint: string): void {
    const headline = result && headlineOf(result);
    const keyNumbers =
      headline?.keyNumbers.slice(0, this.limit) ??
      this.placeholderNames.map((name) => ({ name, value: "–", remark: "\u00a0" }));
    const verdict = headline
      ? [element("strong", {}, headline.verdict), ...withSettingNames(` ${headline.reasons.join(" ")}`)]
      : [hint];
    this.element.className = `card headline ${headline?.reliability ?? "waiting"}`;
    this.element.replaceChildren(
      this.title ?? "",
      element("dl", { className: "figures" }, ...keyNumbers.map(keyNumberElement)),
      element("p", { className: "verdict" }, ...verdict),
      ...(headline?.cautions ?? []).map((text) =>
        element("p", { className: "verdict caution" }, ...withSettingNames(text)),
      ),
    );
  }
}
