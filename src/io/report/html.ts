// Builds HTML from templates, and escapes all text on its way in.

/** This wraps HTML that is safe to put in a page as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

type TemplateValue = Markup | string | number | undefined | readonly TemplateValue[];

function render(value: TemplateValue): string {
  if (value instanceof Markup) return value.text;
  if (typeof value === "object") return value.map(render).join("");
  return `${value ?? ""}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Tags a template of HTML. Its values are escaped unless they are `Markup`, and a list's values are joined. */
export function markup(literals: TemplateStringsArray, ...values: TemplateValue[]): Markup {
  return new Markup(literals.map((literal, index) => literal + render(values[index])).join(""));
}
