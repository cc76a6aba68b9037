import { PARTS, type PartSimulation, splitTerminal, type Terminal, type Wiring } from "@noisewave/core";
import { blockDiagonal, fixed, hotKelvin, InputError, type Matrix, matrixOf, pick, zeros } from "@noisewave/rf";
import { type Complex, element } from "./complex.js";
import { connect, type Joint, type Multiport, passive } from "./connect.js";
import { splitter } from "./couplers.js";
import { matchedPort, preamplifier, tap } from "./front-ends.js";
import { tabulatedEnrDb } from "./noise-source.js";
import { simulatePart } from "./plugin-parts.js";
import { type ScrewState, slideScrew } from "./slide-screw.js";

/** The parts that a bench file chooses. */
export interface Hardware {
  /** Throws an `InputError` if the bench has no such amplifier. */
  amplifier(paths: {
    inputs: number;
    outputs: number;
  }): (frequencyHz: readonly number[], ambientK: number) => Multiport;
  hybrid(side: "input" | "output", frequencyHz: readonly number[]): Matrix;
  /** Throws an `InputError` unless all of them are known at these frequencies. */
  mustCover(frequencyHz: readonly number[]): void;
}

/** All that the waves depend on. */
export interface Scene {
  wiring: Wiring;
  hardware: Hardware;
  /** Of the parts that plugins and instruments bring. They come before the bench's own. */
  models: ReadonlyMap<string, PartSimulation>;
  ambientK: number;
  /** The wave transmission of each link, in the wiring's order. */
  transmissions: readonly number[];
  /** The noise source's true ENR less its table's, or undefined while it is off. */
  enrErrorDb: number | undefined;
  tuner: readonly ScrewState[];
}

type Model = (scene: Scene, frequencyHz: readonly number[]) => Multiport;

const tunerPath = (scene: Scene, path: number, frequencyHz: readonly number[]) =>
  slideScrew(scene.tuner[path], path, frequencyHz);

const AMPLIFIER_PARTS: Record<string, { inputs: number; outputs: number }> = {
  dut: { inputs: 2, outputs: 2 },
  twoPortDut: { inputs: 1, outputs: 1 },
  singleInputDut: { inputs: 1, outputs: 2 },
  singleOutputDut: { inputs: 2, outputs: 1 },
};

const amplifierModels = Object.entries(AMPLIFIER_PARTS).map(([name, paths]): [string, Model] => [
  name,
  (scene, f) => scene.hardware.amplifier(paths)(f, scene.ambientK),
]);

const MODELS: Record<string, Model> = {
  ...Object.fromEntries(amplifierModels),
  inputCoupler: (scene, f) => passive(scene.hardware.hybrid("input", f), scene.ambientK),
  outputCoupler: (scene, f) => passive(scene.hardware.hybrid("output", f), scene.ambientK),
  splitter: (scene, f) => passive(splitter(f), scene.ambientK),
  singleTuner: (scene, f) => passive(tunerPath(scene, 0, f), scene.ambientK),
  tuner: (scene, f) =>
    passive(pick(blockDiagonal([tunerPath(scene, 0, f), tunerPath(scene, 1, f)]), [0, 2, 1, 3]), scene.ambientK),
  noiseSource: ({ enrErrorDb, ambientK }, f) => ({
    s: zeros(f.length, 1),
    c: matrixOf(f.length, 1, 1, (p) => [
      enrErrorDb === undefined ? ambientK : hotKelvin(tabulatedEnrDb(f[p]) + enrErrorDb),
      0,
    ]),
  }),
};

/** Parts whose ports lead to a detector. */
const METERS = new Set(["vna", "receiver3", "receiver4", "sensor", "analyzer"]);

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

/** The bench as its detectors see it. A detector is named by its terminal, and one that is not wired is open. */
export class Waves {
  constructor(
    private readonly detectors: readonly Terminal[],
    private readonly network: Multiport,
  ) {}

  /** The wave at `to`, for a unit wave that leaves `from`. */
  transfer(to: Terminal, from: Terminal, point: number): Complex {
    return this.#at(this.network.s, to, from, point);
  }

  /** ⟨a·b*⟩ in kelvin, with the preamplifiers' noise but no other detector's. */
  covariance(a: Terminal, b: Terminal, point: number): Complex {
    return this.#at(this.network.c, a, b, point);
  }

  #at(m: Matrix, row: Terminal, col: Terminal, point: number): Complex {
    const [r, c] = [this.detectors.indexOf(row), this.detectors.indexOf(col)];
    if (r >= 0 && c >= 0) return element(m, point, r, c);
    return row === col ? element(m, point, this.detectors.length, this.detectors.length) : [0, 0];
  }
}

export function solve(scene: Scene, frequencyHz: readonly number[]): Waves {
  const { wiring, ambientK } = scene;
  const points = frequencyHz.length;
  const parts: Multiport[] = [];
  const portOf = new Map<Terminal, number>();
  const detectors = new Map<Terminal, number>();
  const inside: Joint[] = [];
  let size = 0;
  const insert = (part: Multiport): number => {
    parts.push(part);
    size += part.s.rows;
    return size - part.s.rows;
  };

  const inUse = new Set(wiring.links.flat());
  for (const name of ["receiver3", "receiver4"]) if (wiring.parts[name]) inUse.add(`${name}.1`);
  for (const terminal of inUse) {
    if (portOf.has(terminal)) continue;
    const { part } = splitTerminal(terminal);
    const simulate = scene.models.get(part);
    const { kind, ports } = wiring.parts[part];
    if (simulate || (kind === "instrument" && !Object.hasOwn(PARTS, part))) {
      const matched = () => ({ s: zeros(points, ports.length) });
      const first = insert(
        simulatePart({ name: part, ports: ports.length, simulate: simulate ?? matched }, frequencyHz, ambientK),
      );
      for (const index of ports.keys()) {
        const own: Terminal = `${part}.${index + 1}`;
        if (kind !== "instrument") {
          portOf.set(own, first + index);
          continue;
        }
        const outside = insert(tap(points));
        inside.push({ ports: [outside + 1, first + index] });
        portOf.set(own, outside);
        if (inUse.has(own)) detectors.set(own, outside + 2);
        else inside.push({ ports: [outside + 2, insert(passive(zeros(points, 1), ambientK))] });
      }
    } else if (METERS.has(part)) {
      const preamplified = /^receiver(\d)$/.exec(part);
      const first = insert(
        preamplified ? preamplifier(Number(preamplified[1]), frequencyHz, ambientK) : matchedPort(points, ambientK),
      );
      portOf.set(terminal, first);
      detectors.set(terminal, first + 1);
    } else if (Object.hasOwn(MODELS, part)) {
      const first = insert(MODELS[part](scene, frequencyHz));
      for (let port = first; port < size; port++) portOf.set(`${part}.${port - first + 1}`, port);
    } else {
      portOf.set(terminal, insert(passive(zeros(points, 1), ambientK)));
    }
  }
  // Stands for every instrument port that is left open, and so hears itself.
  const open = insert({ s: fixed(points, [[1]]), c: fixed(points, [[ambientK]]) });

  const joints = wiring.links.map(([a, b], link): Joint => {
    const ports = [portOf.get(a), portOf.get(b)] as [number, number];
    const transmission = scene.transmissions[link];
    return transmission === 1 ? { ports } : { ports, loss: { transmission, kelvin: ambientK } };
  });
  return new Waves([...detectors.keys()], connect(parts, [...joints, ...inside], [...detectors.values(), open]));
}
