import { createHash } from "node:crypto";
import { rm } from "node:fs/promises";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Lock } from "../contracts/store.js";

/** A named pipe on Windows and an abstract socket on Linux vanish with their process. Elsewhere it is a file, which can be stale. */
function placeOf(key: string): { path: string; lingers: boolean } {
  const name = `noisewave-${createHash("sha256").update(key).digest("hex").slice(0, 24)}`;
  if (process.platform === "win32") return { path: `\\\\?\\pipe\\${name}`, lingers: false };
  return process.platform === "linux"
    ? { path: `\0${name}`, lingers: false }
    : { path: join(tmpdir(), name), lingers: true };
}

const listen = (path: string): Promise<Server | undefined> =>
  new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.once("error", (error: NodeJS.ErrnoException) =>
      error.code === "EADDRINUSE" ? resolve(undefined) : reject(error),
    );
    server.listen(path, () => resolve(server));
  });

const answers = (path: string): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = connect(path, () => socket.destroy());
    socket.on("error", () => {}).on("close", (failed) => resolve(!failed));
  });

/** Excludes the other runs on this computer, whatever store they use. A store's lock excludes those of other computers. */
export async function lockOnMachine(key: string): Promise<Lock> {
  const { path, lingers } = placeOf(key);
  let server = await listen(path);
  if (!server && lingers && !(await answers(path))) server = await rm(path, { force: true }).then(() => listen(path));
  if (!server) throw new Error(`${key} is in use by another run on this computer. Wait for that to end, or stop it.`);
  return { release: () => new Promise((resolve) => server.close(() => resolve())) };
}
