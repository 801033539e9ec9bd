// Defines the command `serve`, which serves the browser lab on this machine or copies its files for a web host.
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { parseValue } from "../../config/parse.js";
import { integer, text } from "../../settings/fields.js";
import { InputError, messageOf } from "../../support/errors.js";
import type { Arguments, Command } from "../command.js";
import { print } from "../terminal.js";

const DEFAULT_PORT = 8314;

/** Writes the lab's files into a folder. It replaces an older copy of the lab, but refuses to replace anything else. */
function copyLab(files: Map<string, Buffer>, folder: string): void {
  const page = join(folder, "index.html");
  try {
    const holdsLab = existsSync(page) && readFileSync(page, "utf8").includes("<title>shadow-vmc lab</title>");
    const conflictingFile = [...files.keys()].find((name) => !holdsLab && existsSync(join(folder, name)));
    if (conflictingFile) throw new Error(`it has another ${conflictingFile}`);
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of files) writeFileSync(join(folder, name), content);
  } catch (error) {
    throw new InputError(`Cannot copy the lab to ${folder}: ${messageOf(error)}. Name a new folder with --to.`, "to");
  }
}

async function execute(args: Arguments, signal: AbortSignal): Promise<void> {
  const { HOST, readLabFiles, startLabServer } = await import("../lab-server.js");
  if (args.to !== undefined) {
    if (args.port !== undefined)
      throw new InputError("--to copies the lab and serves nothing. Leave --port out.", "port");
    const folder = parseValue("to", text("a folder's path"), args.to);
    const files = readLabFiles();
    copyLab(files, folder);
    print(args, { folder, files: [...files.keys()] }, `The lab is in ${folder}. Put that folder on any web host.`);
    return;
  }
  const server = await startLabServer(parseValue("port", integer(0, 65535), args.port ?? DEFAULT_PORT));
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  print(args, { url }, `The lab is at ${url}\nOpen it in a browser. Ctrl-C stops the server.`);
  if (!signal.aborted) await once(signal, "abort");
  server.close();
  server.closeAllConnections();
}

export const serve: Command = {
  usage: "serve",
  summary: "Serve the browser lab on this machine",
  flags: {
    port: {
      type: "string",
      requiresArg: true,
      describe: "Port on 127.0.0.1; 0 for any that is free",
      defaultDescription: String(DEFAULT_PORT),
    },
    to: { type: "string", requiresArg: true, describe: "Copy the lab's static files to this folder instead" },
  },
  examples: [
    ["serve", `The lab at http://127.0.0.1:${DEFAULT_PORT}/`],
    ["serve --to public/lab", "Its files, for any web host"],
  ],
  execute,
};
