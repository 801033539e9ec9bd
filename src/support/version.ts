// Gives the program's version, which the build takes from package.json.
import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;
