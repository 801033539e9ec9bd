import type { Checked } from "../page/form.js";
import type { Subject } from "./view-title.js";

/** One tab of the lab. */
export interface View {
  element: HTMLElement;
  transport: { start(): void };
  /** Missing if the view takes no settings. */
  subject?: Subject;
}

/** Gives the form's settings for a run that starts now, or nothing if one of them is wrong. */
export type Submit = () => Checked | undefined;
