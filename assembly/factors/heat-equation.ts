import { Derivatives } from "./derivatives";
import { Factor } from "./factor";

/** ∂ ln Ξ/∂C for any sum of products of N Gaussians exp(−C r²) in d dimensions, which obeys ∂Ξ/∂C = −(∇²Ξ + 2dNCΞ)/4C². */
export function logDerivativeByC(spring: Factor, C: f64, dimensions: i32, scratch: Derivatives): f64 {
  scratch.clear();
  const value = spring.addGradientAndLaplacian(scratch, 1);
  return -(scratch.laplacian / value + 2 * dimensions * C * scratch.count) / (4 * C * C);
}
