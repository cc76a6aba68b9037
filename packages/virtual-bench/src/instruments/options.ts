import { quantity } from "@noisewave/core";
import { z } from "zod";
import { PROBES } from "./thermometer/multimeter.js";
import { VNA_OPTIONS } from "./vna/models.js";

const length = quantity("a length", "125 mm", { m: 1, cm: 1e-2, mm: 1e-3 }, (metres) => metres > 0);

/** The bench's options that choose its instruments and kits. */
export const instrumentOptions = {
  vna: z.enum(["zva", "znb", "zna", "pna"]).default("zva"),
  vnaPorts: z.literal([2, 4]).default(4),
  vnaOptions: z.array(z.enum(VNA_OPTIONS)).optional().describe("Those that an R&S VNA has. Default: all"),
  analyzer: z.enum(["fsv", "x-series", "siglent", "rigol"]).default("fsv"),
  sensor: z
    .enum(["lan", "vna", "epm", "epm-8480", "p-series", "u2000"])
    .default("lan")
    .describe("An R&S NRP on the LAN or on the VNA, or a Keysight power meter"),
  supply: z.enum(["e36300", "hmp", "dp800", "keithley-2400", "keithley-2450", "none"]).default("e36300"),
  noiseSource: z
    .enum(["analyzer", "supply"])
    .optional()
    .describe("What gives the noise source its 28 V. Default: the analyzer, if it can"),
  thermometer: z
    .enum([...PROBES, "none"])
    .default("pt100")
    .describe("The probe on the multimeter"),
  kitLine: length
    .optional()
    .describe("The electrical length of the kits' lines. Default: λ/8 in the middle of the sweep"),
  prologix: z
    .array(z.enum(["vna", "analyzer", "powerSensor", "supply", "thermometer"]))
    .default([])
    .describe("The instruments that are on the bus of a Prologix GPIB-Ethernet adapter"),
};

type Chosen = z.output<z.ZodObject<typeof instrumentOptions>>;

/** The choices that do not go together, by the key to change. */
export function conflicts({ vna, sensor, analyzer, noiseSource, prologix, ...others }: Chosen): [string, string][] {
  const found: [string, string][] = [];
  if (sensor === "vna" && vna === "pna") found.push(["sensor", "only an R&S VNA takes the sensor: choose lan"]);
  if (others.vnaOptions && vna === "pna") found.push(["vnaOptions", "are those of an R&S VNA: leave them out"]);
  if (noiseSource === "analyzer" && (analyzer === "siglent" || analyzer === "rigol"))
    found.push(["noiseSource", `the ${analyzer} analyzer has no 28 V output: choose supply`]);
  const absent = {
    powerSensor: sensor === "vna",
    supply: others.supply === "none",
    thermometer: others.thermometer === "none",
  };
  for (const [role, isAbsent] of Object.entries(absent)) {
    if (isAbsent && (prologix as string[]).includes(role))
      found.push(["prologix", `this bench has no ${role} with a port of its own: take it off the list`]);
  }
  return found;
}
