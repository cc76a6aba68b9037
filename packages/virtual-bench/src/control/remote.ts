import { connect } from "node:net";
import { type BenchContext, messageOf, type ProvidedBench, type Wiring } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { OPTIONAL_ROLES, withTimeout } from "../bindings.js";
import type { Options } from "../options.js";
import { quoted } from "../scpi/values.js";
import { HOST } from "../servers/listen.js";
import { Reader } from "../servers/reader.js";

const PROMPT_MS = 30_000;
const REFUSAL = /^-\d+,"(?:[^;]*;)?(.*)"$/;

const asciiJson = (value: unknown) =>
  JSON.stringify(value).replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A bench that another process serves, reached through its control port. */
export async function joinBench(address: string, options: Options, context: BenchContext): Promise<ProvidedBench> {
  /** Sends one message on a connection of its own. Gives the answer of a query. */
  async function send(message: string, signal = AbortSignal.timeout(PROMPT_MS)): Promise<string> {
    signal.throwIfAborted();
    const socket = connect({ host: HOST, port: Number(address.split(":")[1]), noDelay: true });
    const abort = () => socket.destroy();
    signal.addEventListener("abort", abort);
    let line: string | undefined;
    try {
      socket.write(`*CLS;${message}\nSYST:ERR?\n`);
      line = await new Reader(socket).line();
      if (line === undefined) throw new Error("it closed the connection");
    } catch (error) {
      signal.throwIfAborted();
      throw new Error(`The virtual bench at ${address} does not answer (${messageOf(error)}).`, { cause: error });
    } finally {
      signal.removeEventListener("abort", abort);
      socket.on("error", () => {}).destroy();
    }
    const refusal = REFUSAL.exec(Buffer.from(line, "latin1").toString());
    if (refusal) throw new InputError(refusal[1].replaceAll('""', '"'));
    return line;
  }

  const instruments = await send(`BIND? ${options.transport}`)
    .then(JSON.parse)
    .catch((error) => {
      throw new InputError(
        `virtual.connect: no virtual bench is served at ${address}. Start \`noisewave bench serve\`, and use the bench ` +
          "file that it writes.",
        { cause: error },
      );
    });
  const { frequencyHz, ambientK } = context;
  if (frequencyHz.length > 0) await send(`COV ${frequencyHz[0]},${frequencyHz.at(-1)}`);
  const ofPlugins = context.simulators?.map(({ name }) => name) ?? [];
  const written = ({ parts, links, accessories }: Wiring) => quoted.print(asciiJson({ parts, links, accessories }));
  return {
    instruments: withTimeout(instruments, options.timeout, ofPlugins),
    optionalRoles: OPTIONAL_ROLES,
    simulated: true,
    shared: true,
    async checkWiring(wiring) {
      const served: string[] = JSON.parse(await send("PART?"));
      const absent = context.parts?.find(({ name }) => Object.hasOwn(wiring.parts, name) && !served.includes(name));
      if (absent) {
        throw new InputError(
          `The bench at ${address} is served without the plugin that has the part "${absent.name}". Start ` +
            "`noisewave bench serve` in a project that has the plugin, or with `--plugin`.",
        );
      }
      await send(`WIRE:CHEC ${written(wiring)}`);
    },
    async rewire(wiring, signal) {
      await send(`AMB ${ambientK};:WIRE:JSON ${written(wiring)}`, signal);
    },
    seconds: async () => Number(await send("CLOC?")),
    async sleep(seconds, signal) {
      await send(`SLE ${seconds}`, signal);
    },
    close: async () => {},
  };
}
