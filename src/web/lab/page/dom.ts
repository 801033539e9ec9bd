// Creates and finds the elements of the lab's page.

type Child = Node | string | undefined;

/** Creates an element. A child that is a string goes in as text, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children.filter((child) => child !== undefined));
  return created;
}

export function div(className: string, ...children: Child[]): HTMLElement {
  return element("div", { className }, ...children);
}

export function button(label: string, onclick: () => void, className: string = ""): HTMLButtonElement {
  return element("button", { type: "button", className, onclick }, label);
}

/** Finds an element of index.html. */
export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no #${id}.`);
  return found;
}

/** Adapts a message that was written for the command line: each --flag is set off, and named as the form names it. */
export function withSettingNames(message: string): (Node | string)[] {
  // Splitting at a pattern with one group leaves the flags' names at the odd positions.
  const parts = message.split(/(?<=^|\s)--([a-z][\w-]*)/i);
  return parts.map((part, index) => (index % 2 === 1 ? element("var", {}, part) : part));
}
