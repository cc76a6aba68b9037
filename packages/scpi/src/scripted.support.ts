import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { Duplex } from "node:stream";
import { onTestFinished } from "vitest";
import { ScpiSession } from "./session.js";
import { ByteStream } from "./transports/byte-stream.js";

/** A raw-socket instrument on loopback. A reply is sent as it stands; a function can write what it likes. */
export async function scriptedInstrument(script = {}) {
  const heard = [];
  const errors = [];
  const sockets = new Set();
  const replies = {
    "*IDN?": "Acme,PM1,42,1.0\n",
    "SYST:ERR?": (socket) => socket.write(`${errors.shift() ?? '0,"No error"'}\n`),
    ...script,
  };
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    createInterface(socket)
      .on("error", () => {})
      .on("line", (line) => {
        heard.push(line);
        const reply = replies[line];
        if (typeof reply === "function") reply(socket, errors);
        else if (reply !== undefined) socket.write(reply);
      });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { address: `TCPIP::127.0.0.1::${server.address().port}::SOCKET`, heard, sockets };
}

export async function scriptedSession(script = {}, timeout = 20) {
  const instrument = await scriptedInstrument(script);
  const abort = new AbortController();
  const traffic = [];
  const trace = (direction, message) => traffic.push([direction, message]);
  const session = await ScpiSession.open({ address: instrument.address, timeout }, { signal: abort.signal, trace });
  onTestFinished(() => session.close());
  return { ...instrument, session, abort, traffic };
}

export function blockOf(values) {
  const length = String(values.byteLength);
  return Buffer.concat([Buffer.from(`#${length.length}${length}`), Buffer.from(values.buffer), Buffer.from("\n")]);
}

/** A stream that delivers `bytes` in pieces of `size`, then ends. What is written to it lands in `written`. */
export function playback(bytes, size = bytes.length, written = []) {
  let at = 0;
  const duplex = new Duplex({
    read() {
      this.push(at < bytes.length ? bytes.subarray(at, at + size) : null);
      at += size;
    },
    write(chunk, _encoding, done) {
      written.push(chunk);
      done();
    },
  });
  // A peer's end of the script must not look like a broken connection to a client that still writes.
  const stream = new ByteStream(duplex);
  stream.write = (chunk) => void duplex.write(chunk);
  return stream;
}
