import type { ScpiOptions } from "@noisewave/scpi";
import { analyzerOptions } from "@noisewave/scpi/vna";
import { z } from "zod";

export const vnaOptions = {
  ...analyzerOptions,
  connector: z
    .union([z.string().min(1), z.array(z.string().min(1)).min(1)])
    .default("APC 3.5 female")
    .describe("The connector that mates with the cables, as the analyzer names it: one for all ports, or one a port"),
  ifFilter: z.enum(["standard", "gaussian", "rectangular"]).optional().describe("The shape of a PNA's IF filter"),
  receiverGain: z.enum(["high", "low"]).optional().describe("The fixed receiver gain of an ENA or a Streamline"),
};

export type VnaOptions = ScpiOptions<typeof vnaOptions>;
