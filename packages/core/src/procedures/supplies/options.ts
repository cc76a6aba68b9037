import { z } from "zod";
import { duration, quantity } from "../../kernel/recipes/quantities.js";

const voltage = quantity("a voltage", "5 V", { V: 1, mV: 1e-3 });
const current = quantity("a current", "100 mA", { A: 1, mA: 1e-3, µA: 1e-6 }, (amps) => amps > 0);

const written = z.strictObject({
  name: z.string().min(1).optional().describe("Such as gate or drain"),
  voltage: z.union([voltage, z.array(voltage).min(1)]).describe("A list of voltages is swept"),
  currentLimit: current,
  channel: z.int().min(1).optional().describe("Left out, the supplies take channels 1, 2 and so on"),
  role: z.string().default("supply").describe("Its instrument's role in the bench file, if there are several"),
  settling: duration.prefault("1 s").describe("The wait after it is switched on"),
  expectedCurrent: current.optional().describe("A current that is far from this brings a warning"),
});

export type Supply = Omit<z.output<typeof written>, "voltage"> & { name: string; channel: number; voltage: number };

const nameOf = (list: readonly { name?: string }[], i: number): string =>
  list[i].name ?? (list.length > 1 ? `supply ${i + 1}` : "supply");

/** Of a recipe that has passed `supplyOptions`. */
export function voltageSweeps({ supplies = [] }: { supplies?: unknown }) {
  const list = supplies as z.input<typeof written>[];
  return (Array.isArray(list) ? list : []).flatMap(({ voltage: values }, i) =>
    Array.isArray(values) ? [{ name: nameOf(list, i), path: ["supplies", i, "voltage"], values }] : [],
  );
}

function withDefaults(list: z.output<typeof written>[]): Supply[] {
  return list.map((supply, i) => ({
    ...supply,
    name: nameOf(list, i),
    // A run's own recipe has one voltage.
    voltage: [supply.voltage].flat()[0],
    channel: supply.channel ?? list.slice(0, i + 1).filter(({ role }) => role === supply.role).length,
  }));
}

function faultOf(
  { name, role, channel, expectedCurrent = 0, currentLimit }: Supply,
  earlier: Supply[],
): string | undefined {
  if (earlier.some((other) => other.name === name))
    return `has the name "${name}" of an earlier supply: give each its own`;
  if (earlier.some((other) => other.role === role && other.channel === channel))
    return `is on channel ${channel}, as an earlier supply is: give each its own \`channel\``;
  return expectedCurrent >= currentLimit ? "must have a `currentLimit` above its `expectedCurrent`" : undefined;
}

export const supplyOptions = {
  supplies: z
    .array(written)
    .transform(withDefaults)
    .check(({ value, issues }) => {
      for (const [i, supply] of value.entries()) {
        const message = faultOf(supply, value.slice(0, i));
        if (message) issues.push({ code: "custom", message, input: supply, path: [i] });
      }
    })
    .optional()
    .describe("The amplifier's supplies, in the order in which they come on"),
};

export const inVolts = (volts: number): string => `${Number(volts.toPrecision(4))} V`;
export const inMilliamps = (amps: number): string => `${Number((amps * 1e3).toPrecision(3))} mA`;

/** The names of what is stored with a reading. */
export const conditionName = ({ name }: Supply, what: "voltage" | "current"): string =>
  `${name.charAt(0).toUpperCase()}${name.slice(1)} ${what}`;
