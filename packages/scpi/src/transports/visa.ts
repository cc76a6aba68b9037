import { once } from "node:events";
import { blockHeader, startsBlock } from "../block.js";
import { checkLength, joined, type Transport } from "./transport.js";
import { loadVisa, type VisaLibrary } from "./visa-library.js";

const ATTRIBUTE = { timeout: 0x3fff001a, stopAtTerminator: 0x3fff0038 };
const BUFFER_FULL = 0x3fff0006;
/** Takes a serial port's settings from the VISA library's own set-up program. */
const LOAD_CONFIGURATION = 4;
const READ_BYTES = 2 ** 16;
const ERRORS: Record<string, string> = {
  BFFF000F: "locked by another program",
  BFFF0011: "no such instrument",
  BFFF0012: "the library does not take this address",
  BFFF0015: "timed out",
  BFFF003E: "I/O error",
  BFFF005F: "nothing listens on the bus",
  BFFF00A6: "the connection was lost",
};

function succeeded(status: number): number {
  if (status >= 0) return status;
  const code = (status >>> 0).toString(16).toUpperCase();
  throw new Error(`VISA error 0x${code}: ${ERRORS[code] ?? "see the library's manual"}`);
}

/** A serial read stops at every line feed, and a block can hold those. */
function isWhole(parts: Buffer[], length: number): boolean {
  const header = startsBlock(parts[0]) ? blockHeader(parts[0]) : undefined;
  return !header || length > header.start + header.length;
}

/** A port may admit one session, so the next waits until the last has closed. */
const closing = new Map<string, Promise<unknown>>();

async function openSession(library: VisaLibrary, resource: string, mode: number) {
  await closing.get(resource);
  const manager = [0];
  const session = [0];
  succeeded(await library.viOpenDefaultRM(manager));
  const status = await library.viOpen(manager[0], resource, mode, 0, session);
  if (status < 0) await library.viClose(manager[0]);
  succeeded(status);
  return { manager: manager[0], session: session[0] };
}

export async function visa(resource: string, signal: AbortSignal): Promise<Transport> {
  signal.throwIfAborted();
  const library = await loadVisa();
  const serial = /^ASRL/i.test(resource);
  const aborted = signal.aborted ? Promise.resolve() : once(signal, "abort");
  const opening = openSession(library, resource, serial ? LOAD_CONFIGURATION : 0);

  async function end(): Promise<void> {
    const { manager, session } = await opening;
    // Ends a read that is still waiting, which would block the bus.
    await library.viTerminate(session, 0, 0);
    await library.viClose(session);
    await library.viClose(manager);
  }
  let giveUp = (_reason: unknown) => {};
  void aborted.then(() => {
    closing.set(
      resource,
      end().catch(() => {}),
    );
    giveUp(signal.reason);
  });

  /** A call into the library cannot be cancelled, only left behind. */
  const unlessAborted = <T>(call: () => Promise<T>) =>
    new Promise<T>((resolve, reject) => {
      signal.throwIfAborted();
      giveUp = reject;
      call().then(resolve, reject);
    });
  const { session } = await unlessAborted(() => opening);
  const call = async (name: keyof VisaLibrary, ...parameters: unknown[]) =>
    succeeded(await unlessAborted(() => library[name](session, ...parameters)));
  if (!serial) await call("viSetAttribute", ATTRIBUTE.stopAtTerminator, 0);

  return {
    async send(message, milliseconds) {
      await call("viSetAttribute", ATTRIBUTE.timeout, milliseconds);
      const written = [0];
      await call("viWrite", message, message.length, written);
      if (written[0] !== message.length) throw new Error(`VISA took ${written[0]} of ${message.length} bytes`);
    },
    async receive() {
      const parts: Buffer[] = [];
      const buffer = Buffer.allocUnsafe(READ_BYTES);
      for (let length = 0; ; ) {
        const count = [0];
        const status = await call("viRead", buffer, READ_BYTES, count);
        parts.push(Buffer.from(buffer.subarray(0, count[0])));
        length = checkLength(length + count[0]);
        if (status !== BUFFER_FULL && (!serial || isWhole(parts, length))) return joined(parts);
      }
    },
    // Not every device can be cleared, so the status is not judged. On a serial line it would send a break.
    clear: async () => void (serial || (await unlessAborted(() => library.viClear(session)))),
    close: async () => {},
  };
}
