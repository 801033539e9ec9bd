// Builds the package when npm prepares it. This file is plain JavaScript, since it may have to install tsx first.
import { execSync } from "node:child_process";
import { existsSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { env } from "node:process";

/** Runs npm with its output on standard error, since `npm pack` prints the name of its file on standard output. */
function npm(words) {
  execSync(`npm ${words} --no-audit --no-fund --dry-run=false`, { stdio: ["ignore", 2, 2] });
}

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone. Under `npm install -g` that inherits the -g
 * (https://github.com/npm/cli/issues/8440). So it installs no build tools, and it replaces the package's global folder with
 * a link to the clone, which is about to be deleted. This puts a real folder back, with the package's dependencies.
 */
function replaceGlobalLink() {
  const root = execSync("npm root --global", { encoding: "utf8" }).trim();
  unlinkSync(join(root, env.npm_package_name));
  npm("install --global --install-links --ignore-scripts .");
}

if (!existsSync("node_modules/tsx")) npm("ci --global=false --include=dev --ignore-scripts");

const isPreparingGitUrl = env._PACOTE_NO_PREPARE_ !== undefined;
// npm runs this script once more when it packs the clone, and the build can wait until then.
if (isPreparingGitUrl && env.npm_config_global === "true" && env.npm_config_install_links !== "true")
  replaceGlobalLink();
else npm("run build --global=false");
