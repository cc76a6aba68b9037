import { messageOf, type Terminal, type Wiring, wire } from "@noisewave/core";
import { z } from "zod";
import { parsed, TRANSPORTS, type Transport } from "../options.js";
import type { Rack } from "../rack.js";
import { type Command, CommandTable } from "../scpi/commands.js";
import { COMMON_COMMANDS } from "../scpi/common-commands.js";
import { ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import type { Unit } from "../scpi/message.js";
import { HERTZ, keyword, numeric, quoted, SECONDS } from "../scpi/values.js";

const MOST_LINKS = 64;

const terminal = z.templateLiteral([z.string(), ".", z.number()]);
const port = z.object({ label: z.string(), side: z.enum(["left", "right"]) });
const wiringSchema = z.object({
  parts: z.record(z.string(), z.object({ label: z.string(), kind: z.string(), ports: z.array(port) })),
  links: z.array(z.tuple([terminal, terminal])).max(MOST_LINKS),
  accessories: z
    .array(
      z.object({
        label: z.string(),
        kind: z.string(),
        part: z.string(),
        instruction: z.string(),
        role: z.string().optional(),
      }),
    )
    .optional(),
});
const fromJson = ([text]: readonly string[]): Wiring => parsed(wiringSchema, JSON.parse(quoted.parse(text)));

/** The person at a served bench, as one more SCPI device, so that any client can have the bench rewired. */
export class Operator extends ScpiDevice {
  readonly identity = "noisewave,virtual bench,0,1";

  constructor(readonly rack: Rack) {
    super();
  }

  protected run(unit: Unit): unknown {
    return TABLE.run(this, unit);
  }

  reset(): void {
    this.rack.lab.world.rewire(wire([]));
  }
}

async function refusing(act: () => unknown): Promise<void> {
  try {
    await act();
  } catch (error) {
    throw error instanceof ScpiError ? error : new ScpiError(-224, messageOf(error));
  }
}

function fromTerminals(parameters: readonly string[]): Wiring {
  const ends = parameters.map((text) => quoted.parse(text) as Terminal);
  if (ends.length % 2 !== 0) throw new ScpiError(-109, "a link has two terminals");
  return wire(ends.flatMap((end, at) => (at % 2 === 0 ? [[end, ends[at + 1]] as const] : [])));
}

const COMMANDS: Command<Operator>[] = [
  {
    header: "WIRE",
    takes: 2 * MOST_LINKS,
    write: ({ rack }, { parameters }) => refusing(() => rack.rewire(fromTerminals(parameters))),
    query: ({ rack }) => rack.lab.world.wiring.links.flat().map(quoted.print).join(",") || "''",
  },
  {
    header: "WIRE:JSON",
    takes: 1,
    write: ({ rack }, { parameters }) => refusing(() => rack.rewire(fromJson(parameters))),
  },
  {
    header: "WIRE:CHECk",
    takes: 1,
    write: ({ rack }, { parameters }) => refusing(() => rack.lab.world.check(fromJson(parameters))),
  },
  {
    header: "AMBient",
    takes: 1,
    write({ rack }, { parameters }) {
      const kelvin = numeric(1e-3, 1e4, { K: 1 }).parse(parameters[0]);
      rack.lab.world.setRoom(rack.options.ambient ?? kelvin);
    },
    query: ({ rack }) => String(rack.lab.world.roomK),
  },
  {
    header: "COVer",
    takes: 2,
    write: ({ rack }, { parameters }) =>
      refusing(() => rack.lab.world.hardware.mustCover(parameters.map((text) => numeric(0, 1e15, HERTZ).parse(text)))),
  },
  { header: "PARTs", query: ({ rack }) => JSON.stringify(rack.lab.world.partNames) },
  { header: "CLOCk", query: ({ rack }) => String(rack.lab.clock.seconds) },
  {
    header: "SLEep",
    takes: 1,
    write: ({ rack }, { parameters }) => rack.lab.clock.sleep(numeric(0, 86_400, SECONDS).parse(parameters[0])),
  },
  { header: "TUNer:RESTart", write: ({ rack }) => rack.powerCycleTuner() },
  {
    header: "BINDings",
    queryTakes: 1,
    query({ rack }, { parameters }) {
      const transport = keyword(...TRANSPORTS.map((name) => name.toUpperCase())).parse(parameters[0]);
      return JSON.stringify(rack.bindings(transport.toLowerCase() as Transport));
    },
  },
];

const TABLE = new CommandTable<Operator>([...COMMON_COMMANDS, ...COMMANDS]);
