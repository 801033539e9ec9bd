// Creates the buttons that download a text as a file, or copy it to the clipboard.
import { button, element } from "./dom.js";

const MIME_TYPES = { json: "application/json", csv: "text/csv", svg: "image/svg+xml" };
/** A copy button says "Copied" for this long. */
const CONFIRMATION_MILLISECONDS = 1500;
/** The browser has this long to start a download before its data are released. */
const DOWNLOAD_MILLISECONDS = 60_000;

/** Creates a button that saves a text as shadow-vmc-NAME.EXTENSION. The text is made when the button is pressed. */
export function downloadButton(
  name: string,
  extension: keyof typeof MIME_TYPES,
  text: () => string,
): HTMLButtonElement {
  function download(): void {
    const href = URL.createObjectURL(new Blob([text()], { type: MIME_TYPES[extension] }));
    element("a", { href, download: `shadow-vmc-${name}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  }
  const control = button(extension.toUpperCase(), download, "download");
  control.ariaLabel = `Download ${name} as ${extension.toUpperCase()}`;
  return control;
}

export function jsonButton(name: string, content: () => unknown): HTMLButtonElement {
  return downloadButton(name, "json", () => `${JSON.stringify(content(), undefined, 2)}\n`);
}

export function copyButton(label: string, text: () => string): HTMLButtonElement {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      control.textContent = "Copied";
      setTimeout(() => (control.textContent = label), CONFIRMATION_MILLISECONDS);
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      prompt("Copy this:", text());
    }
  }
  const control = button(label, () => void copy());
  control.ariaLive = "polite";
  return control;
}
