import { z } from "zod";
import { defineHook } from "../kernel/contracts/hook.js";
import type { Condition } from "../kernel/contracts/reading.js";
import type { Accessory } from "../kernel/contracts/wiring.js";
import { amplifierIn } from "./supplies/words.js";

const setting = z.union([z.string().min(1), z.number()]);
/** A sweep's conditions become the runs' tags. */
const OWN_TAGS = ["serial", "lot", "family", "operator"];

function numeric([name, written]: [string, unknown]): Condition[] {
  const [, digits, unit] = /^([+-]?\d+(?:\.\d+)?)\s*([^\d,.]*)$/.exec(String(written).replace("−", "-")) ?? [];
  return digits ? [{ name: name.charAt(0).toUpperCase() + name.slice(1), value: Number(digits), unit }] : [];
}

/** Tells the operator which unit to connect, and what to set on it by hand. */
export const conditionsHook = defineHook({
  name: "conditions",
  options: {
    conditions: z
      .record(z.string(), z.union([setting, z.array(setting).min(1)]))
      .check(({ value, issues }) => {
        for (const name of Object.keys(value).filter((key) => OWN_TAGS.includes(key) || key.includes(".")))
          issues.push({
            code: "custom",
            message: "cannot be a condition's name: choose another",
            input: name,
            path: [name],
          });
      })
      .optional()
      .describe("What the operator sets, as in temperature: 85 °C. A list of values is swept"),
  },
  variations: ({ conditions }) =>
    Object.entries(conditions ?? {}).flatMap(([name, values]) =>
      Array.isArray(values) ? [{ name, path: ["conditions", name], values }] : [],
    ),
  wiring(wiring, { options: { conditions = {} }, tags: { serial } }) {
    const part = amplifierIn(wiring);
    if (!part) return wiring;
    const said = (label: string, instruction: string): Accessory => ({ label, kind: "condition", part, instruction });
    const unit = serial === undefined ? [] : [said(serial, `The amplifier is the unit ${JSON.stringify(serial)}.`)];
    const set = Object.entries(conditions).map(([name, value]) =>
      said(String(value), `Have the amplifier's ${name} at ${value}, and wait until it has settled.`),
    );
    if (unit.length + set.length === 0) return wiring;
    if (wiring.accessories) return { ...wiring, accessories: [...unit, ...wiring.accessories, ...set] };
    return {
      ...wiring,
      note: [wiring.note ?? [], ...[...unit, ...set].map(({ instruction }) => instruction)].flat().join(" "),
    };
  },
  afterStep: async ({ wiring }, { options: { conditions = {} } }) =>
    amplifierIn(wiring) ? { conditions: Object.entries(conditions).flatMap(numeric) } : undefined,
});
