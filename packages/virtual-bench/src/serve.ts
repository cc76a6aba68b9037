import { type BenchContext, messageOf } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { z } from "zod";
import { benchData } from "./bindings.js";
import { Operator } from "./control/operator.js";
import { parsed, TRANSPORTS, type VirtualOptions } from "./options.js";
import { type BenchAddress, Rack } from "./rack.js";
import { HOST } from "./servers/listen.js";
import { serveRaw } from "./servers/raw.js";
import { ownOptions, withDefaults } from "./start.js";

export type ServeOptions = VirtualOptions & {
  /** The port of VXI-11's portmapper. Other programs look for it on 111. Default: a free one. */
  portmapper?: number;
  /** The port that rewires the bench. Fix it, and a bench file stays valid when the bench is served anew. Default: a free one. */
  controlPort?: number;
};

export interface ServedBench {
  /** YAML for runs in other processes. */
  benchFile: string;
  /** Every instrument on every transport, and the control port under the role `control`. */
  addresses: BenchAddress[];
  close(): Promise<void>;
}

const port = z.int().min(0).max(65_535).default(0);
const ports = z.looseObject({ portmapper: port, controlPort: port });

/** Serves a bench on loopback, over all transports at once, until it is closed. */
export async function serveVirtualBench(
  written: ServeOptions = {},
  context: Partial<BenchContext> = {},
): Promise<ServedBench> {
  const { portmapper, controlPort, ...rest } = parsed(ports, written);
  const options = ownOptions(rest);
  const rack = await Rack.start(options, withDefaults(context), TRANSPORTS, portmapper);
  const control = await rack.keep(serveRaw(new Operator(rack), controlPort)).catch(async (error) => {
    await rack.close();
    throw new InputError(
      `The control port cannot be ${controlPort} (${messageOf(error)}). Choose another, or none for a free one.`,
    );
  });
  const timeout = options.timeout === undefined ? "" : `  timeout: ${options.timeout} s\n`;
  return {
    benchFile: `virtual:\n  connect: ${HOST}:${control.port}\n  transport: ${options.transport}\n${timeout}data: ${JSON.stringify(benchData(options))}\n`,
    addresses: [
      ...rack.addresses,
      { role: "control", transport: "socket", address: `TCPIP::${HOST}::${control.port}::SOCKET` },
    ],
    close: () => rack.close(),
  };
}
