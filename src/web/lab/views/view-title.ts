import type { Config } from "../../../config/schema.js";
import { box, element } from "../page/dom.js";
import type { Checked } from "../page/form.js";
import { queryOf } from "../page/link.js";

/** What a view is about: the form's settings until something is run, and from then on those that were run. */
export class Subject {
  readonly element: HTMLElement;
  private readonly title: HTMLElement = element("h2");
  private readonly remark: HTMLElement = element("p", { className: "muted" });
  private query?: string;

  /** `present` shows a config that has no result yet, and gives its title. */
  constructor(
    private readonly present: (config: Config) => string,
    private readonly hint: string = "",
  ) {
    this.element = box("titles", this.title, this.remark);
  }

  get started(): boolean {
    return this.query !== undefined;
  }

  start(checked: Checked): void {
    this.query = queryOf(checked.settings);
    this.title.textContent = this.present(checked.config);
    this.follow(checked);
  }

  /** The form has new settings; or none, if one of them is wrong. */
  follow(checked?: Checked): void {
    if (!this.started) this.title.textContent = checked ? this.present(checked.config) : "Correct the settings to run";
    const stale = this.started && (!checked || queryOf(checked.settings) !== this.query);
    this.remark.textContent = stale ? "The settings have changed. Run again to use them." : this.hint;
    this.remark.className = stale ? "stale" : "muted";
  }
}
