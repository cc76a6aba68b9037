import { InstrumentError } from "@noisewave/core";
import { readBoolean, readNumber } from "./replies.js";
import { printable } from "./text.js";

export interface SetOptions {
  /** How far a number may read back from the one written. Default: one part in 10⁹. */
  tolerance?: number;
  /** What the user can do if the instrument refuses the value or takes another. */
  remedy?: string;
  /** A first parameter that the query takes too, as the port in `ATT 3,10` and `ATT? 3`. */
  selector?: string;
  /** For a SCPI channel list, as in `VOLT 5,(@2)` and `VOLT? (@2)`. */
  channel?: number;
}

/** A header, and a number, a switch, a keyword in its short form or a list such as `50,0`. */
export type Setting = readonly [header: string, value: number | boolean | string, options?: SetOptions];

/** An instrument may spell the numbers of a list its own way: `50,0` reads back as `5.0E1,0.0E0`. */
function sameFields(taken: string, wanted: string): boolean {
  const fields = (list: string) => list.split(",").map((field) => (/^[-.\d]/.test(field) ? Number(field) : field));
  return fields(taken).join() === fields(wanted).join();
}

/** How a setting is written, asked for, and told from another value. */
export function planSetting([header, value, { tolerance, selector, channel } = {}]: Setting) {
  const written = value === true ? "ON" : value === false ? "OFF" : value;
  const parameters = selector ? `${selector},${written}` : String(written);
  const channels = channel === undefined ? [] : [`(@${channel})`];
  const command = `${header} ${[parameters, ...channels]}`;
  if (!/^[\w,.+-]+$/.test(parameters) || (typeof value === "number" && !Number.isFinite(value)))
    throw new InstrumentError("the value is no keyword or finite number", {
      command: printable(command),
      retry: false,
    });
  return {
    command,
    query: `${header}? ${[selector ?? [], channels].flat()}`.trimEnd(),
    read(reply: string): Setting[1] {
      if (typeof value === "string") return reply.toUpperCase().replace(/[\s+]/g, "");
      return typeof value === "number" ? readNumber(reply) : readBoolean(reply);
    },
    fits: (taken: Setting[1]): boolean =>
      typeof value === "number"
        ? Math.abs(Number(taken) - value) <= (tolerance ?? 1e-9 * Math.abs(value))
        : typeof value === "string"
          ? sameFields(String(taken), value.toUpperCase())
          : taken === value,
  };
}
