import type { JsonObject } from "@noisewave/core";
import { listen, onLines, socketAddress } from "../loopback.js";
import type { Call, Rig } from "./rig.js";

/** Values by header. ON and OFF are 1 and 0, and keywords are in capitals. */
export type FakeSettings = Record<string, number | string>;

/** Headers are written as the driver sends them. `*IDN?`, `*RST`, `*CLS`, `*OPC?` and `SYST:ERR?` are built in. */
export interface FakeScpi {
  /** The reply to `*IDN?`: vendor, model, serial number and firmware. */
  identity: string;
  /** Each can be written and queried. These are the values at power-on and after `*RST`. */
  settings?: Readonly<FakeSettings>;
  /** The other commands, by header. A query returns its reply. One that throws queues an error and does not reply. */
  commands?: Readonly<Record<string, (settings: FakeSettings, argument: string) => unknown>>;
  sourcesOn?(settings: Readonly<FakeSettings>): boolean;
  calls: readonly Call[];
  /** The driver's options besides `address`. */
  options?: JsonObject;
}

function settingOf(argument: string): number | string {
  if (/^(ON|OFF)$/i.test(argument)) return Number(/^ON$/i.test(argument));
  if (/^['"]/.test(argument)) return argument;
  return Number.isNaN(Number(argument)) ? argument.toUpperCase() : Number(argument);
}

/** A rig for an instrument that the virtual bench lacks: a SCPI server on a raw socket, with an error queue. */
export function fakeScpi(fake: FakeScpi): () => Promise<Rig> {
  return async () => {
    const settings = { ...fake.settings };
    const errors: string[] = [];
    let spoil: ((reading: number) => number) | undefined;

    const common: FakeScpi["commands"] = {
      "*IDN?": () => fake.identity,
      "*RST": () => Object.assign(settings, fake.settings),
      "*CLS": () => errors.splice(0),
      "*OPC?": () => 1,
      "SYST:ERR?": () => errors.shift() ?? '0,"No error"',
    };

    function measured(reply: unknown): unknown {
      const [readings, once] = [[reply].flat(), spoil];
      if (!once || !readings.every((reading) => typeof reading === "number")) return reply;
      spoil = undefined;
      return readings.map(once);
    }

    function execute(command: string): string[] {
      const [, written = "", argument = ""] = /^\s*:?(\S+)\s*(.*?)\s*$/.exec(command) ?? [];
      const header = written.toUpperCase();
      const [query, name] = [header.endsWith("?"), header.replace(/\?$/, "")];
      const own = fake.commands?.[header];
      const handler = own ?? common?.[header];
      try {
        if (handler) {
          const reply = handler(settings, argument);
          return query ? [String(own ? measured(reply) : reply)] : [];
        }
        if (!Object.hasOwn(settings, name)) errors.push(`-113,"Undefined header;${name}"`);
        else if (query) return [String(settings[name])];
        else settings[name] = settingOf(argument);
      } catch (error) {
        errors.push(`-200,"Execution error;${error instanceof Error ? error.message : error}"`);
      }
      return [];
    }

    const server = await listen((socket) =>
      onLines(socket, (line) => {
        const replies = (line.match(/(?:[^;'"]|'[^']*'|"[^"]*")+/g) ?? []).flatMap(execute);
        if (replies.length > 0) socket.write(`${replies.join(";")}\n`);
      }),
    );
    return {
      options: { ...fake.options, address: socketAddress(server.port) },
      calls: fake.calls,
      faults: {
        "instrument-error"() {
          spoil = (reading) => {
            errors.push('-240,"Hardware error"');
            return reading / 2;
          };
        },
        "missing-value"() {
          spoil = () => 9.91e37;
        },
      },
      sourcesOn: () => fake.sourcesOn?.(settings) ?? false,
      close: server.close,
    };
  };
}
