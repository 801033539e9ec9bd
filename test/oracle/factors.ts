import { complexLogDeterminant, invert, rowRatio } from "./matrix.js";
import { distance, dot, separation, type Model, type Point, type Radial } from "./model.js";

/** A function f of the atoms, as ln |f| and its sign, with ∇ ln |f| (x, y and z of each atom) and Σ ∇² ln |f|. */
export interface Factor {
  log: number;
  sign: number;
  /** Of a complex factor, of which a product has one at most. Its `laplacian` is less |∇ angle|², and so gives Re ∇²f/f. */
  angle?: number;
  gradient: number[];
  laplacian: number;
}

/** A function of one position, with its gradient and Laplacian. */
interface Jet {
  value: number;
  gradient: number[];
  laplacian: number;
}

/** A factor that does not depend on the atoms. */
export function constant({ system }: Model, log: number = 0, sign: number = 1): Factor {
  return { log, sign, gradient: new Array<number>(3 * system.atoms).fill(0), laplacian: 0 };
}

export function product(...factors: Factor[]): Factor {
  return factors.reduce((a, b) => ({
    log: a.log + b.log,
    sign: a.sign * b.sign,
    angle: a.angle ?? b.angle,
    gradient: a.gradient.map((value, index) => value + b.gradient[index]),
    laplacian: a.laplacian + b.laplacian,
  }));
}

/** exp(−½ Σ u), over the pairs that count. */
function pairJastrow(model: Model, R: readonly Point[], u: Radial, counts: (i: number, j: number) => boolean): Factor {
  const factor = constant(model);
  for (let i = 0; i < R.length; i++) {
    for (let j = 0; j < i; j++) {
      if (!counts(i, j)) continue;
      const d = separation(R[i], R[j], model.sides);
      const r = Math.sqrt(dot(d, d));
      const slope = u[1](r);
      factor.log -= u[0](r) / 2;
      factor.laplacian -= u[2](r) + ((model.system.dimensions - 1) * slope) / r;
      for (let axis = 0; axis < 3; axis++) {
        factor.gradient[3 * i + axis] -= (slope * d[axis]) / (2 * r);
        factor.gradient[3 * j + axis] += (slope * d[axis]) / (2 * r);
      }
    }
  }
  return factor;
}

/** J_p = exp(−½ Σ u_pp) */
export function atomJastrow(model: Model, R: readonly Point[]): Factor {
  return pairJastrow(model, R, [model.upp, model.uppSlope, model.uppCurvature], () => true);
}

export function likeJastrow(model: Model, R: readonly Point[]): Factor {
  return pairJastrow(model, R, model.like, (i, j) => model.spins.some((spin) => spin.includes(i) && spin.includes(j)));
}

/** Σ_j f(r_ij) (r_i − r_j), for each i. */
function pairField(model: Model, R: readonly Point[], f: (r: number) => number): number[][] {
  const G = R.map(() => [0, 0, 0]);
  for (let i = 0; i < R.length; i++) {
    for (let j = 0; j < i; j++) {
      const d = separation(R[i], R[j], model.sides);
      const xi = f(Math.sqrt(dot(d, d)));
      d.forEach((component, axis) => {
        G[i][axis] += xi * component;
        G[j][axis] -= xi * component;
      });
    }
  }
  return G;
}

/** Σ_i |Σ_j ξ(r_ij) (r_i − r_j)|² */
export function logTriplets(model: Model, R: readonly Point[]): number {
  return pairField(model, R, model.xi)
    .flat()
    .reduce((sum, component) => sum + component * component, 0);
}

/** With finite differences for its derivatives, which share no algebra with the kernel's. */
function differenced(
  model: Model,
  R: readonly Point[],
  f: (R: readonly Point[]) => { log: number; sign?: number; angle?: number },
): Factor {
  const step = 2e-4;
  const here = f(R);
  const factor = { ...constant(model), ...here };
  factor.gradient.forEach((_, k) => {
    const [i, axis] = [Math.floor(k / 3), k % 3];
    if (axis >= model.system.dimensions) return;
    const [up, down] = [step, -step].map((by) => {
      const { log, sign = 1, angle = 0 } = f(R.with(i, R[i].with(axis, R[i][axis] + by) as unknown as Point));
      return sign * factor.sign * Math.exp(log - here.log) * Math.cos(angle - (here.angle ?? 0));
    });
    factor.gradient[k] = (up - down) / (2 * step);
    factor.laplacian += (up + down - 2) / step ** 2 - factor.gradient[k] ** 2;
  });
  return factor;
}

export function triplets(model: Model, R: readonly Point[]): Factor {
  return differenced(model, R, (moved) => ({ log: logTriplets(model, moved) }));
}

/** Σ f(r_ij) over all pairs. */
export function sumOverPairs({ sides }: Model, positions: readonly Point[], f: (r: number) => number): number {
  let sum = 0;
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < i; j++) sum += f(distance(positions[i], positions[j], sides));
  return sum;
}

/** J_s = exp(−Σ u_ss) */
export function shadowJastrow(model: Model, S: readonly Point[]): Factor {
  return constant(model, -sumOverPairs(model, S, model.uss));
}

/** Ξ = exp(−C Σ |r_i − s_i|²), with each shadow unwrapped beside its atom. */
export function spring(model: Model, R: readonly Point[], S: readonly Point[]): Factor {
  const factor = constant(model);
  for (let i = 0; i < R.length; i++) {
    for (let axis = 0; axis < model.system.dimensions; axis++) {
      const d = R[i][axis] - S[i][axis];
      factor.log -= model.C * d * d;
      factor.gradient[3 * i + axis] = -2 * model.C * d;
      factor.laplacian -= 2 * model.C;
    }
  }
  return factor;
}

/** Σ exp(−C |r − s + nL|²) over the images n, which is a product over the axes. */
function imageGaussian({ C, sides, system }: Model, r: Point, s: Point): Jet {
  const [x, y, z] = separation(r, s, sides).map((nearest, axis) => {
    if (axis >= system.dimensions) return [1, 0, 0];
    const length = sides[axis];
    const reach = Math.ceil(Math.sqrt(40 / C) / length);
    const sums = [0, 0, 0];
    for (let n = -reach; n <= reach; n++) {
      const d = nearest + n * length;
      const term = Math.exp(-C * d * d);
      sums[0] += term;
      sums[1] += -2 * C * d * term;
      sums[2] += (4 * C * C * d * d - 2 * C) * term;
    }
    return sums;
  });
  return {
    value: x[0] * y[0] * z[0],
    gradient: [x[1] * y[0] * z[0], x[0] * y[1] * z[0], x[0] * y[0] * z[1]],
    laplacian: x[2] * y[0] * z[0] + x[0] * y[2] * z[0] + x[0] * y[0] * z[2],
  };
}

/** A product of determinants, one for each group of atoms. `row` holds atom i's functions. */
function determinants(model: Model, groups: number[][], row: (i: number, group: number[]) => Jet[]): Factor {
  const factor = constant(model);
  for (const group of groups) {
    const rows = group.map((i) => row(i, group));
    const { inverse, log, sign } = invert(rows.map((jets) => jets.map((jet) => jet.value)));
    factor.log += log;
    factor.sign *= sign;
    group.forEach((i, position) => {
      // A determinant is linear in each row, so a derivative by one atom replaces that atom's row.
      const replaced = (part: (jet: Jet) => number): number => rowRatio(inverse, position, rows[position].map(part));
      factor.laplacian += replaced((jet) => jet.laplacian);
      for (let axis = 0; axis < 3; axis++) {
        factor.gradient[3 * i + axis] = replaced((jet) => jet.gradient[axis]);
        factor.laplacian -= factor.gradient[3 * i + axis] ** 2;
      }
    });
  }
  return factor;
}

/** Ξ summed over periodic images, for shadows that are wrapped into the box. */
export function imageSpring(model: Model, R: readonly Point[], S: readonly Point[]): Factor {
  const alone = R.map((_, i) => [i]);
  return determinants(model, alone, (i) => [imageGaussian(model, R[i], S[i])]);
}

/** GD(R, S) = det Σ_images exp(−C |r_i − s_j|²), one for each spin. */
export function gaussianDeterminant(model: Model, R: readonly Point[], S: readonly Point[]): Factor {
  return determinants(model, model.spins, (i, spin) => spin.map((j) => imageGaussian(model, R[i], S[j])));
}

/** ln |SD| and arg SD at a twist, of positions that are not wrapped. */
export function twistedDeterminant(model: Model, positions: readonly Point[]): { log: number; angle: number } {
  const spins = model.spins.map((spin) =>
    complexLogDeterminant(spin.map((i) => model.orbitals.slice(0, spin.length).map(({ k }) => dot(k, positions[i])))),
  );
  return spins.reduce((a, b) => ({ log: a.log + b.log, angle: a.angle + b.angle }));
}

/** SD, of plane waves, one for each spin. */
export function slaterDeterminant(model: Model, positions: readonly Point[]): Factor {
  if (model.system.twist) return differenced(model, positions, (moved) => twistedDeterminant(model, moved));
  return determinants(model, model.spins, (i, spin) =>
    model.orbitals.slice(0, spin.length).map(({ k, phase }) => {
      const angle = dot(k, positions[i]) - phase;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return { value: cos, gradient: k.map((component) => -component * sin), laplacian: -dot(k, k) * cos };
    }),
  );
}

/** SD at r_i + Σ_j η(r_ij) (r_i − r_j). */
export function backflowValue(model: Model, R: readonly Point[]): { log: number; sign?: number; angle?: number } {
  const X = pairField(model, R, model.eta).map(([x, y, z], i): Point => [R[i][0] + x, R[i][1] + y, R[i][2] + z]);
  if (model.system.twist) return twistedDeterminant(model, X);
  const { log, sign } = slaterDeterminant(model, X);
  return { log, sign };
}

export function backflow(model: Model, R: readonly Point[]): Factor {
  return differenced(model, R, (moved) => backflowValue(model, moved));
}
