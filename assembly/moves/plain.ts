import { Vectors } from "../math/memory";
import { Points } from "../math/points";
import { Layer } from "../state/layer";

/**
 * Decides a sweep in which only the layer's own factors are left to ask, its determinant to some power.
 * Returns the number of moves taken. With no virtual call in it, this loop keeps its values in registers.
 */
export function movePlainly(layer: Layer, power: f32, targets: Points, thresholds: Vectors): i32 {
  const determinant = layer.determinant;
  const jastrow = layer.jastrow;
  const count = targets.count;
  let accepted = 0;
  let i = 0;
  do {
    const threshold = thresholds.lane<f32>(i) - (determinant ? power * determinant.logRatio(i) : 0);
    if (threshold < jastrow.logRatio(i, targets)) {
      layer.accept(i, targets);
      accepted++;
    }
  } while (++i < count);
  return accepted;
}
