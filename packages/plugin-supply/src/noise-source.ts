import { type DcSupply, DEFAULT_ACCURACY, defineDriver, duration } from "@noisewave/core";
import { commonOptions, refusal } from "@noisewave/scpi";
import { enrTable, noiseSourceOptions } from "@noisewave/scpi/analyzer";
import { z } from "zod";

/** A noise source is made for 28 ± 1 V. It draws some tens of milliamperes: one that draws none is not plugged in. */
const FEED = { volts: 28, marginVolts: 1, limitAmps: 0.1, leastAmps: 0.002 };

async function confirmFed(supply: DcSupply, channel: number): Promise<void> {
  const { volts, amps, limited } = await supply.read(channel);
  if (limited || Math.abs(volts - FEED.volts) > FEED.marginVolts)
    throw refusal(`the noise source gets ${volts.toFixed(1)} V, not 28 V: look for a short on channel ${channel}`);
  if (amps < FEED.leastAmps) throw refusal(`the noise source draws no current: is it on channel ${channel}?`);
}

export const supplyNoiseSource = defineDriver({
  name: "supply-noise-source",
  about: "A 28 V noise source on one channel of a DC supply",
  capabilities: ["noiseSource"],
  options: z.strictObject({
    supply: z.string().default("supply").describe("The supply's role"),
    channel: z.int({ error: "needs the number of the supply's channel that feeds the noise source" }).min(1),
    enr: noiseSourceOptions.enr,
    settling: duration
      .prefault("1 s")
      .describe("The wait after it is switched, in which the supply's capacitor discharges"),
    accuracy: commonOptions.accuracy,
  }),
  borrows: ({ supply, channel }) => [{ role: supply, port: channel }],
  async connect({ supply: role, channel, settling, enr, accuracy }, context) {
    const peer = await context.peer(role);
    const supply = peer.dcSupply;
    if (!supply) throw refusal(`the ${role} is no DC supply: give \`supply\` the role of one`);
    const { vendor, model, serial, firmware } = await peer.snapshot();
    return {
      noiseSource: {
        check: async ({ frequencyHz }) =>
          supply.check?.({ frequencyHz, ports: [channel], volts: FEED.volts, amps: FEED.limitAmps }),
        async set(on) {
          await (on ? supply.on({ channel, volts: FEED.volts, limitAmps: FEED.limitAmps }) : supply.off(channel));
          await context.sleep(settling);
          if (on) await confirmFed(supply, channel);
        },
        enr: () => enrTable(enr, context),
      },
      snapshot: async () => ({
        vendor,
        model: `${model} channel ${channel}`,
        serial,
        firmware,
        settings: {},
        accuracy: { enrDb: DEFAULT_ACCURACY.enrDb, ...accuracy },
      }),
      safeState: () => supply.off(channel),
      close: async () => {},
    };
  },
});
