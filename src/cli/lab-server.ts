// Serves the lab's files over HTTP, to this machine only.
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../support/errors.js";

export const HOST = "127.0.0.1";

/** The folder of the built lab. This file and the bundles that hold it all lie two folders below the package's root. */
const LAB_FOLDER = fileURLToPath(new URL("../../dist/lab", import.meta.url));

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** Reads the lab's static files, and returns their contents by name. */
export function readLabFiles(): Map<string, Buffer> {
  return new Map(readdirSync(LAB_FOLDER).map((name) => [name, readFileSync(join(LAB_FOLDER, name))]));
}

/** Turns a failure to listen into an error with a remedy, if another port would help. */
function explainListenError(error: NodeJS.ErrnoException, port: number): Error {
  const otherPort = port >= 1024 && port < 65535 ? port + 1 : 8080;
  const remedy = `Choose another, such as --port ${otherPort}, or --port 0 for any that is free.`;
  if (error.code === "EADDRINUSE")
    return new InputError(`Port ${port} is taken, perhaps by a lab that is still running. ${remedy}`, "port");
  return error.code === "EACCES" ? new InputError(`You may not listen on port ${port}. ${remedy}`, "port") : error;
}

/** Serves the lab from memory, so that no request's path ever reaches the disk. Port 0 stands for any free port. */
export function startLabServer(port: number): Promise<Server> {
  const files = readLabFiles();
  const server = createServer(({ method: verb, url = "" }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    const file = files.get(name);
    if (verb !== "GET" && verb !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (file)
      response.writeHead(200, { "Content-Type": CONTENT_TYPES[extname(name)], "Cache-Control": "no-cache" }).end(file);
    else response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found. The lab is at /\n");
  });
  return new Promise((resolve, reject) => {
    server.once("error", (error) => reject(explainListenError(error, port)));
    server.listen(port, HOST, () => resolve(server));
  });
}
