// A device has one or two inputs and one or two outputs. The recipe's `ports` says which, and the method adapts.
import { InputError } from "@noisewave/rf";
import type { Method } from "../kernel/contracts/method.js";

export type DeviceKind = "twoPort" | "singleInput" | "singleOutput" | "differential";

export interface DeviceShape {
  inputs: 1 | 2;
  outputs: 1 | 2;
  /** The kinds of device that the method cannot serve, each with the methods that can. */
  instead?: Partial<Record<DeviceKind, string>>;
}

const KINDS: Record<DeviceKind, DeviceShape & { words: string }> = {
  twoPort: { inputs: 1, outputs: 1, words: "a two-port" },
  singleInput: { inputs: 1, outputs: 2, words: "a device with a single-ended input and a differential output" },
  singleOutput: { inputs: 2, outputs: 1, words: "a device with a differential input and a single-ended output" },
  differential: { inputs: 2, outputs: 2, words: "a device with a differential input and output" },
};

/** A number stands for that many paths on both sides. */
export const shapeOf = (device: 1 | 2 | DeviceShape): DeviceShape =>
  typeof device === "number" ? { inputs: device, outputs: device } : device;

export const kindOf = (inputs: number, outputs: number): DeviceKind | undefined =>
  (Object.keys(KINDS) as DeviceKind[]).find((kind) => KINDS[kind].inputs === inputs && KINDS[kind].outputs === outputs);

/** A sentence, if the method cannot serve that kind of device. */
export function adviceFor(kind: DeviceKind | undefined, { instead }: Pick<DeviceShape, "instead">): string | undefined {
  return kind && instead?.[kind] && `This method cannot measure ${KINDS[kind].words}: use ${instead[kind]}.`;
}

const PARTS_BY_KIND = {
  twoPort: "twoPortDut",
  singleInput: "singleInputDut",
  singleOutput: "singleOutputDut",
  differential: "dut",
} as const;

/** Its name in `PARTS`. The part's ports are its inputs, then its outputs. */
export const devicePart = ({ inputs, outputs }: DeviceShape) => PARTS_BY_KIND[kindOf(inputs, outputs) as DeviceKind];

const member = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null | undefined)?.[key];
const countOf = (ports: unknown): number => [ports ?? []].flat().length;

/** The kind that `ports` states. Any other map is for the file's reader to refuse. */
function statedKind(ports: unknown): DeviceKind | undefined {
  if (!Array.isArray(ports)) return kindOf(countOf(member(ports, "input")), countOf(member(ports, "output")));
  if (ports.length !== 3) return kindOf(ports.length / 2, ports.length / 2);
  throw new InputError(
    "`ports` does not say which of the three are inputs. Write it as in `{ input: [1], output: [2, 3] }` or `{ input: [1, 2], output: [3] }`.",
  );
}

/**
 * A method for every kind of device but those in `instead`, which names the methods to use for them. Without `ports`, the
 * device is of the `usual` kind, or a two-port if its file is a .s2p.
 *
 * @example forDevices({ usual: "twoPort", instead: { differential: "`other`" } }, (shape) => defineMethod({ … }))
 */
export function forDevices(
  { usual, instead = {} }: { usual: DeviceKind; instead?: DeviceShape["instead"] },
  define: (shape: DeviceShape) => Method,
): Method {
  const methodFor = (kind: DeviceKind) => define({ inputs: KINDS[kind].inputs, outputs: KINDS[kind].outputs, instead });
  const usualMethod = methodFor(usual);
  function variant(this: Method, recipe: Readonly<Record<string, unknown>>): Method {
    const dut = member(recipe.data, "dut");
    const ports = member(dut, "ports") ?? recipe.ports;
    const isTwoPortFile = /\.s2p$/i.test(String(member(dut, "file") ?? dut));
    const kind = ports ? statedKind(ports) : isTwoPortFile && !instead.twoPort ? "twoPort" : usual;
    const advice = adviceFor(kind, { instead });
    if (advice) throw new InputError(advice);
    // A copy with stages or readings of its own serves the device that it was written for.
    const altered = this.stages !== usualMethod.stages || this.readings !== usualMethod.readings;
    if (!kind || kind === usual || altered) return usualMethod.variant?.call(this, recipe) ?? this;
    const adapted = { ...methodFor(kind), name: this.name };
    return adapted.variant?.(recipe) ?? adapted;
  }
  return { ...usualMethod, variant };
}
