import { Particles } from "../cell/particles";
import { Description } from "../host/description";
import { ComplexInverse } from "../math/complex-inverse";
import { Inverse } from "../math/inverse";
import { Backflow } from "./backflow";
import { Factor } from "./factor";
import { GaussianDeterminant } from "./gaussian-determinant";
import { Guide } from "./guide";
import { ImageSpring } from "./image-spring";
import { LikePairs } from "./like-pairs";
import { Nosanow } from "./nosanow";
import { PairJastrow } from "./pair-jastrow";
import { PairSums } from "./pair-sums";
import { PairedSpring } from "./paired-spring";
import { SlaterDeterminant } from "./slater-determinant";
import { Spring } from "./spring";
import { Triplets } from "./triplets";

/** Every kind of factor. */
export function createFactor(description: Description, particles: Particles, atoms: Particles): Factor {
  const kind = description.get("kind");
  const isTwisted = atoms.cell.sea.isTwisted;
  if (kind.is("PairJastrow")) return new PairJastrow(description, particles, atoms);
  if (kind.is("PairSums")) return new PairSums(description, particles, atoms);
  if (kind.is("LikePairs")) return new LikePairs(description, particles, atoms);
  if (kind.is("Triplets")) return new Triplets(description, particles, atoms);
  if (kind.is("Nosanow")) return new Nosanow(description, particles, atoms);
  if (kind.is("SlaterDeterminant") && isTwisted)
    return new SlaterDeterminant<ComplexInverse>(description, particles, atoms);
  if (kind.is("SlaterDeterminant")) return new SlaterDeterminant<Inverse>(description, particles, atoms);
  if (kind.is("JsdGuide") && isTwisted) return new Guide<ComplexInverse>(description, particles, atoms);
  if (kind.is("JsdGuide")) return new Guide<Inverse>(description, particles, atoms);
  if (kind.is("Backflow")) return new Backflow(description, particles, atoms);
  if (kind.is("Spring")) return new Spring(description, particles, atoms);
  if (kind.is("ImageSpring")) return new ImageSpring(description, particles, atoms);
  if (kind.is("PairedSpring")) return new PairedSpring(description, particles, atoms);
  if (kind.is("GaussianDeterminant")) return new GaussianDeterminant(description, particles, atoms);
  throw new Error("assembly/factors/list.ts lacks " + kind.toString());
}
