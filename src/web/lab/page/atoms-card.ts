// The card that shows a walker's particles.
import { clamp } from "../../../support/arrays.js";
import type { Scene } from "../scene.js";
import { box, element } from "./dom.js";
import { nearestImage, paintScene, type Angles } from "./paint-scene.js";

/** In milliseconds. Two configurations are thousands of sweeps apart: the glide is for the eye alone. */
const GLIDE = 600;
const RADIANS_PER_PIXEL = 0.01;
const ARROWS: Record<string, [across: number, down: number] | undefined> = {
  ArrowLeft: [-15, 0],
  ArrowRight: [15, 0],
  ArrowUp: [0, -15],
  ArrowDown: [0, 15],
};

function legendOf({ atoms, spinUp, positions }: Scene): HTMLElement[] {
  const keys = [
    ...(spinUp === 0 ? [] : [["up", spinUp === undefined ? "atoms" : "spin up"]]),
    ...((spinUp ?? atoms) < atoms ? [["down", "spin down"]] : []),
    ...(positions.length > 3 * atoms ? [["shadow", "shadows"]] : []),
  ];
  return keys.map(([className, name]) => element("span", { className }, name));
}

/** One walker's atoms and shadows in their box, turned by dragging or by the arrow keys. */
export class AtomsCard {
  readonly element: HTMLElement;
  private readonly canvas: HTMLCanvasElement = element("canvas", {
    tabIndex: 0,
    role: "img",
    ariaLabel: "The atoms and their shadows in the periodic box. The arrow keys turn it.",
  });
  private readonly hint: HTMLElement = element("span", { className: "muted" }, "drag to turn");
  private readonly legend: HTMLElement = box("legend");
  private readonly angles: Angles = { yaw: 0.45, pitch: 0.3 };
  private shown?: Scene;
  private glide?: { from: Float32Array; to: Scene; start: number };
  private scheduled: boolean = false;

  constructor() {
    const { canvas } = this;
    this.element = box("card atoms", element("h3", {}, "One walker", this.hint), this.legend, box("stage", canvas));
    let last = { clientX: 0, clientY: 0 };
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = event;
    };
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      this.turn(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    };
    canvas.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      this.turn(...arrow);
    };
    new ResizeObserver(() => this.schedule()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.schedule());
  }

  show(scene?: Scene): void {
    this.canvas.hidden = this.legend.hidden = !scene;
    if (!scene) return;
    this.hint.hidden = scene.sides.length === 2;
    const glides =
      this.shown?.positions.length === scene.positions.length && !matchMedia("(prefers-reduced-motion)").matches;
    this.glide = {
      from: glides && this.shown ? this.shown.positions : scene.positions,
      to: scene,
      start: performance.now(),
    };
    if (!glides) this.glide.start -= GLIDE;
    this.legend.replaceChildren(...legendOf(scene));
    this.schedule();
  }

  private turn(across: number, down: number): void {
    this.angles.yaw += RADIANS_PER_PIXEL * across;
    this.angles.pitch = clamp(this.angles.pitch + RADIANS_PER_PIXEL * down, -Math.PI / 2, Math.PI / 2);
    this.schedule();
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      this.paint();
    });
  }

  private paint(): void {
    const { canvas, glide } = this;
    if (!glide) return;
    const { from, to, start } = glide;
    const time = Math.min((performance.now() - start) / GLIDE, 1);
    const eased = time * time * (3 - 2 * time);
    // A shadow takes its atom's way round the box, so that their spring does not stretch across it.
    const way = (index: number): number => {
      const atom = index % (3 * to.atoms);
      const common = nearestImage(to.positions[atom] - from[atom]);
      return common + nearestImage(to.positions[index] - from[index] - common);
    };
    this.shown = { ...to, positions: from.map((position, index) => nearestImage(position + eased * way(index))) };
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    paintScene(canvas, this.shown, this.angles);
    if (time < 1) this.schedule();
  }
}
