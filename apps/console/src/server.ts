import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { realpath } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import { getRequestListener } from "@hono/node-server";
import {
  InputError,
  isInputError,
  type Lab,
  type LabOptions,
  messageOf,
  type Operator,
  type RunHandle,
  type Series,
  type Tracer,
} from "@noisewave/core";
import { Hono } from "hono";
import { api } from "./api.js";
import { guard, isLoopback } from "./guard.js";
import { Live, type LiveListeners } from "./live.js";
import { pageFiles } from "./page-files.js";
import { Project } from "./project.js";

export interface ConsoleOptions extends LiveListeners {
  /** Opens the console's own lab, which must take these options: they confine its reading. The console closes it. */
  openLab(options: Required<Pick<LabOptions, "cwd" | "readFile">>): Lab;
  /** The project's folder. Default: the working directory. */
  folder?: string;
  /** Default: 127.0.0.1. */
  host?: string;
  /** Default: 8290, or a free one if that is taken. 0 is any free one. */
  port?: number;
  /** The bench that the page offers first. */
  bench?: string;
  trace?: Tracer;
}

export interface ServedConsole {
  /** With the token. There are several when it listens on every interface. */
  urls: string[];
  /** Whether only this computer can reach it. */
  local: boolean;
  /** Shows a run of the caller's in the page, which becomes its operator. */
  attach(begin: (operator: Operator) => RunHandle): RunHandle;
  /** Measures what is left of a lot or a sweep in the page. `onSeries` and `onRun` tell how it goes. */
  attachSeries(series: Series): void;
  /** Stops a run in progress, and waits until its instruments are safe. */
  close(): Promise<void>;
  /** Resolves after `close`, which the page can ask for too. */
  closed: Promise<void>;
}

const USUAL_PORT = 8290;

async function listen(server: Server, host: string, port: number | undefined): Promise<AddressInfo> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    if (port === undefined) return listen(server, host, 0);
    throw new InputError(`The console cannot listen on ${host}, port ${port}: ${messageOf(error)}. Choose another.`);
  }
}

function hostsOf(host: string): string[] {
  if (host !== "0.0.0.0" && host !== "::") return [isIPv6(host) ? `[${host}]` : host];
  const interfaces = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return interfaces.filter(({ family }) => family === "IPv4").map(({ address }) => address);
}

export async function serveConsole(options: ConsoleOptions): Promise<ServedConsole> {
  const { folder = process.cwd(), port, bench, trace } = options;
  // Node takes an empty host for every interface.
  const host = options.host || "127.0.0.1";
  const token = randomBytes(18).toString("hex");
  const project = new Project(await realpath(folder));
  const live = new Live(options);
  const page = await pageFiles(token);
  const lab = options.openLab({ cwd: project.folder, readFile: project.read });
  let closing: Promise<void> | undefined;
  const app = new Hono()
    .use(guard(token, host))
    .use(async (c, next) => (closing && c.req.method !== "GET" ? c.text("The console is closing.", 503) : next()))
    .route("/", page)
    .route("/api", api({ lab, project, live, bench, trace, quit: () => void setTimeout(close, 50) }))
    .onError((error, c) => c.text(messageOf(error), isInputError(error) ? 400 : 500));
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  const address = await listen(server, host, port).catch(async (error) => {
    await lab.close();
    throw error;
  });
  const closed = once(server, "close").then(() => lab.close().catch(() => {}));

  function close(): Promise<void> {
    closing ??= live.stop().then(() => {
      server.close().closeAllConnections();
      return closed;
    });
    return closing;
  }

  return {
    urls: hostsOf(host).map((name) => `http://${name}:${address.port}/?token=${token}`),
    local: isLoopback(address.address),
    attach: (begin) => live.attach(begin),
    attachSeries: (series) => live.startSeries(series),
    close,
    closed,
  };
}
