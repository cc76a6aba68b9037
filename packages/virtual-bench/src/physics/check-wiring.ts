import { PARTS, splitTerminal, type Wiring } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { AMPLIFIER_PARTS, type Hardware, MODELS, type Scene } from "./models.js";

/** Throws an `InputError` unless the bench can be wired so. */
export function checkWiring({ parts, links }: Wiring, hardware: Hardware, models: Scene["models"]): void {
  for (const [name, part] of Object.entries(parts)) {
    if (models.has(name)) continue;
    if (!Object.hasOwn(MODELS, name) && part.kind !== "load" && part.kind !== "instrument") {
      throw new InputError(
        `The virtual bench has no model of the part "${name}" (${part.label}). List it, with a \`simulate\`, in its ` +
          `plugin's \`parts\`. The bench knows ${[...Object.keys(MODELS), ...models.keys()].join(", ")}, and takes any ` +
          'other part of the kind "load" or "instrument" for a matched load.',
      );
    }
    if (Object.hasOwn(AMPLIFIER_PARTS, name)) hardware.amplifier(AMPLIFIER_PARTS[name]);
  }
  const used = new Set<string>();
  for (const terminal of links.flat()) {
    const { part, port } = splitTerminal(terminal);
    const known = Object.hasOwn(PARTS, part) ? PARTS[part as keyof typeof PARTS] : parts[part];
    if (!Object.hasOwn(parts, part) || !known.ports[port - 1] || terminal !== `${part}.${port}`) {
      throw new InputError(`The wiring names the terminal ${terminal}, which none of its parts has.`);
    }
    if (used.has(terminal)) throw new InputError(`The wiring uses the terminal ${terminal} twice: remove one link.`);
    used.add(terminal);
  }
}
