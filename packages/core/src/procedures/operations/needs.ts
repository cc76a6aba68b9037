// A demand is made in parts, each adding one thing to those that have passed, so that a refusal can name the recipe's key.
import type { CapabilityName, Demand } from "../../kernel/contracts/capabilities.js";
import type { Need } from "../../kernel/contracts/operation.js";

const OTHER_RECEIVERS =
  "Choose its noise receivers with `receiverPorts` in the recipe: `receiverPorts: [2]` suits a two-port VNA.";

const OTHER_LEVELS = {
  networkPower:
    "The recipe's `networkPower` sets this level. For a receiver's match it is at most 10 dB over `tonePower`.",
  calibrationPower: "The recipe's `calibrationPower` sets this level.",
  tonePower:
    "The recipe's `tonePower` sets this level. If the preamplifiers cannot take one that the source has, use `receiverCalibration: noise-source`.",
};

export function receiverNeeds(
  role: string,
  capability: CapabilityName,
  demand: Partial<Demand>,
  ports: readonly number[],
): Need[] {
  if (role !== "vna") return [{ role, capability, demand: { ...demand, ports } }];
  return [
    { role, capability, demand },
    { role, capability, demand: { ...demand, ports }, remedy: OTHER_RECEIVERS },
  ];
}

/** Of the VNA's source on these ports, at the level that `key` sets. */
export function sourceNeeds(
  capability: "tone" | "sParameters",
  { ifBandwidthHz, powerW }: { ifBandwidthHz: number; powerW: number },
  ports: readonly number[],
  key: keyof typeof OTHER_LEVELS,
): Need[] {
  return [
    { role: "vna", capability, demand: { ifBandwidthHz, ports } },
    { role: "vna", capability, demand: { ifBandwidthHz, ports, powerW }, remedy: OTHER_LEVELS[key] },
  ];
}

/** Of a calibration tone from `sourcePort` into these receivers. */
export const toneNeeds = (
  tone: { ifBandwidthHz: number; powerW: number; sourcePort: number },
  receivers: readonly number[],
): Need[] => [
  ...receiverNeeds("vna", "tone", { ifBandwidthHz: tone.ifBandwidthHz }, receivers),
  ...sourceNeeds("tone", tone, [tone.sourcePort], "tonePower"),
];
