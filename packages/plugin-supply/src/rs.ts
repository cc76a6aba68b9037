import type { ScpiSession } from "@noisewave/scpi";
import { inConstantCurrent, selectedOutput } from "./selected-output.js";
import { defineSupply } from "./supply.js";

const STATUS = "STAT:QUES:INST:ISUM1:COND?";
/** The captured digit is the number of channels. */
const MODELS = /^(?:HMP[24]0([234])0|NG[AELMP]\d\d([1-4]))/i;

function channelCount(model: string): number {
  const [, ofHmp, ofNg] = MODELS.exec(model) ?? [];
  return Number(ofHmp ?? ofNg);
}

/** `OUTP:GEN` switches on every channel that is armed, so those that somebody left armed are disarmed first. */
async function enableOutputs(session: ScpiSession, channel: number): Promise<void> {
  for (let each = 1; each <= channelCount(session.identity.model); each++) {
    await session.set("INST:NSEL", each);
    await session.set("OUTP:SEL", each === channel);
  }
  await session.set("OUTP:GEN", true);
}

export const rsHmp = defineSupply({
  name: "rs-hmp",
  about: "Rohde & Schwarz HMP, NGA, NGE, NGL, NGM or NGP DC supply",
  models: MODELS,
  unconfirmed: [
    { command: STATUS, about: "That bit 0 is the current limit; confirmed on the NGP800 only", probe: STATUS },
    { command: "OUTP:GEN?", about: "That an NGx arms and switches its channels as an HMP does", probe: "OUTP:GEN?" },
  ],
  channelCount,
  output: async (session, channel) => ({
    ...(await selectedOutput(session, channel, () => inConstantCurrent(session, channel))),
    async switch(on) {
      if (on && !(await session.queryBoolean("OUTP:GEN?"))) await enableOutputs(session, channel);
      else await session.set("OUTP:SEL", on);
    },
    isOn: async () => (await session.queryBoolean("OUTP:SEL?")) && session.queryBoolean("OUTP:GEN?"),
  }),
});
