// Provides the buttons that run, pause, continue and stop an activity, and owns the worker in which it runs.
import { wrap, type Remote } from "comlink";
import { LAB_WORKER_SOURCE } from "../../../../build/lab-worker-source.js";
import type { ParsedSettings } from "../../../config/schema.js";
import { messageOf } from "../../../support/errors.js";
import { formatDuration } from "../../../support/format.js";
import { startWorker } from "../../workers.js";
import type { ActivityHost, ActivityName, Update } from "../work/activity.js";
import { button, div, element, withSettingNames } from "./dom.js";

type RunStatus = "Ready" | "Running" | "Paused" | "Stopped" | "Finished" | "Failed";

export interface RunControlsOptions<ActivityUpdate extends Update> {
  activity: ActivityName;
  /** This is called when the visitor presses Run. Returns the settings, or undefined if they cannot be used. */
  prepare(): ParsedSettings | undefined;
  onUpdate(update: ActivityUpdate): void;
  /** This is true if the activity can be continued after it has finished. */
  canContinue: boolean;
}

/** A session lasts from one press of Run until its worker is ended. */
interface Session {
  worker: Worker;
  host: Remote<ActivityHost>;
  isStepping: boolean;
}

/** Shows an activity's buttons, status and progress. While it runs, this asks its worker for one step after another. */
export class RunControls<ActivityUpdate extends Update> {
  /** Two activities at once would spoil each other's timings, so starting one pauses the one that was started last. */
  private static lastStarted?: RunControls<Update>;

  readonly element: HTMLElement;
  private readonly runButton: HTMLButtonElement = button("Run", () => this.start(), "primary");
  private readonly pauseButton: HTMLButtonElement = button("Pause", () => this.togglePause());
  private readonly stopButton: HTMLButtonElement = button("Stop", () => this.endSession("Stopped"));
  private readonly statusText: HTMLElement = element("span", { role: "status" });
  private readonly clock: HTMLElement = element("span", { className: "muted" });
  private readonly progressBar: HTMLProgressElement = element("progress", { ariaLabel: "Progress", value: 0 });
  private readonly errorText: HTMLElement = element("p", { className: "error", role: "alert" });
  private status: RunStatus = "Ready";
  private session?: Session;
  /** This is the fraction of the work that is done, if it is known. */
  private progress?: number;

  constructor(private readonly options: RunControlsOptions<ActivityUpdate>) {
    const buttons = div("buttons", this.runButton, this.pauseButton, this.stopButton);
    const state = div("state", this.statusText, this.clock, this.progressBar);
    this.element = div("run-controls", buttons, state, this.errorText);
    this.setStatus("Ready");
  }

  /** Starts the activity from its beginning, in a new worker. */
  start(): void {
    const settings = this.options.prepare();
    if (!settings) return;
    this.session?.worker.terminate();
    const worker = startWorker(LAB_WORKER_SOURCE);
    worker.onerror = ({ message }) =>
      this.endSession("Failed", message || "This page is not allowed to start workers.");
    this.session = { worker, host: wrap<ActivityHost>(worker), isStepping: false };
    this.session.host
      .start(this.options.activity, settings)
      .catch((error: unknown) => this.endSession("Failed", messageOf(error)));
    this.clock.textContent = "warming up";
    this.errorText.textContent = "";
    this.progress = undefined;
    this.resume();
  }

  private togglePause(): void {
    if (this.status === "Running") this.pause();
    else this.resume();
  }

  private pause(): void {
    if (this.status !== "Running") return;
    this.setStatus("Paused");
    void this.session?.host.interrupt();
  }

  private resume(): void {
    if (RunControls.lastStarted !== this) RunControls.lastStarted?.pause();
    RunControls.lastStarted = this;
    this.setStatus("Running");
    if (this.session && !this.session.isStepping) this.requestStep(this.session);
  }

  private endSession(status: RunStatus, errorMessage: string = ""): void {
    this.session?.worker.terminate();
    this.session = undefined;
    this.errorText.replaceChildren(...withSettingNames(errorMessage));
    this.setStatus(status);
  }

  private requestStep(session: Session): void {
    session.isStepping = true;
    session.host
      .step()
      .then((update) => {
        session.isStepping = false;
        if (session === this.session) this.onStepDone(session, update as ActivityUpdate | undefined);
      })
      .catch((error: unknown) => this.endSession("Failed", messageOf(error)));
  }

  private onStepDone(session: Session, update?: ActivityUpdate): void {
    // The next step starts first, so that the threads work while the page draws.
    if (this.status === "Running" && !update?.finished) this.requestStep(session);
    if (!update) return;
    this.progress = update.finished ? 1 : update.progress;
    this.clock.textContent = formatDuration(update.elapsedSeconds);
    this.options.onUpdate(update);
    if (update.finished && !this.options.canContinue) this.endSession("Finished");
    else this.setStatus(update.finished ? "Finished" : this.status);
  }

  /** Sets the status, and brings the buttons and the progress bar in line with it. */
  private setStatus(status: RunStatus): void {
    const focused = document.activeElement;
    this.status = status;
    // A screen reader would announce the status each time that it is written.
    if (this.statusText.textContent !== status) this.statusText.textContent = status;
    this.runButton.textContent = status === "Ready" ? "Run" : "Run again";
    this.pauseButton.textContent = status === "Running" || !this.session ? "Pause" : "Continue";
    this.pauseButton.disabled = !this.session;
    this.stopButton.disabled = !this.session || status === "Finished";
    // A bar without a value shows that work is going on, with no known end.
    if (this.progress === undefined && status === "Running") this.progressBar.removeAttribute("value");
    else this.progressBar.value = this.progress ?? 0;
    // A button that has been disabled would drop the keyboard's focus.
    if (focused instanceof HTMLButtonElement && focused.disabled) this.runButton.focus();
  }
}
