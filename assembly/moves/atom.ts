import { AtomLink } from "../factors/tether";
import { Points } from "../math/points";
import { Column, Option } from "../protocol";
import { Atoms } from "../state/atoms";
import { Box } from "../state/box";
import { movePlainly } from "./plain";

/** Tries to move every atom once. The links are the two sides' shadows, and null if there are none. */
export function moveAtoms(box: Box, atoms: Atoms, leftLink: AtomLink | null, rightLink: AtomLink | null): void {
  const thresholds = box.random.thresholds;
  const targets = atoms.layer.proposeSteps(box, atoms.step);
  const left = leftLink ? leftLink.chargeAtoms(targets, thresholds) : null;
  const right = rightLink ? rightLink.chargeAtoms(targets, thresholds) : null;
  const plain = !left && !right && !atoms.guide.hasFloor() && !box.has(Option.AtomDomain);
  const accepted = plain
    ? movePlainly(atoms.layer, atoms.guide.power, targets, thresholds)
    : decide(box, atoms, left, right, targets);
  box.block.add(Column.AtomMoves, box.count);
  box.block.add(Column.AtomAccepts, accepted);
}

function decide(box: Box, atoms: Atoms, left: AtomLink | null, right: AtomLink | null, targets: Points): i32 {
  let accepted = 0;
  for (let i = 0; i < box.count; i++) {
    const logRatio = atoms.logRatio(left, right, i, targets);
    if (box.has(Option.AtomDomain) && atoms.layer.ratioSign() < 0) {
      box.block.add(Column.AtomsOutside, 1);
    } else if (box.random.thresholds.lane<f32>(i) < logRatio) {
      atoms.accept(left, right, i, targets);
      accepted++;
    }
  }
  return accepted;
}
