// The controls that run, pause and reset an activity.
import { wrap, type Remote } from "comlink";
import { LAB_WORKER_SOURCE } from "../../../../build/lab-worker-source.js";
import type { ParsedSettings } from "../../../config/schema.js";
import { messageOf } from "../../../support/errors.js";
import { formatDuration } from "../../../support/format.js";
import { startWorker } from "../../start-worker.js";
import type { Frame } from "../work/activity.js";
import type { ActivityName, Host } from "../work/worker.js";
import { box, button, element } from "./dom.js";
import { withSettingNames } from "./wording.js";

type State = "Ready" | "Running" | "Paused" | "Stopped" | "Finished" | "Failed";

export interface Programme<Shown extends Frame> {
  activity: ActivityName;
  /** Called on Run: gives the settings, or nothing if they cannot be used. */
  prepare(): ParsedSettings | undefined;
  show(frame: Shown): void;
  /** It can go on after it has finished. */
  openEnded: boolean;
}

interface Session {
  worker: Worker;
  host: Remote<Host>;
  stepping: boolean;
}

/** The buttons that run, pause, continue and stop an activity, and the worker that it runs in. */
export class Transport<Shown extends Frame> {
  /** Two activities at once would spoil each other's timings, so starting one pauses the last. */
  private static latest?: Transport<Frame>;

  readonly element: HTMLElement;
  private readonly runButton: HTMLButtonElement = button("Run", () => this.start(), "primary");
  private readonly pauseButton: HTMLButtonElement = button("Pause", () => this.toggle());
  private readonly stopButton: HTMLButtonElement = button("Stop", () => this.end("Stopped"));
  private readonly status: HTMLElement = element("span", { role: "status" });
  private readonly clock: HTMLElement = element("span", { className: "muted" });
  private readonly progress: HTMLProgressElement = element("progress", { ariaLabel: "Progress", value: 0 });
  private readonly failure: HTMLElement = element("p", { className: "error", role: "alert" });
  private state: State = "Ready";
  private session?: Session;
  private share?: number;

  constructor(private readonly programme: Programme<Shown>) {
    const buttons = box("buttons", this.runButton, this.pauseButton, this.stopButton);
    this.element = box("transport", buttons, box("state", this.status, this.clock, this.progress), this.failure);
    this.enter("Ready");
  }

  start(): void {
    const settings = this.programme.prepare();
    if (!settings) return;
    this.session?.worker.terminate();
    const worker = startWorker(LAB_WORKER_SOURCE);
    worker.onerror = ({ message }) => this.end("Failed", message || "This page is not allowed to start workers.");
    this.session = { worker, host: wrap<Host>(worker), stepping: false };
    this.session.host
      .start(this.programme.activity, settings)
      .catch((error: unknown) => this.end("Failed", messageOf(error)));
    this.clock.textContent = "warming up";
    this.failure.textContent = "";
    this.share = undefined;
    this.resume();
  }

  private toggle(): void {
    if (this.state === "Running") this.pause();
    else this.resume();
  }

  private pause(): void {
    if (this.state !== "Running") return;
    this.enter("Paused");
    void this.session?.host.interrupt();
  }

  private resume(): void {
    if (Transport.latest !== this) Transport.latest?.pause();
    Transport.latest = this;
    this.enter("Running");
    if (this.session && !this.session.stepping) this.step(this.session);
  }

  private end(state: State, failure: string = ""): void {
    this.session?.worker.terminate();
    this.session = undefined;
    this.failure.replaceChildren(...withSettingNames(failure));
    this.enter(state);
  }

  private step(session: Session): void {
    session.stepping = true;
    session.host
      .step()
      .then((frame) => {
        session.stepping = false;
        if (session === this.session) this.receive(session, frame as Shown | undefined);
      })
      .catch((error: unknown) => this.end("Failed", messageOf(error)));
  }

  private receive(session: Session, frame?: Shown): void {
    // The next step starts first, so that the threads work while the page draws.
    if (this.state === "Running" && !frame?.finished) this.step(session);
    if (!frame) return;
    this.share = frame.finished ? 1 : frame.share;
    this.clock.textContent = formatDuration(frame.elapsedSeconds);
    this.programme.show(frame);
    if (frame.finished && !this.programme.openEnded) this.end("Finished");
    else this.enter(frame.finished ? "Finished" : this.state);
  }

  private enter(state: State): void {
    const focused = document.activeElement;
    this.state = state;
    if (this.status.textContent !== state) this.status.textContent = state;
    this.runButton.textContent = state === "Ready" ? "Run" : "Run again";
    this.pauseButton.textContent = state === "Running" || !this.session ? "Pause" : "Continue";
    this.pauseButton.disabled = !this.session;
    this.stopButton.disabled = !this.session || state === "Finished";
    if (this.share === undefined && state === "Running") this.progress.removeAttribute("value");
    else this.progress.value = this.share ?? 0;
    // A button that is disabled would drop the keyboard's focus.
    if (focused instanceof HTMLButtonElement && focused.disabled) this.runButton.focus();
  }
}
