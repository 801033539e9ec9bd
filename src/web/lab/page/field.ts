// One setting's row in the form.
import { splitList } from "../../../settings/fields.js";
import { FILE_CHOICES, flagName, type Setting, type SettingName } from "../../../config/schema.js";
import { box, element } from "./dom.js";
import { withSettingNames } from "./wording.js";

/** An input of any kind, as text. Empty text means the default. */
interface Control {
  element: HTMLElement;
  read(): string;
  write(text: string): void;
  /** Shows what the default comes to. */
  suggest?(text: string): void;
}

function textControl(): Control {
  const input = element("input", { autocomplete: "off", spellcheck: false });
  return {
    element: input,
    read: () => input.value.trim(),
    write: (text) => (input.value = text),
    suggest: (text) => (input.placeholder = text),
  };
}

function choiceControl({ choices = [], byDefault, derive }: Setting): Control {
  const standard = element("option", { value: "" }, String(byDefault));
  const others = choices.filter((choice) => choice !== byDefault && !FILE_CHOICES.includes(choice));
  const select = element("select");
  return {
    element: select,
    read: () => select.value,
    write(text): void {
      const value = text === byDefault ? "" : text;
      // A link's wrong value is shown, so that its error makes sense.
      const shown = value === "" || others.includes(value) ? others : [...others, value];
      select.replaceChildren(standard, ...shown.map((choice) => element("option", { value: choice }, choice)));
      select.value = value;
    },
    suggest: derive && ((text) => (standard.textContent = `${text} (default)`)),
  };
}

function listControl({ choices = [], byDefault }: Setting): Control {
  const boxes = choices.map((value) => element("input", { type: "checkbox", value }));
  const group = box("chips", ...boxes.map((input) => element("label", {}, input, input.value)));
  let text = "";
  const write = (value: string): void => {
    text = value === byDefault ? "" : value;
    for (const input of boxes) input.checked = splitList(text || String(byDefault)).includes(input.value);
  };
  group.role = "group";
  // The default stands alone: it gives way to any other choice, and they to it.
  group.oninput = ({ target }) => {
    const others = boxes.filter(({ checked, value }) => checked && value !== byDefault);
    write((target as HTMLInputElement).value === byDefault ? "" : others.map(({ value }) => value).join(","));
  };
  return { element: group, read: () => text, write };
}

function controlFor(setting: Setting): Control {
  if (setting.kind === "list") return listControl(setting);
  if (setting.kind === "choice") return choiceControl(setting);
  if (setting.kind !== "switch") return textControl();
  return choiceControl({ ...setting, choices: ["false", "true"], byDefault: String(setting.byDefault) });
}

/** One setting of the schema: its name, unit, input, help and error. */
export class FieldRow {
  readonly element: HTMLElement;
  readonly control: Control;
  private readonly error: HTMLElement;

  constructor(
    readonly name: SettingName,
    readonly setting: Setting,
  ) {
    const id = `setting-${name}`;
    const unit = setting.unit && element("span", { className: "muted" }, ` ${setting.unit}`);
    const label = element("label", { id: `${id}-label`, htmlFor: id }, flagName(name), unit);
    const help = element("p", { id: `${id}-help`, className: "help" }, ...withSettingNames(setting.help));
    this.error = element("p", { id: `${id}-error`, className: "error", ariaLive: "polite" });
    this.control = controlFor(setting);
    this.control.element.id = id;
    this.control.element.setAttribute("aria-labelledby", label.id);
    this.control.element.setAttribute("aria-describedby", `${this.error.id} ${help.id}`);
    this.element = box("field", label, this.control.element, this.error, help);
  }

  showError(message: string = ""): void {
    this.error.replaceChildren(...withSettingNames(message));
    this.control.element.ariaInvalid = String(message !== "");
    if (message) this.reveal();
  }

  focus(): void {
    this.reveal();
    (this.control.element.querySelector("input") ?? this.control.element).focus();
  }

  private reveal(): void {
    for (let fold = this.element.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
      fold.open = true;
  }
}
