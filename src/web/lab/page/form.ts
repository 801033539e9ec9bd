// The form of settings.
import { parseSettings, parseValue } from "../../../config/parse.js";
import { usualCorrelations } from "../../../config/defaults.js";
import { type Config, type ParsedSettings } from "../../../config/schema.js";
import { MAIN_SECTION, sectionOf } from "../../../config/sections.js";
import { hasShadows } from "../../../physics/helium.js";
import { createRun } from "../../../run/state.js";
import { InputError } from "../../../support/errors.js";
import { box, element } from "./dom.js";
import { FieldRow } from "./field.js";
import { LAB_SETTINGS, type Entries } from "./link.js";

/** Settings that can be run, and what they come to on this machine. */
export interface Checked {
  settings: ParsedSettings;
  config: Config;
}

/** What some work gives, or nothing if it refuses its input. */
function attempt<T>(work: () => T, refusals: InputError[]): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusals.push(error);
    return undefined;
  }
}

/** The settings, the main ones first, checked as they are typed. */
export class SettingsForm {
  readonly element: HTMLFormElement;
  /** Missing while any setting is wrong. */
  checked?: Checked;
  private readonly rows: FieldRow[] = LAB_SETTINGS.map(([name, setting]) => new FieldRow(name, setting));
  private wrong?: FieldRow;

  constructor(private readonly onChange: () => void) {
    const groups = [...new Set([MAIN_SECTION, ...this.rows.map(({ name }) => sectionOf(name))])].map((section) => {
      const rows = this.rows.filter(({ name }) => sectionOf(name) === section).map((row) => row.element);
      return section === MAIN_SECTION
        ? box("main-settings", ...rows)
        : element("details", {}, element("summary", {}, section), ...rows);
    });
    // With a submit button, Enter in any field submits.
    const submit = element("button", { type: "submit", hidden: true });
    this.element = element("form", { oninput: () => this.check() }, ...groups, submit);
  }

  get entries(): Entries {
    const texts = this.rows.map(({ name, control }) => [name, control.read()] as const);
    return Object.fromEntries(texts.filter(([, text]) => text !== ""));
  }

  fill(entries: Entries): void {
    for (const { name, control } of this.rows) control.write(entries[name] ?? "");
    this.check();
  }

  /** The settings, for a run that is about to start. If one is wrong, it gets the focus instead. */
  submit(): Checked | undefined {
    this.wrong?.focus();
    return this.checked;
  }

  private check(): void {
    const { entries, rows } = this;
    const refusals: InputError[] = [];
    for (const { name, setting } of rows.filter(({ name }) => name in entries))
      attempt(() => parseValue(name, setting, entries[name]), refusals);
    this.checked = refusals.length > 0 ? undefined : attempt(() => resolve(entries), refusals);

    const messages = new Map(refusals.map(({ setting, message }) => [setting, message]));
    for (const row of rows) row.showError(messages.get(row.name));
    this.wrong = rows.find(({ name }) => messages.has(name));
    if (this.checked) this.suggest(this.checked, entries);
    this.onChange();
  }

  /** Shows each default, and hides what the wave function has no use for. */
  private suggest({ settings, config }: Checked, entries: Entries): void {
    const resolved: ParsedSettings = { ...config, seed: undefined, correlations: usualCorrelations(settings) };
    for (const { name, setting, control, element: row } of this.rows) {
      row.hidden = setting.needsShadows === true && !hasShadows(config);
      if (name in entries && setting.kind === "choice") control.suggest?.("automatic");
      else control.suggest?.(String(resolved[name] ?? (name === "seed" ? "random" : (setting.byDefault ?? "none"))));
    }
  }
}

function resolve(entries: Entries): Checked {
  const settings = parseSettings(entries);
  return { settings, config: createRun(settings, navigator.hardwareConcurrency || 1).config };
}
