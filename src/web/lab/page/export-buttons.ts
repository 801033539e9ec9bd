// Buttons that save or copy.
import { button, element } from "./dom.js";

const TYPES: Record<string, string> = { json: "application/json", csv: "text/csv", svg: "image/svg+xml" };
/** In milliseconds. */
const CONFIRMATION = 1500;

/** A button that saves a text as shadow-vmc-NAME.ENDING. */
export function downloadButton(name: string, ending: "json" | "csv" | "svg", text: () => string): HTMLButtonElement {
  const save = button(ending.toUpperCase(), () => {
    const href = URL.createObjectURL(new Blob([text()], { type: TYPES[ending] }));
    element("a", { href, download: `shadow-vmc-${name}.${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return Object.assign(save, { className: "download", ariaLabel: `Download ${name} as ${ending.toUpperCase()}` });
}

export function jsonButton(name: string, content: () => unknown): HTMLButtonElement {
  return downloadButton(name, "json", () => `${JSON.stringify(content(), undefined, 2)}\n`);
}

export function copyButton(label: string, text: () => string): HTMLButtonElement {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      control.textContent = "Copied";
      setTimeout(() => (control.textContent = label), CONFIRMATION);
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      prompt("Copy this:", text());
    }
  }
  const control = button(label, () => void copy());
  control.ariaLive = "polite";
  return control;
}
