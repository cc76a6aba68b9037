import { defineHook } from "../kernel/contracts/hook.js";

/** With `ambient: measured`, stores the room's temperature with each reading. */
export const thermometerHook = defineHook({
  name: "thermometer",
  needs: ({ measuresAmbient }) => (measuresAmbient ? [{ role: "thermometer", capability: "roomTemperature" }] : []),
  afterStep: async (_, { measuresAmbient, use }) =>
    measuresAmbient ? { ambientK: await use("thermometer", "roomTemperature").read() } : undefined,
});
