// The recipe's keys that choose the results' frequencies from those that the readings have.
import { z } from "zod";
import { quantity } from "./quantities.js";

const edge = quantity(
  "a frequency",
  "100 MHz",
  { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9, THz: 1e12 },
  (hertz) => hertz >= 0,
);

const ascends = ({ from = 0, to = Number.POSITIVE_INFINITY }: { from?: number; to?: number }) => from <= to;
const DESCENDS = "must not have `to` below `from`";

const gap = z.strictObject({ from: edge, to: edge }).refine(ascends, DESCENDS);

export const bandKeys = {
  band: z
    .strictObject({ from: edge.optional(), to: edge.optional(), without: z.array(gap).optional() })
    .refine(ascends, DESCENDS)
    .optional()
    .describe("The part of the readings' own frequencies to analyse"),
  average: z.int().min(1).optional().describe("How many neighbouring channels to average into one point"),
  spurs: z
    .enum(["flag", "leave-out", "keep"])
    .optional()
    .describe("What to do at a narrow spur in a noise reading; flag if left out"),
};
