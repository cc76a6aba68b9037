import type { CapabilityName, Demand } from "../../kernel/contracts/capabilities.js";
import type { Need } from "../../kernel/contracts/operation.js";

const OTHER_RECEIVERS =
  "Choose its noise receivers with `receiverPorts` in the recipe: `receiverPorts: [2]` suits a two-port VNA.";

/** The receivers are asked for by themselves and second, so that only a refusal of them names `receiverPorts`. */
export function receiverNeeds(
  role: string,
  capability: CapabilityName,
  demand: Partial<Demand>,
  ports: readonly number[],
): Need[] {
  if (role !== "vna") return [{ role, capability, demand: { ...demand, ports } }];
  return [
    { role, capability, demand },
    { role, capability, demand: { ports }, remedy: OTHER_RECEIVERS },
  ];
}

type Tone = { sourcePort: number; powerW: number; ifBandwidthHz: number };

export const toneDemand = ({ sourcePort, powerW, ifBandwidthHz }: Tone) => ({
  ifBandwidthHz,
  powerW,
  ports: [sourcePort],
});
