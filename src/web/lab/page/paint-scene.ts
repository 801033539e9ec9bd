// Paints particles in their box.
import { range } from "../../../support/arrays.js";
import type { Scene } from "../scene.js";

/** In radians: about the vertical, and then about the horizontal. */
export interface Angles {
  yaw: number;
  pitch: number;
}

/** In Å. They are drawn well below their true size, so that the far side of the box shows. */
const ATOM_RADIUS = 0.6;
const SHADOW_RADIUS = 0.22;
/** In sides of a cube with the box's diagonal; and the share of the canvas that a plane fills. */
const EYE_DISTANCE = 3.2;
const FIELD_OF_VIEW = 1.78;
const PLANE_SHARE = 0.88;

type Vector = number[];

/** The image of a coordinate, in the box's sides, that lies nearest to zero. */
export function nearestImage(coordinate: number): number {
  return coordinate - Math.round(coordinate);
}

/** Paints the box, then atoms, shadows and springs from back to front. Colours are the canvas's CSS variables. */
export function paintScene(canvas: HTMLCanvasElement, scene: Scene, angles: Angles): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const style = getComputedStyle(canvas);
  const [up, down, edge] = ["--series-0", "--series-1", "--muted"].map((name) => style.getPropertyValue(name));
  const { width, height } = canvas;
  const { sides } = scene;
  const isPlane = sides.length === 2;
  const { yaw, pitch } = isPlane ? { yaw: 0, pitch: 0 } : angles;
  const length = Math.hypot(...sides) / Math.sqrt(3);
  const unit = isPlane
    ? PLANE_SHARE * length * Math.min(width / sides[0], height / sides[1])
    : Math.min(width, height) / FIELD_OF_VIEW;

  const project = (place: Vector): { x: number; y: number; depth: number; scale: number } => {
    const [x, y, z = 0] = sides.map((side, axis) => (place[axis] * side) / length);
    const [across, ahead] = [x * Math.cos(yaw) + z * Math.sin(yaw), z * Math.cos(yaw) - x * Math.sin(yaw)];
    const [above, depth] = [
      y * Math.cos(pitch) - ahead * Math.sin(pitch),
      ahead * Math.cos(pitch) + y * Math.sin(pitch),
    ];
    const scale = (unit * EYE_DISTANCE) / (EYE_DISTANCE - depth);
    return { x: width / 2 + scale * across, y: (isPlane ? 0.5 : 0.47) * height - scale * above, depth, scale };
  };
  const line = (from: Vector, to: Vector): void => {
    context.beginPath();
    for (const { x, y } of [project(from), project(to)]) context.lineTo(x, y);
    context.stroke();
  };
  const ball = (position: Vector, radius: number, glossy: boolean): void => {
    const { x, y, scale } = project(position);
    const size = (scale * radius) / length;
    context.beginPath();
    context.arc(x, y, size, 0, 2 * Math.PI);
    context.fill();
    if (!glossy) return;
    const gloss = context.createRadialGradient(x - 0.35 * size, y - 0.4 * size, 0, x, y, size);
    gloss.addColorStop(0, "#ffffffb0");
    gloss.addColorStop(0.45, "#ffffff10");
    gloss.addColorStop(1, "#00000050");
    context.fillStyle = gloss;
    context.fill();
  };

  context.clearRect(0, 0, width, height);
  Object.assign(context, { strokeStyle: edge, globalAlpha: 0.35, lineWidth: devicePixelRatio });
  const corner = (bits: number): Vector => range(3, (axis) => ((bits >> axis) & 1) - 0.5);
  for (let bits = 0; bits < 2 ** sides.length; bits++)
    for (const axis of [1, 2, 4].slice(0, sides.length)) if (!(bits & axis)) line(corner(bits), corner(bits | axis));

  const { atoms, positions, spinUp = atoms } = scene;
  const placeOf = (particle: number): Vector => range(3, (axis) => nearestImage(positions[3 * particle + axis]));
  const byDepth = range(atoms, (atom) => ({ atom, depth: project(placeOf(atom)).depth }));
  for (const { atom, depth } of byDepth.sort((one, other) => one.depth - other.depth)) {
    const centre = placeOf(atom);
    const colour = atom < spinUp ? up : down;
    const nearness = Math.min(0.9 + 0.55 * depth, 1);
    Object.assign(context, { fillStyle: colour, strokeStyle: colour, globalAlpha: 0.6 * nearness });
    for (let particle = atom + atoms; particle < positions.length / 3; particle += atoms) {
      const own = placeOf(particle);
      const shadow = scene.hasSprings ? centre.map((value, axis) => value + nearestImage(own[axis] - value)) : own;
      if (scene.hasSprings) line(centre, shadow);
      ball(shadow, SHADOW_RADIUS, false);
    }
    context.globalAlpha = nearness;
    ball(centre, ATOM_RADIUS, true);
  }
}
