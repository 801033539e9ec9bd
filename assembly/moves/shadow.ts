import { Spring } from "../factors/spring";
import { Tether } from "../factors/tether";
import { Points } from "../math/points";
import { Simd } from "../math/simd";
import { Column, Option } from "../protocol";
import { Box } from "../state/box";
import { Shadows } from "../state/shadows";
import { movePlainly } from "./plain";

/** Tries to move every shadow of a set once, by a uniform step. */
export function moveShadows(box: Box, shadows: Shadows): void {
  const thresholds = box.random.thresholds;
  const targets = shadows.layer.proposeSteps(box, shadows.step);
  const tether = shadows.tether.chargeShadows(targets, thresholds);
  const plain = !tether && !box.has(Option.ShadowDomain);
  const accepted = plain ? movePlainly(shadows.layer, 1, targets, thresholds) : decide(box, shadows, tether, targets);
  box.block.add(Column.ShadowMoves, box.count);
  box.block.add(Column.ShadowAccepts, accepted);
}

function decide(box: Box, shadows: Shadows, tether: Tether | null, targets: Points): i32 {
  let accepted = 0;
  for (let i = 0; i < box.count; i++) {
    const logRatio = shadows.logRatio(tether, i, targets);
    if (box.has(Option.ShadowDomain) && shadows.layer.ratioSign() < 0) {
      box.block.add(Column.ShadowsOutside, 1);
    } else if (box.random.thresholds.lane<f32>(i) < logRatio) {
      shadows.accept(tether, i, targets);
      accepted++;
    }
  }
  return accepted;
}

/** How much of a fall in ln J_s the determinant is still asked to make up for. */
const LEEWAY: f32 = 1;

/** At ρ = −1 the stretch would only change its sign. */
const LEAST_MEMORY: f32 = -0.9;

/**
 * Tries to redraw every shadow of a set once: its stretch d = s − r becomes ρ d + normal noise of
 * variance (1 − ρ²)/2C. That is in detailed balance with the spring, which so drops out of the ratio.
 * ρ = 1 − C step² gives a move the step as its deviation; a long step overshoots the atom.
 *
 * Most long steps end in another shadow's core, so the test has two stages, and the first spares the
 * determinant: it has the part of Δ ln J_s beyond ±LEEWAY, and the second has the rest. Each stage's log
 * ratio changes sign with the move, so the product of their odds, which one threshold decides, keeps the balance.
 */
export function redrawShadows(box: Box, shadows: Shadows): void {
  const layer = shadows.layer;
  const determinant = layer.determinant;
  const thresholds = box.random.thresholds;
  const step = shadows.step;
  const stiffness = changetype<Spring>(shadows.tether).stiffness;
  const memory = max<f32>(1 - stiffness * step * step, LEAST_MEMORY);
  const targets = box.targets;
  const atoms = shadows.atoms.places;
  const from = layer.points.places;
  const steps = targets.places;
  box.random.drawNormalSteps(steps, sqrt<f32>((1 - memory * memory) / (2 * stiffness)));
  let next = 0;
  do {
    const stretch = f32x4.convert_i32x4_s(i32x4.sub(from.at(next), atoms.at(next)));
    steps.set(next, i32x4.add(atoms.at(next), Simd.round(Simd.mulAdd(stretch, f32x4.splat(memory), steps.at(next)))));
  } while (++next < box.count);
  targets.rewrap();
  layer.jastrow.begin(0, targets);
  const count = box.count;
  let accepted = 0;
  let i = 0;
  do {
    const threshold = thresholds.lane<f32>(i);
    const pairs = layer.jastrow.logRatio(i, targets);
    if (threshold >= pairs + LEEWAY) continue;
    if (determinant) determinant.prepare(targets, i);
    const fermionic = determinant ? determinant.logRatio(i) : 0;
    if (threshold - Simd.least(pairs, LEEWAY) < fermionic) {
      layer.accept(i, targets);
      accepted++;
    }
  } while (++i < count);
  box.block.add(Column.ShadowMoves, box.count);
  box.block.add(Column.ShadowAccepts, accepted);
}
