// What the operator is told of the amplifier's supplies.
import type { Accessory, Wiring } from "../../kernel/contracts/wiring.js";
import { inMilliamps, inVolts, type Supply } from "./options.js";

export const amplifierIn = (wiring: Wiring | undefined): string | undefined =>
  Object.keys(wiring?.parts ?? {}).find((name) => wiring?.parts[name].kind === "amplifier");

export const switchOffByHand = (supplies: readonly Supply[]): string =>
  `Switch off the amplifier's ${supplies
    .toReversed()
    .map(({ name }) => name)
    .join(", then its ")}.`;

function switchOnByHand(supplies: readonly Supply[]): string {
  const each = supplies.map(
    ({ name, voltage, currentLimit, settling }) =>
      `${name} at ${inVolts(voltage)}, limited to ${inMilliamps(currentLimit)}, and wait ${settling} s`,
  );
  return `Last, switch on the amplifier's ${each.join("; then its ")}.`;
}

function connectLeads(supplies: readonly Supply[]): string {
  const each = supplies.map(
    ({ name, voltage, role, channel }) => `${name} (${inVolts(voltage)}) on the ${role}'s channel ${channel}`,
  );
  return `Have the amplifier's ${each.join(", and its ")}. The run switches that on and off: do not do it by hand.`;
}

/** The wiring with the recipe's supplies in place of the general words on the amplifier's supply. */
export function withSupplies(wiring: Wiring, supplies: readonly Supply[], controlled: boolean): Wiring {
  const part = amplifierIn(wiring);
  if (!part) return wiring;
  const words = controlled
    ? { instruction: connectLeads(supplies), role: supplies[0].role }
    : { instruction: switchOnByHand(supplies), precaution: switchOffByHand(supplies) };
  // A wiring that lists no accessories has all that it needs, and a list of one would say otherwise.
  if (!wiring.accessories) return { ...wiring, note: [wiring.note ?? [], words.instruction].flat().join(" ") };
  const accessory: Accessory = {
    label: supplies.map(({ voltage }) => inVolts(voltage)).join(", "),
    kind: "supply",
    part,
    ...words,
  };
  const others = wiring.accessories.filter((each) => each.kind !== "supply" || each.part !== part);
  return { ...wiring, accessories: [...others, accessory] };
}
