import { duration } from "@noisewave/core";
import { z } from "zod";

export interface Endpoint {
  host: string;
  port: number;
}

const HOST = String.raw`(\[[0-9a-f:.]+\]|[\w.-]+)`;
const FORMS = [new RegExp(`^${HOST}(?::(\\d+))?$`, "i"), new RegExp(`^TCPIP\\d*::${HOST}::(\\d+)::SOCKET$`, "i")];

/** Undefined if the text is no address. */
export function readEndpoint(address: string): Endpoint | undefined {
  const [, host, digits = "23"] = FORMS.map((form) => form.exec(address.trim())).find(Boolean) ?? [];
  const port = Number(digits);
  return host && port >= 1 && port <= 65_535 ? { host: host.replace(/^\[|\]$/g, "").toLowerCase(), port } : undefined;
}

/** The same for all ways to write one controller's address. */
export const controllerKey = (address: string): string => JSON.stringify(readEndpoint(address));

const axis = z.int().min(1).max(8);

const path = z.strictObject({
  address: z
    .string({ error: "needs the controller's address, as HOST or HOST:PORT" })
    .refine(readEndpoint, "write the controller's address as HOST or HOST:PORT"),
  carriage: axis.default(1).describe("The carriage's axis number"),
  probe: axis.default(2).describe("The probe's axis number"),
});

export const tunerOptions = z.strictObject({
  paths: z
    .array(path)
    .min(1)
    .max(2)
    .refine((paths) => {
      const axes = paths.flatMap(({ address, carriage, probe }) =>
        [carriage, probe].map((n) => controllerKey(address) + n),
      );
      return new Set(axes).size === axes.length;
    }, "an axis is named twice: give each carriage and probe of a controller its own number")
    .describe("One path for a single tuner, two for a differential one"),
  timeout: duration.prefault("10 s").describe("The longest wait for a reply"),
  moveTimeout: duration.prefault("120 s").describe("The longest wait for a move or for homing"),
  accuracy: z.strictObject({ tunerRepeatability: z.number().nonnegative().optional() }).optional(),
});

export type TunerOptions = z.output<typeof tunerOptions>;
