import type { Demand } from "@noisewave/core";
import {
  defineScpiDriver,
  refusal,
  type ScpiDriverDefinition,
  type ScpiSession,
  type SetOptions,
} from "@noisewave/scpi";
import { z } from "zod";

/** One channel, in its maker's commands. */
export interface Output {
  /** What it can give. Asking must change no setting, since the output may be live. */
  range(): Promise<{ leastVolts: number; mostVolts: number; mostAmps: number }>;
  set(volts: number, limitAmps: number): Promise<void>;
  switch(on: boolean): Promise<void>;
  isOn(): Promise<boolean>;
  /** Called only while it is on. */
  measure(): Promise<{ volts: number; amps: number; limited: boolean }>;
}

export interface SupplyMaker
  extends Pick<ScpiDriverDefinition<z.ZodRawShape>, "name" | "about" | "models" | "unconfirmed"> {
  channelCount(model: string): number;
  /** Selects the channel, if the maker's commands need that. */
  output(session: ScpiSession, channel: number): Output | Promise<Output>;
}

/** Bench supplies round to 10 mV at worst. */
export const VOLTAGE_STEP: SetOptions = { tolerance: 0.0051 };

export const limitStep = (amps: number): SetOptions => ({
  tolerance: amps / 20,
  remedy: "give a `currentLimit` that the supply can set",
});

async function checkRange(output: Output, channel: number, { volts = 0, amps = 0 }: Demand): Promise<void> {
  const { leastVolts, mostVolts, mostAmps } = await output.range();
  if (volts < leastVolts || volts > mostVolts) {
    const remedy =
      volts < 0 && leastVolts >= 0
        ? "for a negative rail on a floating output, give the voltage's size and swap the leads"
        : "choose another `channel`";
    throw refusal(`channel ${channel} gives from ${leastVolts} to ${mostVolts} V, not ${volts} V: ${remedy}`);
  }
  if (amps > mostAmps)
    throw refusal(`channel ${channel} gives up to ${mostAmps} A, not ${amps} A: lower \`currentLimit\``);
}

export const defineSupply = ({ channelCount, output: outputOf, ...identity }: SupplyMaker) =>
  defineScpiDriver({
    ...identity,
    capabilities: ["dcSupply"],
    options: {
      channels: z
        .array(z.int().min(1))
        .optional()
        .describe("The only channels that a run may use. The safe state switches them all off, from the last"),
    },
    connect(session, { channels }) {
      const { model } = session.identity;
      const switchedOn = new Set<number>();

      function whyNotOurs(channel: number): string | undefined {
        const count = channelCount(model);
        if (channel > count) return `the ${model} has no channel ${channel}, only ${count}`;
        return channels?.includes(channel) === false ? `channel ${channel} is not among its \`channels\`` : undefined;
      }

      async function output(channel: number): Promise<Output> {
        const reason = whyNotOurs(channel);
        if (reason) throw refusal(`${reason}: choose another \`channel\``);
        return outputOf(session, channel);
      }

      /** A run that was refused a channel still ends by switching it off, which must not reach somebody else's. */
      async function off(channel: number): Promise<void> {
        if (!whyNotOurs(channel)) await (await output(channel)).switch(false);
        switchedOn.delete(channel);
      }

      return {
        dcSupply: {
          async check(demand) {
            for (const channel of demand.ports ?? []) await checkRange(await output(channel), channel, demand);
          },
          async on({ channel, volts, limitAmps }) {
            const chosen = await output(channel);
            await chosen.set(volts, limitAmps);
            switchedOn.add(channel);
            await chosen.switch(true);
          },
          off,
          async read(channel) {
            const chosen = await output(channel);
            if (!(await chosen.isOn())) return { on: false, volts: 0, amps: 0, limited: false };
            return { on: true, ...(await chosen.measure()) };
          },
        },
        // Any other channel may feed somebody else's circuit, or an amplifier that is switched by hand.
        async safeState() {
          for (const channel of [...new Set([...switchedOn, ...(channels ?? [])])].reverse()) await off(channel);
        },
      };
    },
  });
