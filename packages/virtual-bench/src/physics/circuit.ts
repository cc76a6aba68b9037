import { PARTS, splitTerminal, type Terminal } from "@noisewave/core";
import { fixed, zeros } from "@noisewave/rf";
import type { Complex } from "./complex.js";
import { connect, type Joint, type Multiport, passive } from "./connect.js";
import { reciprocal } from "./couplers.js";
import { instrumentPort, preamplifier, tap } from "./front-ends.js";
import { AMPLIFIER_PARTS, MODELS, type Scene, termination } from "./models.js";
import { withGain } from "./omissions.js";
import { simulatePart } from "./plugin-parts.js";
import { Waves } from "./waves.js";

const RECEIVER = /^receiver(\d)$/;
/** The built-in parts whose ports lead to a detector. */
const METER = /^(vna|receiver\d|sensor|analyzer)$/;

/** Lays out what is wired as multiports and joints. Ports are counted from 0 through all the multiports. */
class Circuit {
  readonly parts: Multiport[] = [];
  readonly joints: Joint[] = [];
  readonly detectors = new Map<Terminal, number>();
  /** The amplifier, if it is driven and can compress: its place in `parts`, and its inputs. */
  compressing: { index: number; inputs: Terminal[] } | undefined;
  readonly #portOf = new Map<Terminal, number>();
  #size = 0;

  constructor(
    private readonly scene: Scene,
    private readonly frequencyHz: readonly number[],
  ) {
    const { parts, links } = scene.wiring;
    const receivers = Object.keys(parts).filter((name) => RECEIVER.test(name));
    for (const terminal of new Set([...links.flat(), ...receivers.map((name): Terminal => `${name}.1`)])) {
      if (!this.#portOf.has(terminal)) this.#place(terminal);
    }
    for (const [index, [first, second]] of links.entries()) this.#link(first, second, index);
  }

  /** Gives the number of its first port. */
  insert(part: Multiport): number {
    this.parts.push(part);
    this.#size += part.s.rows;
    return this.#size - part.s.rows;
  }

  #port(terminal: Terminal): number {
    return this.#portOf.get(terminal) as number;
  }

  #place(terminal: Terminal): void {
    const { scene, frequencyHz } = this;
    const { part: name } = splitTerminal(terminal);
    if (METER.test(name) && Object.hasOwn(PARTS, name) && !scene.models.has(name)) {
      const first = this.insert(this.#meter(terminal));
      this.#portOf.set(terminal, first);
      this.detectors.set(terminal, first + 1);
      return;
    }
    const { kind, ports } = scene.wiring.parts[name];
    const terminals = ports.map((_, index): Terminal => `${name}.${index + 1}`);
    const index = this.parts.length;
    const simulate = scene.models.get(name);
    const first = this.insert(
      simulate
        ? simulatePart({ name, ports: ports.length, simulate }, frequencyHz, scene.ambientK)
        : this.#builtIn(name),
    );
    for (const [offset, each] of terminals.entries()) this.#portOf.set(each, first + offset);

    if (kind === "instrument" && name !== "calUnit") {
      for (const each of terminals.filter((own) => scene.wiring.links.flat().includes(own))) this.#listenAt(each);
    }
    if (
      Object.hasOwn(AMPLIFIER_PARTS, name) &&
      scene.wiring.parts.vna &&
      scene.flaws.saturationW("amplifier") < Infinity
    ) {
      this.compressing = { index, inputs: terminals.slice(0, AMPLIFIER_PARTS[name].inputs) };
      for (const input of this.compressing.inputs) this.#listenAt(input);
    }
  }

  /** A part without a model is a load on each port. */
  #builtIn(name: string): Multiport {
    const { scene, frequencyHz } = this;
    if (Object.hasOwn(MODELS, name)) return MODELS[name](scene, frequencyHz);
    const { kind, ports } = scene.wiring.parts[name];
    const s =
      kind === "load" && ports.length === 1
        ? termination(frequencyHz, (hertz) => scene.flaws.match("load", name, hertz))
        : zeros(frequencyHz.length, ports.length);
    return passive(s, scene.ambientK);
  }

  #meter(terminal: Terminal): Multiport {
    const { flaws, corrected, ambientK, lacks } = this.scene;
    const { part, port } = splitTerminal(terminal);
    const receiver = Number(RECEIVER.exec(part)?.[1]);
    if (receiver && !lacks("preamplifier", part)) return preamplifier(receiver, this.frequencyHz, ambientK);
    const match = (hertz: number): Complex => {
      if (part === "sensor" || part === "analyzer") return flaws.match(part, part, hertz);
      if (receiver) return flaws.sourceMatch(receiver, hertz);
      return corrected ? flaws.residualMatch(port) : flaws.sourceMatch(port, hertz);
    };
    return instrumentPort(this.frequencyHz.map(match), ambientK);
  }

  /** Puts a detector for the wave that enters a port in front of it. */
  #listenAt(terminal: Terminal): void {
    const outside = this.insert(tap(this.frequencyHz.length));
    this.joints.push({ ports: [outside + 1, this.#port(terminal)] });
    this.#portOf.set(terminal, outside);
    this.detectors.set(terminal, outside + 2);
  }

  #link(first: Terminal, second: Terminal, index: number): void {
    const { adapters, transmissions, flaws, ambientK } = this.scene;
    let from = this.#port(first);
    if (adapters[index]) {
      const s = reciprocal(this.frequencyHz, (hertz) => flaws.adapter(hertz));
      const adapter = this.insert(passive(s, ambientK));
      this.joints.push({ ports: [from, adapter] });
      from = adapter + 1;
    }
    const transmission = transmissions[index];
    const loss = transmission === 1 ? undefined : { transmission, kelvin: ambientK };
    this.joints.push({ ports: [from, this.#port(second)], loss });
  }
}

export function solve(scene: Scene, frequencyHz: readonly number[]): Waves {
  const circuit = new Circuit(scene, frequencyHz);
  const { parts, joints, detectors, compressing } = circuit;
  const points = frequencyHz.length;
  // Stands for every instrument port that is left open, and so hears itself.
  const open = circuit.insert({ s: fixed(points, [[1]]), c: fixed(points, [[scene.ambientK]]) });
  const outer = [...detectors.values(), open];
  const compression = compressing && {
    inputs: compressing.inputs,
    saturationW: scene.flaws.saturationW("amplifier"),
    withoutGain() {
      const { index, inputs } = compressing;
      return connect(parts.with(index, withGain(parts[index], inputs.length, 0)), joints, outer).s;
    },
  };
  return new Waves([...detectors.keys()], connect(parts, joints, outer), compression);
}
