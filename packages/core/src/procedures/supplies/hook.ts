import { InputError, type Warning } from "@noisewave/rf";
import { defineHook, type Hook, type HookContext, type HookSetting } from "../../kernel/contracts/hook.js";
import type { Condition } from "../../kernel/contracts/reading.js";
import { InstrumentError } from "../../kernel/errors.js";
import { conditionName, inMilliamps, inVolts, type Supply, supplyOptions, voltageSweeps } from "./options.js";
import { amplifierIn, switchOffByHand, withSupplies } from "./words.js";

type Options = { supplies?: Supply[] };
type Context = HookContext<Options>;

/** Makers differ on the flag for the current limit, so a voltage that is this far off counts too. */
const SAG = { share: 0.03, volts: 0.03 };

/** The supplies that the run switches: all or none, since their order could not be kept otherwise. */
function controlled({ options: { supplies = [] }, has }: HookSetting<Options>): Supply[] {
  const unbound = supplies.filter(({ role }) => !has(role));
  if (unbound.length === 0 || unbound.length === supplies.length) return unbound.length === 0 ? supplies : [];
  throw new InputError(
    `The bench file has no "${unbound[0].role}" for the recipe's ${unbound[0].name}, but has its other supplies. Bind them all, or none.`,
  );
}

const isAtVoltage = ({ voltage }: Supply, volts: number): boolean =>
  Math.abs(volts - voltage) <= SAG.volts + SAG.share * Math.abs(voltage);

/** Stops the run unless the supply is on, and holds its voltage. */
async function readSound(supply: Supply, { use }: Context): Promise<Condition[]> {
  const { name, role, channel, voltage, currentLimit } = supply;
  const { on, volts, amps, limited } = await use(role, "dcSupply").read(channel);
  if (!on)
    throw new InstrumentError(`the amplifier's ${name} has gone off. Has a protection tripped?`, { retry: false });
  if (limited || !isAtVoltage(supply, volts)) {
    throw new InstrumentError(
      `the amplifier's ${name} is in its current limit of ${inMilliamps(currentLimit)}: it gives ${inVolts(volts)} of ${inVolts(voltage)}, at ${inMilliamps(amps)}. Look for a short or an oscillation, or raise \`currentLimit\``,
      { retry: false },
    );
  }
  return [
    { name: conditionName(supply, "voltage"), value: volts, unit: "V" },
    { name: conditionName(supply, "current"), value: amps, unit: "A" },
  ];
}

async function switchOff(context: Context): Promise<void> {
  for (const { role, channel } of controlled(context).toReversed()) await context.use(role, "dcSupply").off(channel);
}

async function allAreOn(context: Context): Promise<boolean> {
  for (const supply of controlled(context)) {
    const { on, volts } = await context.use(supply.role, "dcSupply").read(supply.channel);
    if (!on || !isAtVoltage(supply, volts)) return false;
  }
  return true;
}

/** From all off, so that the order holds whatever was on. One that is in its limit keeps the later ones off. */
async function switchOn(context: Context): Promise<void> {
  await switchOff(context);
  for (const supply of controlled(context)) {
    const { role, channel, voltage, currentLimit, settling } = supply;
    await context.use(role, "dcSupply").on({ channel, volts: voltage, limitAmps: currentLimit });
    await context.sleep(settling);
    await readSound(supply, context);
  }
}

/** Powers the amplifier during the steps that have it in their wiring. `remind` tells an operator who does so by hand. */
export const suppliesHook = (remind: (warning: Warning) => void): Hook =>
  defineHook({
    name: "supplies",
    options: supplyOptions,
    variations: voltageSweeps,
    needs: (setting) =>
      controlled(setting).map(({ role, channel, voltage, currentLimit }) => ({
        role,
        capability: "dcSupply",
        demand: { ports: [channel], volts: voltage, amps: currentLimit },
      })),
    wiring(wiring, setting) {
      const { supplies = [] } = setting.options;
      return supplies.length > 0 ? withSupplies(wiring, supplies, controlled(setting).length > 0) : wiring;
    },
    beforeRewiring: switchOff,
    async beforeStep({ wiring }, context) {
      if (amplifierIn(wiring) && !(await allAreOn(context))) await switchOn(context);
    },
    async afterStep({ wiring }, context) {
      const conditions: Condition[] = [];
      for (const supply of amplifierIn(wiring) ? controlled(context) : [])
        conditions.push(...(await readSound(supply, context)));
      return { conditions };
    },
    async finish(context) {
      const { supplies = [] } = context.options;
      if (supplies.length > 0 && supplies.every(({ role }) => !context.has(role)))
        remind({ code: "supply-by-hand", message: `The bench is done with. ${switchOffByHand(supplies)}` });
      else if (supplies.every(({ role }) => context.has(role))) await switchOff(context);
    },
  });
