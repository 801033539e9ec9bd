// Serves the lab's files to this machine.
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../support/errors.js";

export const HOST = "127.0.0.1";

/** The built lab. This file and its bundles all lie two folders below the package. */
const LAB_FOLDER = fileURLToPath(new URL("../../dist/lab", import.meta.url));

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** The lab's static files, by name. */
export function labFiles(): Map<string, Buffer> {
  return new Map(readdirSync(LAB_FOLDER).map((name) => [name, readFileSync(join(LAB_FOLDER, name))]));
}

function refusal(error: NodeJS.ErrnoException, port: number): Error {
  const remedy = `Choose another, such as --port ${port >= 1024 && port < 65535 ? port + 1 : 8080}, or --port 0 for any that is free.`;
  if (error.code === "EADDRINUSE")
    return new InputError(`Port ${port} is taken, perhaps by a lab that is still running. ${remedy}`, "port");
  return error.code === "EACCES" ? new InputError(`You may not listen on port ${port}. ${remedy}`, "port") : error;
}

/** Serves the lab from memory, so no request's path ever reaches the disk. Port 0 means any that is free. */
export function startLabServer(port: number): Promise<Server> {
  const files = labFiles();
  const server = createServer(({ method, url = "" }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    const file = files.get(name);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (file)
      response.writeHead(200, { "Content-Type": TYPES[extname(name)], "Cache-Control": "no-cache" }).end(file);
    else response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found. The lab is at /\n");
  });
  return new Promise((resolve, reject) => {
    server.once("error", (error) => reject(refusal(error, port)));
    server.listen(port, HOST, () => resolve(server));
  });
}
