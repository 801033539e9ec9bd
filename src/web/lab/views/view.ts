// Defines what the lab's tabs have in common: their interface, and the title that follows the form's settings.
import type { Config } from "../../../config/schema.js";
import { div, element } from "../page/dom.js";
import type { ValidSettings } from "../page/form.js";
import { queryOf } from "../page/link.js";

/** A view is one tab of the lab. */
export interface View {
  element: HTMLElement;
  controls: { start(): void };
  /** This is missing if the view takes no settings. */
  title?: ViewTitle;
}

/** Returns the form's settings for a run that starts now, or undefined if one of them is wrong. */
export type SubmitForm = () => ValidSettings | undefined;

/** Says what a view is about: the form's settings until something has been run, and from then on those of that run. */
export class ViewTitle {
  readonly element: HTMLElement;
  private readonly heading: HTMLElement = element("h2");
  private readonly remark: HTMLElement = element("p", { className: "muted" });
  /** This holds the settings of the latest run as a URL's query, which is easy to compare. */
  private startedQuery?: string;

  /** `preview` lets the view show a config that has no result yet, and returns the title for it. */
  constructor(
    private readonly preview: (config: Config) => string,
    private readonly hint: string = "",
  ) {
    this.element = div("titles", this.heading, this.remark);
  }

  get hasStarted(): boolean {
    return this.startedQuery !== undefined;
  }

  /** Fixes the title at the settings of a run that starts now. */
  onStart(valid: ValidSettings): void {
    this.startedQuery = queryOf(valid.settings);
    this.heading.textContent = this.preview(valid.config);
    this.onSettingsChange(valid);
  }

  /** Follows the form, or warns that it no longer matches the run. `valid` is missing while a setting is wrong. */
  onSettingsChange(valid?: ValidSettings): void {
    if (!this.hasStarted) this.heading.textContent = valid ? this.preview(valid.config) : "Correct the settings to run";
    const isStale = this.hasStarted && (!valid || queryOf(valid.settings) !== this.startedQuery);
    this.remark.textContent = isStale ? "The settings have changed. Run again to use them." : this.hint;
    this.remark.className = isStale ? "stale" : "muted";
  }
}
