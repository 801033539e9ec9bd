// The network: levels of backflow that each add a term to ln ψ, and for fermions the determinant of the last coordinates.
import { describeNetwork } from "../network/describe.js";
import type { FactorDefinition } from "./factor.js";

export const network: FactorDefinition<{ reach?: number[]; weights?: number[] }> = {
  kind: "Network",
  parameters: {
    reach: {
      help: "For network: the distance at which each level's functions end. There are as many levels as entries",
      unit: "Å",
      limits: [0.1, 1000],
      isArray: true,
      isFixed: true,
    },
    weights: { help: "For network: the weights of all levels", limits: [-1000, 1000], isArray: true, isFileData: true },
  },
  role: ({ form }) => (form.name === "network" ? "atoms" : undefined),
  describe: ({ system, values: { reach = [], weights = [] } }) => ({
    ...describeNetwork(system, reach, weights),
    // The derivatives need no damping, since the network's optimiser gives less weight to the samples near a node.
    nearNode: 0,
  }),
};
