import { Derivatives } from "./derivatives";
import { Factor } from "./factor";

/** ∂ ln Ξ/∂C for any sum of products of N Gaussians exp(−C d²), which obeys ∂Ξ/∂C = −(∇²Ξ + 6NCΞ)/4C². */
export function logDerivativeByC(spring: Factor, C: f64, scratch: Derivatives): f64 {
  scratch.clear();
  const value = spring.addGradientAndLaplacian(scratch, 1);
  return -(scratch.laplacian / value + 6 * C * scratch.count) / (4 * C * C);
}
