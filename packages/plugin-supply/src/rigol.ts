import { InstrumentError } from "@noisewave/core";
import type { ScpiSession } from "@noisewave/scpi";
import { selectedOutput } from "./selected-output.js";
import { defineSupply } from "./supply.js";

/** `UR`, unregulated, is the edge between constant voltage and constant current. */
async function isLimited(session: ScpiSession): Promise<boolean> {
  const command = "OUTP:MODE?";
  const mode = await session.query(command);
  if (!/^(CV|CC|UR)$/.test(mode)) throw new InstrumentError("the reply is not CV, CC or UR", { command });
  return mode !== "CV";
}

export const rigolDp800 = defineSupply({
  name: "rigol-dp800",
  about: "Rigol DP800 DC supply",
  models: /^DP8[123]\d/i,
  unconfirmed: [{ command: "VOLT? MAX", about: "Gives the selected channel's highest voltage", probe: "VOLT? MAX" }],
  // A DP832 has three channels, and a DP811 one.
  channelCount: (model) => Number(model.charAt("DP8".length)),
  output: async (session, channel) => ({
    ...(await selectedOutput(session, channel, () => isLimited(session))),
    switch: (on) => session.set("OUTP:STAT", on),
    isOn: () => session.queryBoolean("OUTP:STAT?"),
  }),
});
