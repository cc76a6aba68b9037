// Which of the VNA's receivers read the noise.
import { InputError } from "@noisewave/rf";
import { z } from "zod";
import type { PlanContext } from "../kernel/contracts/plan.js";
import type { Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { wire } from "./parts.js";

const DEFAULT_PORTS = [3, 4];

const port = z.int().min(1).max(4);

export const receiverPorts = z
  .union([port, z.array(port).min(1).max(2)], { error: "write one or two VNA ports from 1 to 4, as in [2] or [3, 4]" })
  .refine((ports) => typeof ports === "number" || ports[0] !== ports[1], "names one port twice")
  .optional()
  .describe("The VNA ports whose receivers read the noise, for the outputs (+, −); 3 and 4 if left out");

function chosenPorts({ options }: PlanContext): number[] {
  // A method without `receiverOptions` may have a key of this name with a meaning of its own.
  const chosen = receiverPorts.safeParse((options as { receiverPorts?: unknown } | undefined)?.receiverPorts).data;
  return [chosen ?? DEFAULT_PORTS].flat();
}

/** The VNA ports of the first `count` noise receivers. */
export function receiverPortsOf(plan: PlanContext, count: 1 | 2): number[] {
  const ports = chosenPorts(plan);
  if (ports.length >= count) return ports.slice(0, count);
  throw new InputError(
    "`receiverPorts` names one receiver, but this measurement reads two. Give one for each output (+, −), as in [3, 4].",
  );
}

/** The VNA port that gives the calibration tones. Port 1 cannot measure a match while its own receiver is taken. */
export function sourcePortOf(plan: PlanContext, count: 1 | 2): number {
  const ports = receiverPortsOf(plan, count);
  return ports.includes(1) && !ports.includes(2) ? 2 : 1;
}

/** A wiring that is written with `receiver3` and `receiver4` for the first and the second receiver, on the recipe's ports. */
export function onReceiverPorts(plan: PlanContext, wiring: Wiring): Wiring {
  const ports = receiverPortsOf(plan, wiring.parts.receiver4 ? 2 : 1);
  if (ports.every((chosen, i) => chosen === DEFAULT_PORTS[i])) return wiring;
  function moved(terminal: Terminal): Terminal {
    const index = DEFAULT_PORTS.findIndex((written) => terminal === `receiver${written}.1`);
    return index < 0 ? terminal : `receiver${ports[index]}.1`;
  }
  const links = wiring.links.map(([from, to]) => [moved(from), moved(to)] as const);
  const { parts, note } = wiring;
  const builtIn = wire(wiring.links, { parts }).accessories?.map(({ instruction }) => instruction);
  const accessories = wiring.accessories?.filter(({ instruction }) => !builtIn?.includes(instruction));
  return wire(links, { parts, note, accessories });
}
