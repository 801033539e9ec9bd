// Declares the types of comlink's Node adapter, which the package ships under another file name.
declare module "comlink/dist/esm/node-adapter.mjs" {
  import type { Endpoint } from "comlink";
  import type { MessagePort, Worker } from "node:worker_threads";

  export default function adapter(port: MessagePort | Worker): Endpoint;
}
